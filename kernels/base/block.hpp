// A rectangle of a grid's cells. Rows count from the north, as in a raster. No Kokkos type shows here.
#pragma once

#include <algorithm>
#include <cstdint>

namespace slackwater {

struct Block {
  int column = 0, row = 0;  // the first
  int columns = 0, rows = 0;

  std::int64_t cells() const { return std::int64_t{columns} * rows; }
  int end_column() const { return column + columns; }
  int end_row() const { return row + rows; }
  bool holds(int x, int y) const { return x >= column && x < end_column() && y >= row && y < end_row(); }
  // Of a cell of the grid, among this block's values, which lie row by row.
  std::int64_t index_of(int x, int y) const { return std::int64_t{y - row} * columns + (x - column); }

  Block widened(int ring) const { return {column - ring, row - ring, columns + 2 * ring, rows + 2 * ring}; }
  // All 0 if they share no cell.
  Block within(const Block& other) const {
    const int x = std::max(column, other.column);
    const int y = std::max(row, other.row);
    const Block shared{x, y, std::min(end_column(), other.end_column()) - x,
                       std::min(end_row(), other.end_row()) - y};
    return shared.columns > 0 && shared.rows > 0 ? shared : Block();
  }
  bool operator==(const Block& other) const {
    return column == other.column && row == other.row && columns == other.columns && rows == other.rows;
  }
};

}  // namespace slackwater
