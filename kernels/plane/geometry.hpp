// What one rank's kernels need of a domain's shape, which all members share. It is found on the host.
#pragma once

#include "kernels/plane/activity.hpp"
#include "kernels/plane/edge.hpp"

namespace slackwater::plane {

// The tiles that something may wet, each with the reach of that water.
using Wetting = std::vector<std::pair<std::int32_t, std::uint8_t>>;

struct Geometry {
  // All ranks make theirs together, each from the bed of its block.
  Geometry(const Setup& setup, const Subgrid& grid, const std::vector<double>& bed);

  std::vector<bool> inside;     // by index in the layout, with the halo
  std::vector<bool> inhabited;  // by tile
  std::vector<Edge> edges;      // of this rank's cells and of the ring around them, by cell and then by side
  std::vector<OpeningState> openings;
  int samples = 0;  // of all ranks
  Indices own_samples;
  Wetting by_openings;
  std::vector<Wetting> by_patch;

 private:
  void find_cells(const Setup& setup, const Subgrid& grid, const std::vector<double>& bed);
  void add_opening(const Opening& opening, const Subgrid& grid);
};

// The index of the face on one side of a cell.
inline std::int64_t face_of(const Layout& layout, std::int64_t at, int side) {
  return side % 2 == 0 ? at : at + layout.step(side / 2);
}

}  // namespace slackwater::plane
