// A grid of square cells, with its place on the earth.
#pragma once

#include <cstdint>
#include <string>

namespace slackwater {

// Cells are counted row by row, with the north row first. Lengths are in metres.
struct Grid {
  int columns = 1, rows = 1;
  double west_edge = 0, north_edge = 1;
  double cell_width = 1;
  std::string crs;  // as WKT; empty for none

  std::int64_t cells() const { return std::int64_t{columns} * rows; }
  double east_edge() const { return west_edge + columns * cell_width; }
  double south_edge() const { return north_edge - rows * cell_width; }
  // Of a cell's centre.
  double x_of(std::int64_t column) const {
    return west_edge + (static_cast<double>(column) + 0.5) * cell_width;
  }
  double y_of(std::int64_t row) const { return north_edge - (static_cast<double>(row) + 0.5) * cell_width; }
};

}  // namespace slackwater
