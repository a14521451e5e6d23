// Rain on a reach.
#pragma once

#include "kernels/physics/reach/wetted.hpp"
#include "kernels/physics/state.hpp"

namespace slackwater {

// Rain lifts the surface, even at the tip of a dry V, which has no top width.
// Evaporation may ask for more than there is, and is then cut like any withdrawal.
template <class Section, class Real>
SLACKWATER_OUTLINED Real area_of_rain(const Section& section, Real depth, Real rain) {
  const Real low = max(depth + min(rain, 0.0), 0.0);
  const Real gain = section.at(low + abs(rain)).stored - section.at(low).stored;
  return select(rain < 0.0, -gain, gain);
}

}  // namespace slackwater
