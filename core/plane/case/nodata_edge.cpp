// The faces where the domain meets NODATA, across the borders of blocks and periodic sides too.
#include <algorithm>
#include <tuple>

#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

constexpr std::array<std::array<int, 2>, 4> steps_out{
    {{-1, 0}, {1, 0}, {0, 1}, {0, -1}}};  // in column and row

// The column or row just past one side of a block. Empty past a side of the grid that is not periodic.
Block line_beyond(Block block, int side, const Setup& setup) {
  const int axis = side / 2;
  int& first = axis == 0 ? block.column : block.row;
  int& count = axis == 0 ? block.columns : block.rows;
  const int extent = axis == 0 ? setup.columns : setup.rows;
  first += steps_out[side][axis] < 0 ? -1 : count;
  count = 1;
  if (setup.periodic[axis]) first = (first + extent) % extent;
  return block.within({0, 0, setup.columns, setup.rows});
}

}  // namespace

std::vector<Face> faces_on_nodata(const Setup& setup, const Array& bed) {
  const Spread spread(setup);
  const Block& own = spread.own();
  std::vector<Face> faces;
  for (const int side : {west, east, south, north}) {
    const Array beyond =
        spread.fetch(bed, [&](int rank) { return line_beyond(spread.block_of(rank), side, setup); });
    const auto is_nodata = [&](int column, int row) {
      if (own.holds(column, row)) return std::isnan(bed[own.index_of(column, row)]);
      return !beyond.empty() && std::isnan(beyond[side < south ? row - own.row : column - own.column]);
    };
    for (int row = own.row; row < own.end_row(); ++row) {
      for (int column = own.column; column < own.end_column(); ++column) {
        if (!is_nodata(column, row) && is_nodata(column + steps_out[side][0], row + steps_out[side][1]))
          faces.push_back({spread.whole().index_of(column, row), side});
      }
    }
  }
  faces = spread.concatenated(faces);
  std::sort(faces.begin(), faces.end(),
            [](const Face& a, const Face& b) { return std::tie(a.cell, a.side) < std::tie(b.cell, b.side); });
  return faces;
}

}  // namespace slackwater::plane
