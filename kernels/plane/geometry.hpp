// What the kernels need of a domain's shape, which all members share. It is found on the host.
#pragma once

#include "kernels/plane/activity.hpp"
#include "kernels/plane/edge.hpp"
#include "kernels/plane/setup.hpp"

namespace slackwater::plane {

// The tiles that something may wet, each with the reach of that water.
using Wetting = std::vector<std::pair<std::int32_t, std::uint8_t>>;

struct Geometry {
  Geometry(const Setup& setup, const Layout& layout, const std::vector<double>& bed);

  std::vector<bool> inside;     // by cell
  std::vector<bool> inhabited;  // by tile
  std::vector<Edge> edges;      // by cell, and then by side
  std::vector<std::int32_t> edges_by_opening;
  Wetting by_openings;
  std::vector<Wetting> by_patch;
};

// The index of a face. A periodic side has its faces at the west or the south.
std::int64_t index_of_face(const Layout& layout, const Face& face);

// Both by index in the layout.
std::vector<std::int32_t> edges_of_cells(const Layout& layout, const std::vector<Edge>& edges);
std::vector<std::int32_t> patches_of_cells(const Layout& layout, const Setup& setup);

}  // namespace slackwater::plane
