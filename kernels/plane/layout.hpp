// How one rank's cells of a plane lie in memory: row by row from the south, inside a margin, and in tiles.
#pragma once

#include "kernels/base/block.hpp"
#include "kernels/base/pack.hpp"

namespace slackwater::plane {

// The unit in which dry land is left out, sums are taken, and ranks share a grid. A GPU's is one team's work.
constexpr int tile_columns = 16;
constexpr int tile_rows = SLACKWATER_GPU ? 8 : 16;
// The cells of other ranks, or from across a periodic side, that are kept around a rank's own.
// The open rim of the nearest one is solved here too, from three cells in a row.
constexpr int halo = 3;

constexpr int divided_up(int count, int unit) { return (count + unit - 1) / unit; }
constexpr int round_up(int count, int unit) { return divided_up(count, unit) * unit; }

// A cell's index is also that of its west face and of its south face.
struct Layout {
  static constexpr int margin = 8;  // columns: a cache line, and the widest vector

  int first_column = 0, first_row = 0;  // in the whole grid, from its south-west cell
  int columns = 0, rows = 0;
  int pitch = 0;
  std::int64_t size = 0;  // of one array

  Layout() = default;
  // Rows and arrays take an odd number of cache lines, so that they do not compete for the same sets.
  explicit Layout(const Block& area)
      : first_column(area.column),
        first_row(area.row),
        columns(area.columns),
        rows(area.rows),
        pitch((round_up(columns, margin) + 2 * margin) | margin),
        size((std::int64_t{pitch} * (rows + 2 * halo)) | margin) {}

  SLACKWATER_INLINE std::int64_t at(std::int64_t column, std::int64_t row) const {
    return (row + halo) * pitch + (column + margin);
  }
  // By its place in the whole grid.
  SLACKWATER_INLINE std::int64_t at_place(std::int64_t column, std::int64_t row) const {
    return at(column - first_column, row - first_row);
  }
  int column_at(std::int64_t index) const { return static_cast<int>(index % pitch) - margin; }
  int row_at(std::int64_t index) const { return static_cast<int>(index / pitch) - halo; }
  SLACKWATER_INLINE int step(int axis) const { return axis == 0 ? 1 : pitch; }
  SLACKWATER_INLINE int extent(int axis) const { return axis == 0 ? columns : rows; }

  // The tiles, as the cells of a smaller grid. A tile's number is its index there.
  Layout of_tiles() const {
    return Layout({first_column / tile_columns, first_row / tile_rows, divided_up(columns, tile_columns),
                   divided_up(rows, tile_rows)});
  }
  int tiles() const { return divided_up(columns, tile_columns) * divided_up(rows, tile_rows); }
};

// One array of a plane. A `Real` takes neighbours along x, in double precision whatever the array's.
template <class Value>
struct FieldOf {
  Value* values;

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
  // Asks a CPU's cache for a value that a later row will need.
  SLACKWATER_INLINE void foresee([[maybe_unused]] std::int64_t index) const {
#if !SLACKWATER_GPU
    __builtin_prefetch(values + index);
#endif
  }
  SLACKWATER_INLINE Value& operator[](std::int64_t index) const { return values[index]; }
};

using Field = FieldOf<double>;
using SingleField = FieldOf<float>;

}  // namespace slackwater::plane
