// Which tiles a step must visit. Water passes one cell a stage, so most of a dry plane can be left out.
#pragma once

#include <vector>

#include "kernels/physics/conditions.hpp"
#include "kernels/physics/thresholds.hpp"
#include "kernels/plane/layout.hpp"

namespace slackwater::plane {

// A face is less than twice as deep as its cell, so thinner water passes none.
constexpr double moving_depth = dry_depth / 4;

// A tile's reach has a bit for each side that its water may cross in a step, and one for having any.
namespace reach {

constexpr std::uint8_t inside = 1 << 4;

// Of water at this distance in cells from one side.
SLACKWATER_INLINE std::uint8_t towards(int side, double distance) {
  constexpr int stages = 2;
  return static_cast<std::uint8_t>(distance < stages ? inside | 1 << side : distance < infinity ? inside : 0);
}

// Of water in this one cell, as the host counts them.
std::uint8_t of_cell(const Layout& layout, std::int64_t cell);

}  // namespace reach

using TileList = std::vector<std::int32_t>;

// The tiles that these `reaches` touch, in order. Those that are not `inhabited` have no cell of the domain.
void list_reached(const Layout& layout, const std::vector<std::uint8_t>& reaches,
                  const std::vector<bool>& inhabited, std::vector<bool>& marks, TileList& list);

}  // namespace slackwater::plane
