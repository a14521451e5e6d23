// The water at one place: depth h, discharge q = h u, and level h + z over a bed z.
//
// Here and in all of the physics, `Real` is a double, or a Pack of them from as many places.
#pragma once

#include "kernels/base/scalar.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater {

template <class Real>
struct Conserved {
  Real depth, discharge;
};

template <class Real>
struct Flow {
  Real depth, level, discharge;
};

template <class Real>
struct Cell {
  Flow<Real> flow;
  Real inverse_depth;

  SLACKWATER_INLINE static Cell of(Real depth, Real discharge, Real bed) {
    return {{depth, depth + bed, discharge}, inverse(max(depth, dry_depth))};
  }
  SLACKWATER_INLINE Real velocity() const { return flow.discharge * inverse_depth; }
};

template <class Real>
SLACKWATER_INLINE Real velocity_of(Real depth, Real discharge) {
  return select(depth > dry_depth, discharge / max(depth, dry_depth), 0.0);
}

template <class Real>
SLACKWATER_INLINE Real reported_velocity(Real depth, Real velocity) {
  return select(depth > reported_depth, abs(velocity), 0.0);
}

template <class Real>
SLACKWATER_INLINE Real reported_speed(Real depth, Real discharge) {
  return reported_velocity(depth, velocity_of(depth, discharge));
}

}  // namespace slackwater
