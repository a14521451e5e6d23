#include "kernels/plane/geometry.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace slackwater::plane {
namespace {

int coordinate(const Layout& layout, std::int64_t cell, int axis) {
  return axis == 0 ? layout.column_of(cell) : layout.row_of(cell);
}

// The cell so many steps along an axis, or -1 beyond a side that is not periodic.
std::int64_t cell_beyond(const Layout& layout, std::int64_t cell, int axis, int steps) {
  const int extent = layout.extent(axis);
  const int from = coordinate(layout, cell, axis);
  const int to = layout.wraps(axis) ? ((from + steps) % extent + extent) % extent : from + steps;
  if (to < 0 || to >= extent) return -1;
  return cell + std::int64_t{to - from} * (axis == 0 ? 1 : -layout.columns);
}

Edge edge_of(const Layout& layout, const std::vector<bool>& inside, const Face& face, std::size_t opening) {
  Edge edge{layout.index_of(face.cell), index_of_face(layout, face), static_cast<std::int32_t>(opening),
            static_cast<std::int16_t>(face.side), 1};
  for (; edge.cells < 3; ++edge.cells) {
    const std::int64_t next = cell_beyond(layout, face.cell, edge.axis(), edge.inward() * edge.cells);
    if (next < 0 || !inside[next]) break;
  }
  return edge;
}

// Cells come row by row, so the same tile mostly comes again at once.
void add_wetting(Wetting& wetting, const Layout& layout, std::int64_t cell) {
  const int tile = layout.tile_of(cell);
  if (wetting.empty() || wetting.back().first != tile) wetting.emplace_back(tile, 0);
  wetting.back().second |= reach::of_cell(layout, cell);
}

void merge_repeats(Wetting& wetting) {
  std::sort(wetting.begin(), wetting.end());
  Wetting merged;
  for (const auto& [tile, bits] : wetting) {
    if (merged.empty() || merged.back().first != tile) merged.emplace_back(tile, 0);
    merged.back().second |= bits;
  }
  wetting = std::move(merged);
}

}  // namespace

Geometry::Geometry(const Setup& setup, const Layout& layout, const std::vector<double>& bed)
    : inside(bed.size()), inhabited(layout.tiles()), by_patch(setup.patches) {
  for (std::int64_t cell = 0; cell < setup.cells(); ++cell) {
    if (std::isnan(bed[cell])) continue;
    inside[cell] = true;
    inhabited[layout.tile_of(cell)] = true;
    if (setup.patches > 0)
      add_wetting(by_patch[setup.patch_of_cell.empty() ? 0 : setup.patch_of_cell[cell]], layout, cell);
  }
  for (std::size_t index = 0; index < setup.openings.size(); ++index) {
    const Opening& opening = setup.openings[index];
    const bool has_water = opening.kind != EndKind::open && opening.kind != EndKind::normal_depth;
    for (const Face& face : opening.faces) {
      edges.push_back(edge_of(layout, inside, face, index));
      if (has_water) add_wetting(by_openings, layout, face.cell);
    }
  }
  if (edges.size() >= std::size_t{1} << (31 - side_bits))
    throw std::length_error("the open rim has too many faces");
  merge_repeats(by_openings);
  for (Wetting& wetting : by_patch) merge_repeats(wetting);

  std::sort(edges.begin(), edges.end(),
            [](const Edge& a, const Edge& b) { return std::pair(a.at, a.side) < std::pair(b.at, b.side); });
  edges_by_opening.resize(edges.size());
  std::iota(edges_by_opening.begin(), edges_by_opening.end(), 0);
  std::stable_sort(edges_by_opening.begin(), edges_by_opening.end(),
                   [&](std::int32_t a, std::int32_t b) { return edges[a].opening < edges[b].opening; });
}

std::int64_t index_of_face(const Layout& layout, const Face& face) {
  if (face.side % 2 == 0) return layout.index_of(face.cell);
  const int axis = face.side / 2;
  const std::int64_t next = cell_beyond(layout, face.cell, axis, 1);
  return next < 0 ? layout.index_of(face.cell) + layout.step(axis) : layout.index_of(next);
}

std::vector<std::int32_t> edges_of_cells(const Layout& layout, const std::vector<Edge>& edges) {
  std::vector<std::int32_t> table(edges.empty() ? 0 : layout.size);
  for (std::size_t index = 0; index < edges.size(); ++index) {
    const Edge& edge = edges[index];
    std::int32_t& entry = table[edge.at];
    if (entry == 0) entry = static_cast<std::int32_t>(index << side_bits);
    entry |= 1 << edge.side;
    // A tile also reconstructs the cell beyond a periodic side.
    for (int axis = 0; axis < 2; ++axis) {
      if (!layout.wraps(axis)) continue;
      const int place = coordinate(layout, layout.cell_at(edge.at), axis);
      const std::int64_t period = std::int64_t{layout.extent(axis)} * layout.step(axis);
      if (place == 0) table[edge.at + period] = entry;
      if (place == layout.extent(axis) - 1) table[edge.at - period] = entry;
    }
  }
  return table;
}

std::vector<std::int32_t> patches_of_cells(const Layout& layout, const Setup& setup) {
  std::vector<std::int32_t> table(setup.patch_of_cell.empty() ? 0 : layout.size);
  for (std::size_t cell = 0; cell < setup.patch_of_cell.size(); ++cell)
    table[layout.index_of(static_cast<std::int64_t>(cell))] = setup.patch_of_cell[cell];
  return table;
}

}  // namespace slackwater::plane
