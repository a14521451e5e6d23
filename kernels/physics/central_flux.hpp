// The flux of imex2 on a plane, at faces where the step is large.
//
// An upwind flux damps jumps of the normal velocity at the speed c, which wipes out slow eddies. So a stiff
// face has central gravity terms, upwind transport, and a small viscosity. With a cell's weights w, which are
// depths at its two faces, and the jumps j of the level there:
//
//   mass flux = (w_left u_left + w_right u_right) / 2        force on a cell = -g (w_west j_west + w_east
//   j_east) / 2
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

// The discharge through a face of this depth, for each m/s of the cell's velocity.
template <class Real>
SLACKWATER_INLINE Real face_weight(const Profile<Real>& cell, Real depth) {
  const Real h = cell.centre.depth;
  const Real carrying = min(depth, threshold::most_carrying_depth * h);
  return carrying * cell.velocity({0.0, 0.0, h}, carrying);
}

template <class Real>
struct CentralFlux {
  Real stiffness;
  Real jump;  // of the level, from centre to centre
  Real mass;
  Real momentum;  // carried, without the pressure
  Real left_weight, right_weight;

  SLACKWATER_INLINE static CentralFlux of(const Profile<Real>& left, const Profile<Real>& right,
                                          const CutStates<Real>& cut, Real celerity, double ratio, double g) {
    const auto& [bl, br, ul, ur] = cut;
    const Real depth = 0.5 * (bl + br);
    const Real left_weight = face_weight(left, depth);
    const Real right_weight = face_weight(right, depth);
    const Real mass = 0.5 * (left_weight * velocity_of(left.centre.depth, left.centre.discharge) +
                             right_weight * velocity_of(right.centre.depth, right.centre.discharge));
    // Upwinding gives a viscosity of |u| already.
    const Real viscosity = max(
        min(threshold::slow_damping * celerity, threshold::most_viscosity / ratio) - max(abs(ul), abs(ur)),
        0.0);
    return {face_stiffness(min(bl, br), ratio, g),
            right.centre.level - left.centre.level,
            mass,
            mass * select(mass > 0.0, ul, ur) - 0.5 * viscosity * depth * (ur - ul),
            left_weight,
            right_weight};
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
  const Real stiff_east = (0.5 * g) * central_e.left_weight * central_e.jump + central_e.momentum;
  const Real stiff_west = (0.5 * g) * central_w.right_weight * central_w.jump - central_w.momentum;
  return central_e.stiffness * (stiff_east - at_east) + central_w.stiffness * (stiff_west - at_west);
}

}  // namespace slackwater
