// The reconstruction of exex2 and imex2: limited slopes within each cell.
#pragma once

#include "kernels/physics/limiter.hpp"

namespace slackwater {

// 1 while the neighbours' depths are near this cell's, falling to 0 where they are uneven.
template <class Real>
SLACKWATER_INLINE Real evenness(Real inverse_depth, Real west_rise, Real east_rise) {
  const Real change = max(abs(west_rise), abs(east_rise));
  constexpr double width = threshold::uneven_by - threshold::uneven_from;
  return clamp(multiply_add(change * inverse_depth, Real(-1 / width), Real(threshold::uneven_by / width)),
               Real(0.0), Real(1.0));
}

template <class Real>
SLACKWATER_INLINE Real evenness(const Cell<Real>& w, const Cell<Real>& c, const Cell<Real>& e) {
  return evenness(c.inverse_depth, c.flow.depth - w.flow.depth, e.flow.depth - c.flow.depth);
}

// In slow flow over an uneven bed the discharge is smooth while the velocity is not, so a cell
// carries its discharge to its faces. That is unstable in fast flow, and could give any velocity
// where depths differ widely: there it carries its velocity, times its own depth.
// `by_discharge` goes from 1 to 0 between the two.
template <class Real>
struct Profile {
  Flow<Real> centre, slope;
  Real by_discharge;
  Real coarseness = 0.0;  // of the bed; what mends a coarse one applies only where this is positive

  SLACKWATER_INLINE static Profile of(const Cell<Real>& w, const Cell<Real>& c, const Cell<Real>& e,
                                      double inverse_gravity) {
    const Real u = c.velocity();
    const Real slowness = multiply_add(u * u, -inverse_gravity * c.inverse_depth, Real(1.0));  // 1 - Fr^2
    const Real even = evenness(w, c, e);
    const Real share = even * max(slowness, 0.0);
    const auto carried = [&](const Cell<Real>& other) {
      return other.velocity() * multiply_add(share, other.flow.depth - c.flow.depth, c.flow.depth);
    };
    const Flow<Real>& mid = c.flow;
    const Flow<Real> behind{mid.depth - w.flow.depth, mid.level - w.flow.level, mid.discharge - carried(w)};
    const Flow<Real> ahead{e.flow.depth - mid.depth, e.flow.level - mid.level, carried(e) - mid.discharge};
    Flow<Real> slope{limited(behind.depth, ahead.depth), limited(behind.level, ahead.level),
                     limited(behind.discharge, ahead.discharge)};
    const CoarseCell<Real> cell{mid.depth, c.inverse_depth, behind.level - behind.depth,
                                ahead.level - ahead.depth};
    if (SLACKWATER_RARELY(any(cell.coarseness() > 0.0))) {
      const Real froude_squared = 1.0 - slowness;
      if (any(froude_squared > threshold::unlimited_from)) {
        // A shore is uneven, and needs its limiter.
        const Real freed = even * cell.unlimited(behind.depth, ahead.depth, froude_squared);
        slope.depth = slope.depth + freed * (0.5 * (behind.depth + ahead.depth) - slope.depth);
        slope.discharge =
            slope.discharge + freed * (0.5 * (behind.discharge + ahead.discharge) - slope.discharge);
      }
      slope.discharge = slope.discharge * cell.calmed(w.velocity() - e.velocity(), inverse_gravity);
      slope.level = cell.level_slope(slope, minmod(behind.level, ahead.level), froude_squared);
    }
    return {mid, slope, share, cell.coarseness()};
  }

  // `offset` is in cell widths from the centre.
  SLACKWATER_INLINE Flow<Real> at(double offset) const {
    return {multiply_add(slope.depth, Real(offset), centre.depth),
            multiply_add(slope.level, Real(offset), centre.level),
            multiply_add(slope.discharge, Real(offset), centre.discharge)};
  }

  // The velocity at a face that has this depth.
  SLACKWATER_INLINE Real velocity(const Flow<Real>& face, Real depth) const {
    const Real h = centre.depth;
    const Real carrying = max(depth, threshold::least_carrying_depth * h);
    return face.discharge * inverse(max(multiply_add(by_discharge, carrying - h, h), dry_depth));
  }
};

}  // namespace slackwater
