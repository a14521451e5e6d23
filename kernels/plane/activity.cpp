#include "kernels/plane/activity.hpp"

namespace slackwater::plane {

// One thread takes a swath. Under water, each search ends at its first cell.
struct FindReaches {
  static constexpr const char* name = "plane_reaches";
  Swaths swaths;
  Layout tiles;
  Field depth;
  std::uint8_t* reaches;

  SLACKWATER_INLINE bool has_water(const Box& box) const {
    for (int row = box.south; row < box.north; ++row) {
      for (int column = box.west; column < box.east; ++column) {
        if (depth[swaths.layout.at(column, row)] > moving_depth) return true;
      }
    }
    return false;
  }

  SLACKWATER_INLINE int reach_of(const Box& tile) const {
    if (!has_water(tile)) return 0;
    const int columns = tile.east - tile.west < reach::distance ? 1 : reach::distance;
    const int rows = tile.north - tile.south < reach::distance ? 1 : reach::distance;
    const auto bit = [&](int side, const Box& box) { return has_water(box) ? 1 << side : 0; };
    return reach::inside | bit(west, {tile.west, tile.south, tile.west + columns, tile.north}) |
           bit(east, {tile.east - columns, tile.south, tile.east, tile.north}) |
           bit(south, {tile.west, tile.south, tile.east, tile.south + rows}) |
           bit(north, {tile.west, tile.north - rows, tile.east, tile.north});
  }

  SLACKWATER_INLINE void run(int /*slot*/, int item) const {
    const Block swath = swaths.list[item];
    const int end = swath.column + swath.columns;
    for (int column = swath.column; column < end; column += tile_columns) {
      const Box tile{column, swath.row, column + tile_columns < end ? column + tile_columns : end,
                     swath.row + swath.rows};
      reaches[tiles.at(column / tile_columns, swath.row / tile_rows)] =
          static_cast<std::uint8_t>(reach_of(tile));
    }
  }
};

void find_reaches(const Swaths& swaths, Field depth, std::uint8_t* reaches) {
  if (swaths.count > 0)
    launch_slots(1, swaths.count, swaths.threaded,
                 FindReaches{swaths, swaths.layout.of_tiles(), depth, reaches});
}

std::uint8_t reach::of_cell(const Layout& layout, int column, int row) {
  const int x = column % tile_columns;
  const int y = row % tile_rows;
  const auto bit = [](int side, int cells) { return cells < distance ? 1 << side : 0; };
  return inside | bit(west, x) | bit(east, std::min(tile_columns - 1 - x, layout.columns - 1 - column)) |
         bit(south, y) | bit(north, std::min(tile_rows - 1 - y, layout.rows - 1 - row));
}

Activity::Activity(const Subgrid& grid, std::vector<bool> inhabited)
    : tiles_(grid.layout().of_tiles()),
      halo_(grid.coarser(tile_columns, tile_rows)),
      inhabited_(std::move(inhabited)) {}

const TileList& Activity::reached_by(Reaches& reaches) {
  halo_.refresh(reaches);
  if (reaches == listed_) return list_;
  marks_.assign(reaches.size(), 0);
  for (int row = -1; row <= tiles_.rows; ++row) {
    for (int column = -1; column <= tiles_.columns; ++column) {
      const int reach = reaches[tiles_.at(column, row)];
      if (reach == 0) continue;
      const auto crosses = [&](int side) { return reach >> side & 1; };
      const Block reached = Block{column - crosses(west), row - crosses(south),
                                  1 + crosses(west) + crosses(east), 1 + crosses(south) + crosses(north)}
                                .within({0, 0, tiles_.columns, tiles_.rows});
      for (int y = reached.row; y < reached.end_row(); ++y)
        std::fill_n(&marks_[tiles_.at(reached.column, y)], reached.columns, 1);
    }
  }
  list_.clear();
  for (std::int32_t tile = 0; tile < tiles_.size; ++tile) {
    if (marks_[tile] != 0 && inhabited_[tile]) list_.push_back(tile);
  }
  listed_.swap(reaches);
  return list_;
}

TileList Activity::all_inhabited() const {
  TileList all;
  for (std::int32_t tile = 0; tile < tiles_.size; ++tile) {
    if (inhabited_[tile]) all.push_back(tile);
  }
  return all;
}

}  // namespace slackwater::plane
