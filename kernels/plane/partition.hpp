// Cuts a grid into one block for each rank. No Kokkos type shows here.
#pragma once

#include <vector>

#include "kernels/base/block.hpp"

namespace slackwater::plane {

// The cells of the domain in each unit of a grid. A unit is a few whole tiles, and no cut goes through one.
class Census {
 public:
  Census(int columns, int rows, int ranks);

  // One cell that is inside the domain.
  void count(int column, int row) {
    ++counts[std::size_t{1} * ((rows_ - 1 - row) / unit_rows_) * across_ + column / unit_columns_];
  }
  // As if all cells were.
  void count_all();

  // By rank, with about equal counts. With fewer units than ranks, the last blocks are empty.
  std::vector<Block> blocks() const;

  std::vector<std::int64_t> counts;  // for ranks to add up

 private:
  void bisect(const Block& units, int ranks, std::vector<Block>& blocks) const;
  Block cells_of(const Block& units) const;

  int columns_, rows_, ranks_;
  int unit_columns_, unit_rows_;
  int across_ = 0, up_ = 0;  // in units, which start at the south-west as tiles do
};

}  // namespace slackwater::plane
