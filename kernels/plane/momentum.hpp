// Turns the forces of both axes into a cell's two momentum equations, which share one friction.
#pragma once

#include "kernels/plane/axial.hpp"

namespace slackwater::plane {

// A cell's, between the halves of its round.
struct Friction {
  Real drag;              // dt times the resistance
  Real size, unresisted;  // of the discharge, now and after the step
  bool acts;              // or else those are not set
};

class Momentum {
 public:
  // Pairs of sheets.
  static constexpr int loss = 0, rise = 2, arrays = 4;
  using Held = Sheets<double, 0, 0, 1>;

  SLACKWATER_INLINE Momentum(const Basin& basin, const Held& sheets) : basin_(basin), sheets_(sheets) {}

  SLACKWATER_INLINE void take(int axis, const Spot& spot, const AxialForces& forces) const {
    const std::int64_t at = Held::at(spot);
    const auto add = [&](int component, Real part) SLACKWATER_STAGE {
      sheets_[loss + component].set(at, axis == 0 ? part : sheets_[loss + component].at<Real>(at) + part);
    };
    add(axis, forces.loss);
    add(1 - axis, forces.loss_across);
    sheets_[rise + axis].set(at, forces.rise);
  }

  // Water at rest needs none, which spares dry land a cube root.
  SLACKWATER_INLINE void find_drag(const Spot& spot, Friction& friction) const {
    friction.acts = false;
    if (basin_.drag == Drag::none) return;
    Real discharge[2];
    Real unresisted[2];
    for (int axis = 0; axis < 2; ++axis) {
      discharge[axis] = basin_.present().discharge(axis).at<Real>(spot.at);
      unresisted[axis] = basin_.before().discharge(axis).at<Real>(spot.at) + row_at(spot, axis).impulse;
    }
    friction.acts =
        any(abs(discharge[0]) + abs(discharge[1]) + abs(unresisted[0]) + abs(unresisted[1]) > 0.0);
    if (!friction.acts) return;
    friction.drag = basin_.step * resistance(basin_.drag, basin_.roughness.at<Real>(spot.at),
                                             basin_.present().depth().at<Real>(spot.at));
    friction.size = magnitude(discharge[0], discharge[1]);
    friction.unresisted = magnitude(unresisted[0], unresisted[1]);
  }

  SLACKWATER_INLINE void store(const Spot& spot, const Friction& friction) const {
    const std::int64_t at = spot.at;
    const Real depth = basin_.present().depth().at<Real>(at);
    MomentumRow<Real> rows[2] = {row_at(spot, 0), row_at(spot, 1)};
    const Real discharge[2] = {basin_.present().discharge(0).at<Real>(at),
                               basin_.present().discharge(1).at<Real>(at)};
    Real stiffness = 0.0;
    Real weight = 0.5;
    Real scale = 1.0;
    if (friction.acts) {
      stiffness = friction_stiffness(friction.drag, friction.size, friction.unresisted);
      for (int axis = 0; axis < 2; ++axis)
        rows[axis] = braked(rows[axis], basin_.drag, friction.drag, {depth, discharge[axis]}, friction.size,
                            stiffness);
      if (!basin_.keeps_stiffness()) scale = inverse(1.0 + stiffness);
    }
    if (basin_.drag != Drag::none) {
      if (!basin_.predicting())
        weight = predictor_weight(max(stiffness, basin_.work(work::friction).at<Real>(at)));
      if (basin_.keeps_stiffness()) basin_.stiffness().set(at, stiffness);
      for (int axis = 0; axis < 2; ++axis) basin_.coupling(axis).set(at, scale * rows[axis].coupling);
    }
    for (int axis = 0; axis < 2; ++axis) {
      const Field impulse = basin_.work(work::impulse + axis);
      impulse.set(at, basin_.predicting()
                          ? rows[axis].impulse
                          : scale * corrector_impulse(
                                        impulse.at<Real>(at), rows[axis].impulse, weight,
                                        discharge[axis] - basin_.before().discharge(axis).at<Real>(at)));
    }
    if (basin_.implicit)
      basin_.work(work::mobility).set(at, inverse((1.0 + stiffness) * max(depth, dry_depth)));
  }

 private:
  SLACKWATER_INLINE MomentumRow<Real> row_at(const Spot& spot, int axis) const {
    return MomentumRow<Real>::frictionless(sheets_[loss + axis].at<Real>(Held::at(spot)),
                                           sheets_[rise + axis].at<Real>(Held::at(spot)), basin_.ratio,
                                           basin_.gravity);
  }

  const Basin& basin_;
  Held sheets_;
};

}  // namespace slackwater::plane
