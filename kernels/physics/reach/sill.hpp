// Where a reach steps or narrows at a face, the flux of ../bed_step.hpp keeps the discharge and the energy
// head.
//
// That flux is for a unit width. So the face is taken as the rectangle that has its critical flow, and each
// side as the depth that has its flow area in that width.
#pragma once

#include "kernels/physics/bed_step.hpp"
#include "kernels/physics/reach/reconstruction.hpp"

namespace slackwater {

// Per metre of `width`. The sections are the cells', and `cut` has the depths above the sill.
template <class Real>
struct Sill {
  BedStep<Real> step;
  Real width;

  // The share of the step's flux: 0 where the slopes leave no more of a step than in a smooth bed.
  SLACKWATER_INLINE static Real share_of(const Side<Real>& l, const Side<Real>& r, const Real (&cut)[2],
                                         Real blocked, Real weight) {
    const Real of_cells = abs((r.centre.level - r.centre.depth) - (l.centre.level - l.centre.depth));
    const Real height =
        min(max(l.depth - cut[0], r.depth - cut[1]), of_cells) / max(max(l.depth, r.depth), dry_depth);
    return select(max(cut[0], cut[1]) > dry_depth,
                  (1.0 - weight) * max(ramp(height, threshold::sill_from, threshold::sill_by),
                                       ramp(blocked, threshold::narrows_from, threshold::narrows_by)),
                  0.0);
  }

  template <class Section>
  SLACKWATER_OUTLINED static Sill of(const Side<Real>& l, const Side<Real>& r, const Real (&cut)[2],
                                     const Section& west_section, const Section& east_section, double g) {
    const Real head = max(max(Approach<Real>::of(l.depth, l.velocity, cut[0], g).head,
                              Approach<Real>::of(r.depth, r.velocity, cut[1], g).head),
                          dry_depth);
    // Critical flow is the greatest A sqrt(2 g (H - h)). That is at 2/3 of the head in a rectangle, and 4/5
    // in a V.
    const auto width_at = [&](double share) SLACKWATER_STAGE {
      const Real area = min(west_section.at(share * head).flow_area, east_section.at(share * head).flow_area);
      return 1.5 * sqrt(3 * (1 - share)) * area / head;
    };
    const Real width = max(width_at(2.0 / 3), width_at(0.8));
    const auto approach = [&](const Side<Real>& side, const Section& section,
                              Real cut_depth) SLACKWATER_STAGE {
      return Approach<Real>::of(section.at(side.depth).flow_area / width, side.velocity, cut_depth, g);
    };
    return {BedStep<Real>::between(approach(l, west_section, cut[0]), approach(r, east_section, cut[1]), g),
            width};
  }
};

}  // namespace slackwater
