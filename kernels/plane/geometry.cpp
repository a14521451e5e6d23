#include "kernels/plane/geometry.hpp"

#include <algorithm>

namespace slackwater::plane {
namespace {

// Cells come row by row, so the same tile mostly comes again at once.
void add_wetting(Wetting& wetting, const Layout& layout, int column, int row) {
  const auto tile = static_cast<std::int32_t>(layout.of_tiles().at(column / tile_columns, row / tile_rows));
  if (wetting.empty() || wetting.back().first != tile) wetting.emplace_back(tile, 0);
  wetting.back().second |= reach::of_cell(layout, column, row);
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

Geometry::Geometry(const Setup& setup, const Subgrid& grid, const std::vector<double>& bed)
    : by_patch(setup.patches) {
  find_cells(setup, grid, bed);
  for (const Opening& opening : setup.openings) add_opening(opening, grid);
  merge_repeats(by_openings);
  for (Wetting& wetting : by_patch) merge_repeats(wetting);
  std::sort(edges.begin(), edges.end(),
            [](const Edge& a, const Edge& b) { return std::pair(a.at, a.side) < std::pair(b.at, b.side); });
}

void Geometry::find_cells(const Setup& setup, const Subgrid& grid, const std::vector<double>& bed) {
  const Layout layout = grid.layout();
  const Layout tiles = layout.of_tiles();
  std::vector<std::uint8_t> marks(layout.size);
  inhabited.resize(tiles.size);
  std::size_t cell = 0;
  for (int row = layout.rows - 1; row >= 0; --row) {
    for (int column = 0; column < layout.columns; ++column, ++cell) {
      if (std::isnan(bed[cell])) continue;
      marks[layout.at(column, row)] = 1;
      inhabited[tiles.at(column / tile_columns, row / tile_rows)] = true;
      if (setup.patches > 0)
        add_wetting(by_patch[setup.patch_of_cell.empty() ? 0 : setup.patch_of_cell[cell]], layout, column,
                    row);
    }
  }
  HostHalo(grid).refresh(marks);
  inside.assign(marks.begin(), marks.end());
}

void Geometry::add_opening(const Opening& opening, const Subgrid& grid) {
  const Layout layout = grid.layout();
  const Block area = grid.area();
  const std::vector<Place> shifts = grid.shifts();
  const bool has_mean = opening.kind == EndKind::discharge || opening.kind == EndKind::level;
  const bool has_water = opening.kind != EndKind::open && opening.kind != EndKind::normal_depth;
  const int first_sample = samples;
  for (const Face& face : opening.faces) {
    const int sample = has_mean ? samples++ : -1;
    const Place home = grid.place_of(face.cell);
    for (const Place shift : shifts) {
      const int column = home.column + shift.column;
      const int row = home.row + shift.row;
      if (area.cells() == 0 || !area.widened(1).holds(column, row)) continue;
      const bool is_own = area.holds(column, row);
      const std::int64_t at = layout.at_place(column, row);
      Edge edge{at,
                face_of(layout, at, face.side),
                static_cast<std::int32_t>(openings.size()),
                is_own ? sample : -1,
                static_cast<std::int8_t>(face.side),
                1,
                is_own};
      const std::int64_t inwards = std::int64_t{edge.inward()} * layout.step(edge.axis());
      while (edge.cells < 3 && inside[at + edge.cells * inwards]) ++edge.cells;
      edges.push_back(edge);
      if (edge.sample >= 0) own_samples.push_back(sample);
      if (is_own && has_water) add_wetting(by_openings, layout, column - area.column, row - area.row);
    }
  }
  openings.push_back({opening.kind, opening.gain, first_sample, samples - first_sample, {}});
}

}  // namespace slackwater::plane
