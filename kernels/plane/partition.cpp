// Recursive bisection: each cut divides the ranks in two, and the domain's cells in the same proportion.
#include "kernels/plane/partition.hpp"

#include <numeric>
#include <tuple>

#include "kernels/plane/layout.hpp"

namespace slackwater::plane {

Census::Census(int columns, int rows, int ranks)
    : columns_(columns), rows_(rows), ranks_(ranks), unit_columns_(tile_columns), unit_rows_(tile_rows) {
  // So many balance the ranks to about 1%. Larger units let them share more levels of the multigrid.
  constexpr std::int64_t units_a_rank = 2048;
  while (true) {
    across_ = (columns + unit_columns_ - 1) / unit_columns_;
    up_ = (rows + unit_rows_ - 1) / unit_rows_;
    if (std::int64_t{across_} * up_ < 2 * units_a_rank * ranks) break;
    (unit_rows_ < unit_columns_ ? unit_rows_ : unit_columns_) *= 2;
  }
  counts.resize(std::size_t{1} * across_ * up_);
}

Block Census::cells_of(const Block& units) const {
  const Block cells{units.column * unit_columns_, rows_ - units.end_row() * unit_rows_,
                    units.columns * unit_columns_, units.rows * unit_rows_};
  return cells.within({0, 0, columns_, rows_});
}

void Census::count_all() {
  for (int unit = 0; unit < across_ * up_; ++unit)
    counts[unit] = cells_of({unit % across_, unit / across_, 1, 1}).cells();
}

std::vector<Block> Census::blocks() const {
  std::vector<Block> blocks;
  bisect({0, 0, across_, up_}, ranks_, blocks);
  std::stable_partition(blocks.begin(), blocks.end(), [](const Block& block) { return block.cells() > 0; });
  return blocks;
}

void Census::bisect(const Block& units, int ranks, std::vector<Block>& blocks) const {
  if (ranks == 1 || units.cells() == 1) {
    blocks.push_back(cells_of(units));
    blocks.resize(blocks.size() + ranks - 1);
    return;
  }
  std::vector<std::int64_t> sums[2] = {std::vector<std::int64_t>(units.columns),
                                       std::vector<std::int64_t>(units.rows)};
  for (int y = 0; y < units.rows; ++y) {
    for (int x = 0; x < units.columns; ++x) {
      const std::int64_t count = counts[std::size_t{1} * (units.row + y) * across_ + units.column + x];
      sums[0][x] += count;
      sums[1][y] += count;
    }
  }
  // A cut costs the work of its busiest rank, and its own length for the halo. Of equal ones, take the most
  // central.
  constexpr double cost_of_halo = 4;
  const Block cells = cells_of(units);
  std::tuple<double, double, int, int, int> best{HUGE_VAL, 0, 0, 0, 0};
  for (int axis = 0; axis < 2; ++axis) {
    std::partial_sum(sums[axis].begin(), sums[axis].end(), sums[axis].begin());
    const int extent = static_cast<int>(sums[axis].size());
    for (const int first_ranks : {ranks / 2, ranks - ranks / 2}) {
      for (int cut = 1; cut < extent; ++cut) {
        const auto before = static_cast<double>(sums[axis][cut - 1]);
        const double after = static_cast<double>(sums[axis].back()) - before;
        const double cost = ranks * std::max(before / first_ranks, after / (ranks - first_ranks)) +
                            cost_of_halo * std::sqrt(ranks) * (axis == 0 ? cells.rows : cells.columns);
        best = std::min(best, {cost, std::abs(1.0 * cut / extent - 0.5), axis, cut, first_ranks});
      }
    }
  }
  const auto [cost, offset, axis, cut, first_ranks] = best;
  Block first = units;
  Block second = units;
  (axis == 0 ? first.columns : first.rows) = cut;
  (axis == 0 ? second.column : second.row) += cut;
  (axis == 0 ? second.columns : second.rows) -= cut;
  bisect(first, first_ranks, blocks);
  bisect(second, ranks - first_ranks, blocks);
}

}  // namespace slackwater::plane
