// Water that is stored in ineffective land, and does not flow.
#pragma once

#include "kernels/physics/reach/reconstruction.hpp"

namespace slackwater {

// By the equations, water that enters such land leaves its momentum to the rest. A front would then gain
// speed in every cell that it passes. So in fast flow it takes its momentum along, which changes no steady
// flow.
template <class Real>
SLACKWATER_INLINE Real beside_dead_water(Real discharge, const Wetted<Real>& before,
                                         const Wetted<Real>& after, double g) {
  const Real kept = after.active / max(after.active, before.active + (after.stored - before.stored));
  return discharge *
         weighted(slowness(SectionFlow<Real>::of(after, discharge, g).froude_squared), Real(1.0), kept);
}

// The water that flows is then thin beside its neighbours', as at a shore, however deep it is.
template <class Real>
SLACKWATER_INLINE auto is_mostly_dead(const Wetted<Real>& wetted) {
  return threshold::shore_contrast * wetted.active < wetted.stored;
}

}  // namespace slackwater
