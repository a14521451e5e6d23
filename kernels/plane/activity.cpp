#include "kernels/plane/activity.hpp"

#include <algorithm>

namespace slackwater::plane {

std::uint8_t reach::of_cell(const Layout& layout, std::int64_t cell) {
  const int column = layout.column_of(cell);
  const int row = layout.row_of(cell);
  const int x = column % tile_columns;
  const int y = row % tile_rows;
  return towards(west, x) | towards(east, std::min(tile_columns - 1 - x, layout.columns - 1 - column)) |
         towards(south, y) | towards(north, std::min(tile_rows - 1 - y, layout.rows - 1 - row));
}

void list_reached(const Layout& layout, const std::vector<std::uint8_t>& reaches,
                  const std::vector<bool>& inhabited, std::vector<bool>& marks, TileList& list) {
  const int across = layout.tiles_across();
  const int up = layout.tiles_up();
  marks.assign(reaches.size(), false);
  for (int tile = 0; tile < across * up; ++tile) {
    if (reaches[tile] == 0) continue;
    const auto crosses = [&](int side) { return reaches[tile] >> side & 1; };
    for (int y = tile / across - crosses(south); y <= tile / across + crosses(north); ++y) {
      for (int x = tile % across - crosses(west); x <= tile % across + crosses(east); ++x) {
        const bool is_there =
            (layout.periodic[0] || (x >= 0 && x < across)) && (layout.periodic[1] || (y >= 0 && y < up));
        if (is_there) marks[(y + up) % up * across + (x + across) % across] = true;
      }
    }
  }
  list.clear();
  for (int tile = 0; tile < across * up; ++tile) {
    if (marks[tile] && inhabited[tile]) list.push_back(tile);
  }
}

}  // namespace slackwater::plane
