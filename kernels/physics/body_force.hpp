// Wind and the Coriolis force, as an apparent slope of the bed (Bouchut's apparent topography).
//
// The reconstruction sees the level less the tilt that would balance them. So a wind set-up or a geostrophic
// current is as exactly at rest as a lake, up to the walls, and needs no force term of its own.
#pragma once

#include "kernels/physics/state.hpp"

namespace slackwater {

// Along one axis, times dx / g.
struct BodyForce {
  double stress;    // over the water's density
  double coriolis;  // f along x, and -f along y

  // The rise of the level between two cells that balances it. `across` is the discharge along the other axis.
  template <class Real>
  SLACKWATER_INLINE Real tilt(Real left_depth, Real right_depth, Real left_across, Real right_across) const {
    const Real depth = 0.5 * (left_depth + right_depth);
    const Real inverse_depth = inverse(max(depth, dry_depth));
    const Real fade = min(depth * (1 / threshold::wind_depth), 1.0);
    return (stress * (fade * fade) + (0.5 * coriolis) * (left_across + right_across)) * inverse_depth;
  }
};

}  // namespace slackwater
