// The space discretisation of exex2 and imex2: limited slopes, depths cut at the higher bed, and
// the paper's relaxation flux, weighted by depth so that it holds at a shore.
#pragma once

#include "kernels/grid/tally.hpp"

namespace slackwater {

template <class Real>
struct Flow {
  Real depth, level, velocity;
};

// Van Albada's limiter. It is smooth, which a large step needs.
template <class Real>
SLACKWATER_INLINE Real limited(Real a, Real b) {
  return max(a * b, 0.0) * (a + b) * inverse(multiply_add(a, a, multiply_add(b, b, Real(tiny))));
}

template <class Real>
SLACKWATER_INLINE Flow<Real> difference(const Flow<Real>& from, const Flow<Real>& to) {
  return {to.depth - from.depth, to.level - from.level, to.velocity - from.velocity};
}

template <class Real>
SLACKWATER_INLINE Flow<Real> limited(const Flow<Real>& a, const Flow<Real>& b) {
  return {limited(a.depth, b.depth), limited(a.level, b.level), limited(a.velocity, b.velocity)};
}

template <class Real>
SLACKWATER_INLINE Flow<Real> along(const Flow<Real>& centre, const Flow<Real>& slope, Real distance) {
  return {multiply_add(slope.depth, distance, centre.depth),
          multiply_add(slope.level, distance, centre.level),
          multiply_add(slope.velocity, distance, centre.velocity)};
}

template <class Real>
struct FaceFlux {
  Real mass;
  Real left_momentum, right_momentum;  // each less the hydrostatic push of its own cut depth
  Real left_depth, right_depth;        // cut
  Real celerity, velocity;
};

// Full damping of velocity jumps smears slow flows, so it scales with the Froude number down to this.
constexpr double least_damping = 0.1;

template <class Real>
SLACKWATER_INLINE FaceFlux<Real> relaxation_flux(const Flow<Real>& l, const Flow<Real>& r, double g) {
  const Real sill = max(l.level - l.depth, r.level - r.depth);
  const Real bl = max(l.level - sill, 0.0);
  const Real br = max(r.level - sill, 0.0);
  const Real deeper = max(bl, br);
  const Real wet = select(deeper > dry_depth, Real(1.0), Real(0.0));
  const Real slowness = wet * inverse_sqrt(g * max(deeper, dry_depth));
  const Real c = g * deeper * slowness;
  const Real weight = wet * inverse(max(bl + br, dry_depth));
  const Real head = 0.5 * g * (br - bl);
  const Real speed = multiply_add(multiply_add(bl, l.velocity, br * r.velocity), weight, -(head * slowness));
  const Real damping_speed = clamp(max(abs(l.velocity), abs(r.velocity)), least_damping * c, c);
  const Real damping = damping_speed * (r.velocity - l.velocity) * (bl * br * weight);
  const Real mass = speed * select(speed > 0.0, bl, br);
  const Real velocity = select(speed > 0.0, l.velocity, r.velocity);
  const Real momentum = multiply_add(mass, velocity, -damping);
  return {mass, multiply_add(bl, head, momentum), multiply_add(-br, head, momentum), bl, br, c, velocity};
}

}  // namespace slackwater
