// Bed friction, dq/dt = -resistance |q| q, always taken implicitly.
#pragma once

#include "kernels/physics/conditions.hpp"
#include "kernels/physics/stages.hpp"

namespace slackwater {

SLACKWATER_INLINE double depth_exponent(Drag law) { return law == Drag::manning ? 7.0 / 3 : 2.0; }

// k / h^p
template <class Real>
SLACKWATER_INLINE Real resistance(Drag law, Real k, Real depth) {
  const Real h = max(depth, dry_depth);
  if (law == Drag::chezy) return k * inverse(h * h);
  const Real root = inverse_cbrt(h);
  const Real inverse_depth = root * root * root;
  return k * root * (inverse_depth * inverse_depth);
}

// The secant of `drag` |q| q between the present discharge and the one that a backward Euler step
// reaches from `unresisted`. The tangent would be zero at rest, and let a thin film run away.
template <class Real>
SLACKWATER_INLINE Real friction_stiffness(Real drag, Real discharge, Real unresisted) {
  const Real square = multiply_add(drag, abs(unresisted), Real(0.25));
  return multiply_add(drag, abs(discharge), multiply_add(square, inverse_sqrt(square), Real(-0.5)));
}

// Friction on one component of a discharge of this `size`.
// The impulse loses drag |q| q, whose derivative by depth is -p drag |q| u.
template <class Real>
SLACKWATER_INLINE MomentumRow<Real> braked(const MomentumRow<Real>& row, Drag law, Real drag,
                                           const Conserved<Real>& water, Real size, Real stiffness) {
  const Real braking = drag * size;
  return {multiply_add(-braking, water.discharge, row.impulse),
          row.coupling - depth_exponent(law) * braking * velocity_of(water.depth, water.discharge),
          stiffness};
}

// `drag` is dt times the resistance, and `start` is the discharge before the step.
template <class Real>
SLACKWATER_INLINE MomentumRow<Real> with_friction(const MomentumRow<Real>& row, Drag law, Real drag,
                                                  const Conserved<Real>& water, Real start) {
  return braked(row, law, drag, water, abs(water.discharge),
                friction_stiffness(drag, water.discharge, start + row.impulse));
}

}  // namespace slackwater
