// Which tiles a step must visit. Water passes one cell a stage, so most of a dry plane can be left out.
#pragma once

#include "kernels/physics/conditions.hpp"
#include "kernels/physics/thresholds.hpp"
#include "kernels/plane/subgrid.hpp"
#include "kernels/plane/tile_set.hpp"

namespace slackwater::plane {

// A face is less than twice as deep as its cell, so thinner water passes none.
constexpr double moving_depth = dry_depth / 4;

// A tile's reach has a bit for each side that its water may cross in a step, and one for having any.
namespace reach {

constexpr std::uint8_t inside = 1 << 4;
constexpr int distance = 2;  // in cells

// Of water in one cell of the layout.
std::uint8_t of_cell(const Layout& layout, int column, int row);

}  // namespace reach

// By the number of the tile.
using Reaches = std::vector<std::uint8_t>;

// Writes the reaches of the swaths' tiles, on the device.
void find_reaches(const Swaths& swaths, Field depth, std::uint8_t* reaches);

class Activity {
 public:
  // Tiles that are not `inhabited` have no cell of the domain.
  Activity(const Subgrid& grid, std::vector<bool> inhabited);

  // The tiles that these reaches touch, or those of other ranks. It may change the reaches.
  const TileList& reached_by(Reaches& reaches);
  TileList all_inhabited() const;

 private:
  Layout tiles_;
  HostHalo halo_;
  std::vector<bool> inhabited_;
  Reaches listed_, marks_;
  TileList list_;
};

}  // namespace slackwater::plane
