// A grid whose fields are spread over ranks, as its reader sees it.
//
// A field holds this rank's block. A `cell` has its number in the whole grid, and an `index` that in the
// field.
#pragma once

#include <optional>

#include "core/input/digest.hpp"
#include "core/input/interval.hpp"
#include "core/run/agreement.hpp"
#include "kernels/plane/setup.hpp"

namespace slackwater::plane {

class Spread {
 public:
  // With each of the setup's cells cut into `factor` by `factor`.
  explicit Spread(const Setup& setup, int factor = 1);

  const Block& whole() const { return whole_; }
  const Block& own() const { return own_; }
  int ranks() const { return peers_.size(); }
  Block block_of(int rank) const;

  std::int64_t cell_at(std::int64_t index) const {
    return (own_.row + index / own_.columns) * whole_.columns + own_.column + index % own_.columns;
  }
  // None for another rank's cell.
  std::optional<std::int64_t> index_of(std::int64_t cell) const;
  // Calls `visit(index)` for this rank's cells from `first` to before `end`.
  template <class Visit>
  void for_each_own(std::int64_t first, std::int64_t end, const Visit& visit) const {
    for (std::int64_t row = std::max<std::int64_t>(first / whole_.columns, own_.row); row < own_.end_row();
         ++row) {
      const std::int64_t start = row * whole_.columns + own_.column;
      if (start >= end) break;
      const std::int64_t shift = (row - own_.row) * own_.columns - start;
      for (std::int64_t cell = std::max(first, start); cell < std::min(end, start + own_.columns); ++cell)
        visit(cell + shift);
    }
  }

  // All ranks make the calls below together. Each starts with a roll call.

  void roll_call() const { slackwater::roll_call(peers_); }
  template <auto how, class T>
  T reduced(T value) const {
    roll_call();
    peers_.reduce<how>(&value);
    return value;
  }
  template <class T>
  std::vector<T> concatenated(const std::vector<T>& own) const {
    roll_call();
    return peers_.concatenated(own);
  }
  bool any(bool holds) const { return reduced<keep_greater<bool>>(holds); }
  std::int64_t total(std::int64_t count) const { return reduced<add_up<std::int64_t>>(count); }
  // Never -0, which is equal to 0 and so would win by the order alone.
  double greatest(double value) const { return reduced<keep_greater<double>>(value + 0.0); }
  Interval hull(Interval range) const { return {0.0 - greatest(-range.low), greatest(range.high)}; }
  // Of the values that are not NaN. Without any, low is above high.
  Interval range_of(const std::vector<double>& field) const;

  // NaN for a negative cell, and otherwise 0 if the field is absent.
  std::vector<double> values_at(const std::vector<double>& field,
                                const std::vector<std::int64_t>& cells) const;
  // Each rank gets the part of the field that it wants, which lies within the grid.
  std::vector<double> fetch(const std::vector<double>& field,
                            const std::function<Block(int rank)>& wanted) const;
  // Adds the whole field row by row, as one rank would. It passes through the first rank in strips.
  void add_to(Digest& digest, const std::vector<double>& field) const;

 private:
  const Peers& peers_;
  const std::vector<Block>& blocks_;
  int factor_;
  Block whole_, own_;
};

inline Block refined(const Block& block, int factor) {
  return {block.column * factor, block.row * factor, block.columns * factor, block.rows * factor};
}

// Copies the cells that two blocks share, between their values.
void copy_shared_cells(const Block& from, const double* source, const Block& to, double* target);

}  // namespace slackwater::plane
