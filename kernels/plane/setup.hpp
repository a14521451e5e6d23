// What the plane's engine is built from. No Kokkos type shows here.
//
// Outside the kernels, cells are counted as in a raster: row by row, with the north row first.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/base/block.hpp"
#include "kernels/base/peers.hpp"
#include "kernels/physics/conditions.hpp"

namespace slackwater::plane {

// The ways in which the domain gains water. The first four are the sides, as in conditions.hpp.
namespace gain {
constexpr int nodata = 4, rain = 5, inflow = 6, infiltration = 7, count = 8;
}

// One side of a cell that is inside the domain.
struct Face {
  std::int64_t cell;
  int side;
  int sign = 1;  // in a section: -1 where what leaves the cell counts against it
};

// Faces on the rim of the domain that share one boundary condition. The rest of the rim is wall or periodic.
struct Opening {
  // Any but wall, periodic, depth, inlet and rating. A discharge is in m3/s into the domain.
  EndKind kind;
  int gain;
  std::vector<Face> faces;
};

// What all members of an ensemble share. It is the same on all ranks, but for `patch_of_cell`.
struct Setup {
  int columns = 1, rows = 1;
  double cell_width = 1;
  double gravity = 9.81;
  bool implicit = false;
  Drag drag = Drag::none;
  bool infiltrates = false;
  bool periodic[2] = {false, false};  // along x and y
  const Peers* peers = &Peers::alone();
  std::vector<Block> blocks;  // by rank, from partition.hpp; empty for the whole grid on one
  std::vector<Opening> openings;
  // Cells that the same sources feed make a patch. There are none without sources, and with one patch
  // `patch_of_cell` is empty. It covers this rank's block.
  int patches = 0;
  std::vector<std::uint16_t> patch_of_cell;
  std::vector<std::int64_t> probed_cells;
  // The discharge of a section is the sum of what leaves each face's cell through it, times the face's sign.
  std::vector<std::vector<Face>> sections;

  std::int64_t cells() const { return std::int64_t{columns} * rows; }
  Block block() const { return blocks.empty() ? Block{0, 0, columns, rows} : blocks[peers->rank()]; }
};

// One member at its start, on this rank's block. Outside the domain the bed is NaN, in all members alike, and
// the rest is not read.
struct Fields {
  std::vector<double> bed, depth;
  std::vector<double> discharge_x, discharge_y;  // each empty for none
  std::vector<double> drag;                      // k of the friction law; empty without friction
  std::vector<double> infiltration;              // in m/s; empty unless the setup infiltrates
};

}  // namespace slackwater::plane
