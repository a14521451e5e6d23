// The table of one surveyed cross-section.
#pragma once

#include "core/sections/cross_section.hpp"
#include "kernels/physics/conditions.hpp"
#include "kernels/physics/reach/wetted.hpp"

namespace slackwater {

enum class Conveyance { divided, debord };

struct ConveyanceRule {
  Conveyance joining = Conveyance::divided;
  Drag law = Drag::manning;
  // The channel's roughness over the floodplains', beside any that the points have.
  double floodplain_ease = 1;
};

using Banks = std::pair<std::size_t, std::size_t>;

double lowest_point(const CrossSection& section);

// The marked banks, or else the edges of the water just before the conveyance would first fall with depth.
// Empty if it never does.
std::optional<Banks> banks_of(const CrossSection& section, Drag law, int rungs);

// Its conveyance is for a coefficient of 1 where the points have no roughness.
std::vector<Rung> tabulate(const CrossSection& section, const std::optional<Banks>& banks,
                           const ConveyanceRule& rule, int rungs);

}  // namespace slackwater
