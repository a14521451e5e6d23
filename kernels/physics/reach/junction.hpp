// From two cells of a reach to the flux between them.
#pragma once

#include "kernels/physics/reach/flux.hpp"
#include "kernels/physics/reach/sill.hpp"

namespace slackwater {

template <class Real>
struct ThroatFlux {
  ReachFlux<Real> flux;
  Real left_discharge;
};

template <class Real, class Section>
SLACKWATER_OUTLINED ThroatFlux<Real> flux_in_throat(const Side<Real>& left, const Side<Real>& right,
                                                    Real weight, const Section& west_section,
                                                    const Section& east_section, double g,
                                                    double least_damping = threshold::slow_damping) {
  PipeFlux<true, Real> face(left, right, weight, g);
  face.find_throat(west_section, east_section);
  ReachFlux<Real> flux = face.solve(least_damping);
  const Real share = Sill<Real>::share_of(left, right, face.cut_depths(), face.blocked(), weight);
  if (SLACKWATER_RARELY(any(share > 0.0))) {
    auto [step, width] = Sill<Real>::of(left, right, face.cut_depths(), west_section, east_section, g);
    step.share = step.share * share;
    flux.mass = step.blended(flux.mass, width * step.mass);
    flux.left.momentum = step.blended(flux.left.momentum, width * step.left_momentum);
    flux.right.momentum = step.blended(flux.right.momentum, width * step.right_momentum);
  }
  return {flux, face.discharge(0)};
}

// Two cells, and the face between them. Where both ways apply, they give the same flux to the last bit.
template <class Real>
struct PipeJunction {
  const ReachCell<Real>& left;
  const ReachSlopes<Real>& left_slopes;
  const ReachCell<Real>& right;
  const ReachSlopes<Real>& right_slopes;
  const Joint<Real>& joint;

  // Only if the weight is 1 at this face and at the next on either side, in every lane.
  SLACKWATER_INLINE ReachFlux<Real> steady(double g) const {
    return PipeFlux<false, Real>(Side<Real>::steady(left, left_slopes, 1, joint.gap),
                                 Side<Real>::steady(right, right_slopes, -1, joint.gap), 1.0, g)
        .solve();
  }

  template <class Section>
  SLACKWATER_INLINE ReachFlux<Real> through_throat(const Section& west_section, const Section& east_section,
                                                   double g) const {
    return flux_in_throat(Side<Real>::of(left, left_slopes, 1, joint.gap, joint.weight),
                          Side<Real>::of(right, right_slopes, -1, joint.gap, joint.weight), joint.weight,
                          west_section, east_section, g)
        .flux;
  }
};

}  // namespace slackwater
