// The flux of imex2 on a plane, at faces where the step is large.
//
// An upwind flux damps jumps of the normal velocity at the speed c, which wipes out slow eddies. So a stiff
// face has central gravity terms, upwind transport, and a small viscosity. With a face's weight w, which is a
// depth, and its jump j of the level:
//
//   mass flux = w (u_left + u_right) / 2        force on a cell = -g (w_west j_west + w_east j_east) / 2
//
// Each is the adjoint of the other, so waves gain no energy on any bed.
#pragma once

#include "kernels/physics/bed_force.hpp"

namespace slackwater {

// 0 where the explicit flux holds, and 1 where the central one does.
template <class Real>
SLACKWATER_INLINE Real face_stiffness(Real depth, double ratio, double g) {
  return ramp(ratio * sqrt(g * depth), threshold::stiff_from, threshold::stiff_by);
}

// The harmonic mean of the two depths passes an even discharge unchanged, over a step of any height.
// It is less than twice the shallower one. A face that cuts off more than that passes less.
template <class Real>
SLACKWATER_INLINE Real face_weight(Real left_depth, Real right_depth, Real cut_depth) {
  return 2.0 * min(left_depth * right_depth / max(left_depth + right_depth, dry_depth), cut_depth);
}

template <class Real>
struct CentralFlux {
  Real stiffness;
  Real jump;  // of the level, from centre to centre
  Real mass;
  Real left_momentum, right_momentum;  // without the pressure
  Real weight;

  SLACKWATER_INLINE static CentralFlux of(const Flow<Real>& left, const Flow<Real>& right,
                                          const CutStates<Real>& cut, Real celerity, double ratio, double g) {
    const auto& [bl, br, ul, ur] = cut;
    const Real depth = 0.5 * (bl + br);
    const Real weight = face_weight(left.depth, right.depth, depth);
    const Real velocity =
        0.5 * (velocity_of(left.depth, left.discharge) + velocity_of(right.depth, right.discharge));
    const Real mass = weight * velocity;
    // Upwinding gives a viscosity of |u| already.
    const Real viscosity = max(
        min(threshold::slow_damping * celerity, threshold::most_viscosity / ratio) - max(abs(ul), abs(ur)),
        0.0);
    const Real momentum = mass * select(mass > 0.0, ul, ur) - 0.5 * viscosity * depth * (ur - ul);
    CentralFlux flux{
        face_stiffness(min(bl, br), ratio, g), right.level - left.level, mass, momentum, momentum, weight};

    // At a step the velocity jumps in steady flow too. There the mean velocity keeps Bernoulli's head, and
    // only a jump in discharge is damped. Each side feels that by its own depth, so it always takes energy
    // out.
    const Real inverse_deeper = inverse(max(max(left.depth, right.depth), dry_depth));
    const Real contrast = abs(right.depth - left.depth) * inverse_deeper;
    if (SLACKWATER_RARELY(any(contrast > threshold::stiff_step_from))) {
      const auto forward = mass > 0.0;
      const Real surplus = velocity_of(select(forward, left.depth, right.depth),
                                       select(forward, left.discharge, right.discharge) - mass);
      const Real carried = mass * (velocity + surplus) - momentum;
      const Real damped = 0.5 * viscosity * (right.discharge - left.discharge) * inverse_deeper;
      const Real share = ramp(contrast, threshold::stiff_step_from, threshold::stiff_step_by);
      flux.left_momentum = momentum + share * (carried - left.depth * damped);
      flux.right_momentum = momentum + share * (carried - right.depth * damped);
    }
    return flux;
  }

  SLACKWATER_INLINE Real blended_mass(Real upwind) const { return upwind + stiffness * (mass - upwind); }
  // What the explicit flux still passes for each metre of jump.
  SLACKWATER_INLINE Real damping(Real celerity) const { return 0.5 * celerity * (1.0 - stiffness); }
};

// What stiff faces add to a cell's `momentum_loss`. Each replaces its own half of the cell's explicit force.
template <class Real>
SLACKWATER_INLINE Real central_loss(const WaterColumn<Real>& cell, const FaceFlux<Real>& w,
                                    const FaceFlux<Real>& e, const CentralFlux<Real>& central_w,
                                    const CentralFlux<Real>& central_e, Real from_bed, double g) {
  const Real skew = 0.25 * (e.left_depth - w.right_depth) * cell.level_slope;
  const Real at_east = e.left_momentum + g * (0.5 * from_bed + skew);
  const Real at_west = g * (0.5 * from_bed - skew) - w.right_momentum;
  const Real stiff_east = (0.5 * g) * central_e.weight * central_e.jump + central_e.left_momentum;
  const Real stiff_west = (0.5 * g) * central_w.weight * central_w.jump - central_w.right_momentum;
  return central_e.stiffness * (stiff_east - at_east) + central_w.stiffness * (stiff_west - at_west);
}

}  // namespace slackwater
