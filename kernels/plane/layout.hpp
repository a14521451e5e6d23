// How a plane's cells lie in memory: row by row from the south, inside a margin, and in tiles.
#pragma once

#include "kernels/base/pack.hpp"

namespace slackwater::plane {

// A CPU's tile fits its second cache, and a GPU's the scratch memory of a team.
constexpr int tile_columns = SLACKWATER_GPU ? 16 : 32;
constexpr int tile_rows = SLACKWATER_GPU ? 8 : 16;
// A face needs the profiles beside it, and each of those its neighbours.
constexpr int halo = 2;

constexpr int round_up(int count, int unit) { return (count + unit - 1) / unit * unit; }

// A cell's index is also that of its west face and of its south face.
struct Layout {
  static constexpr int margin = 8;  // columns: a cache line, and the widest vector

  int columns = 1, rows = 1;
  int pitch = 0;
  bool periodic[2] = {false, false};
  std::int64_t size = 0;  // of one array

  Layout() = default;
  Layout(int across, int up, const bool (&wraps)[2])
      : columns(across),
        rows(up),
        pitch(round_up(across, margin) + 2 * margin),
        periodic{wraps[0], wraps[1]},
        // An odd number of cache lines, so that arrays do not compete for the same sets.
        size((std::int64_t{pitch} * (up + 2 * halo)) | margin) {}

  Layout coarser() const { return {(columns + 1) / 2, (rows + 1) / 2, periodic}; }

  SLACKWATER_INLINE std::int64_t at(int column, int row) const {
    return std::int64_t{row + halo} * pitch + (column + margin);
  }
  SLACKWATER_INLINE int step(int axis) const { return axis == 0 ? 1 : pitch; }
  SLACKWATER_INLINE int extent(int axis) const { return axis == 0 ? columns : rows; }
  SLACKWATER_INLINE bool wraps(int axis) const { return axis == 0 ? periodic[0] : periodic[1]; }
  SLACKWATER_INLINE int tiles_across() const { return (columns + tile_columns - 1) / tile_columns; }
  int tiles_up() const { return (rows + tile_rows - 1) / tile_rows; }
  int tiles() const { return tiles_across() * tiles_up(); }

  // The host counts cells from the north row.
  int column_of(std::int64_t cell) const { return static_cast<int>(cell % columns); }
  int row_of(std::int64_t cell) const { return rows - 1 - static_cast<int>(cell / columns); }
  std::int64_t index_of(std::int64_t cell) const { return at(column_of(cell), row_of(cell)); }
  int tile_of(std::int64_t cell) const {
    return row_of(cell) / tile_rows * tiles_across() + column_of(cell) / tile_columns;
  }
  std::int64_t cell_at(std::int64_t index) const {
    const std::int64_t row = index / pitch - halo;
    return row < 0 ? 0 : (rows - 1 - row) * columns + index % pitch - margin;
  }
};

// One array of a plane, or of a tile's scratch memory. A `Real` takes neighbours along x.
struct Field {
  double* values;

  template <class Real>
  SLACKWATER_INLINE Real at(std::int64_t index) const {
    Real value;
    read_unaligned(value, values[index]);
    return value;
  }
  template <class Real>
  SLACKWATER_INLINE void set(std::int64_t index, Real value) const {
    write_unaligned(value, values[index]);
  }
  SLACKWATER_INLINE double& operator[](std::int64_t index) const { return values[index]; }
};

}  // namespace slackwater::plane
