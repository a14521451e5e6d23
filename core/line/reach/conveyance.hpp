// The table of one surveyed cross-section.
#pragma once

#include <set>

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
  // Above its level, ineffective land comes to flow over this depth, or else at once.
  double overtopping = 0;
};

using Banks = std::pair<std::size_t, std::size_t>;

// The points at which a section is split, beside those where its roughness changes.
struct Splits {
  std::optional<Banks> banks;
  std::set<std::size_t> terraces;
};

double lowest_point(const CrossSection& section);

// At the marked banks. Without any, at the water's edges just before the conveyance would fall with depth.
// The first such edges are the banks.
Splits splits_of(const CrossSection& section, Drag law, int rungs);

// Its conveyance is for a coefficient of 1 where the points have no roughness.
std::vector<Rung> tabulate(const CrossSection& section, const Splits& splits, const ConveyanceRule& rule,
                           int rungs);

}  // namespace slackwater
