// From the profiles of two cells to the flux between them.
#pragma once

#include "kernels/physics/bed_step.hpp"

namespace slackwater {

// Posing and solving are two calls, so that a CPU can overlap those of neighbouring faces.
template <class Real>
struct RiemannProblem {
  CutStates<Real> cut;
  bool coarse;  // the bed beside this face, in any lane; `step` is set only then
  BedStep<Real> step;

  // Dry land is coarse unless it is flat. It counts even then if the face may lie `ashore`.
  SLACKWATER_INLINE void pose(const Profile<Real>& left, const Profile<Real>& right, double g, bool ashore) {
    cut = CutStates<Real>::of(left, right);
    coarse = ashore || any(max(left.coarseness, right.coarseness) > 0.0);
    if (SLACKWATER_RARELY(coarse)) {
      cut.keep_land_dry(left.centre, right.centre, g);
      step = BedStep<Real>::of(left, right, cut, g);
    }
  }
  SLACKWATER_INLINE static RiemannProblem of(const Profile<Real>& left, const Profile<Real>& right,
                                             double g) {
    RiemannProblem problem;
    problem.pose(left, right, g, false);
    return problem;
  }

  SLACKWATER_INLINE FaceFlux<Real> solve(double g) const {
    FaceFlux<Real> flux = face_flux(cut, g);
    if (SLACKWATER_RARELY(coarse)) step.blend_into(flux);
    return flux;
  }
};

}  // namespace slackwater
