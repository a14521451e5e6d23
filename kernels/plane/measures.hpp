// Sums and maxima over a swath, whose bits do not depend on how tiles are joined into swaths.
#pragma once

#include "kernels/base/extreme.hpp"
#include "kernels/base/orderless_sum.hpp"
#include "kernels/plane/swath.hpp"

namespace slackwater::plane {

SLACKWATER_INLINE double greatest_lane(Real values) {
  double greatest = lane(values, 0);
  for (int i = 1; i < lanes; ++i) greatest = max(greatest, lane(values, i));
  return greatest;
}

// Of equal values, the first cell's.
SLACKWATER_INLINE void keep_peak(Extreme& into, const Extreme& other) {
  if (other.value > into.value || (other.value == into.value && other.cell < into.cell)) into = other;
}

// The greatest value in each lane, and where it first was.
class Greatest {
 public:
  SLACKWATER_INLINE void see(Real value, std::int64_t at) {
    at_ = select(value > value_, Real(static_cast<double>(at)), at_);
    value_ = max(value, value_);
  }
  SLACKWATER_INLINE Extreme extreme() const {
    Extreme best;
    for (int i = 0; i < lanes; ++i)
      keep_peak(best, {lane(value_, i), static_cast<std::int64_t>(lane(at_, i)) + i});
    return best;
  }

 private:
  Real value_ = 0.0;
  Real at_ = 0.0;
};

// Each tile adds up its own cells, in an order of its own. The tiles' sums may then come in any order.
template <int count>
class TileSums {
 public:
  static constexpr std::size_t scratch_bytes = swath_team * sizeof(Sums<count>);

  SLACKWATER_INLINE TileSums() {
    for (auto& of_tile : sums_) {
      for (Real& sum : of_tile) sum = 0.0;
    }
  }

  SLACKWATER_INLINE void add(const Spot& spot, int which, Real term) {
    Real& sum = sums_[swath_tiles == 1 ? 0 : static_cast<std::size_t>(spot.column) / tile_columns][which];
    sum = sum + term;
  }

  // All of the crew must call it. Its first thread then has the sums.
  SLACKWATER_INLINE void add_to(const Swath& swath, OrderlessSum* totals, double factor = 1) const {
    for (int tile = 0; tile < swath_tiles && tile * tile_columns < swath.columns; ++tile) {
      Sums<count> own;
      for (int i = 0; i < count * lanes; ++i) own.of[i / lanes] += lane(sums_[tile][i / lanes], i % lanes);
      const Sums<count> all = swath.merged(own);
      for (int i = 0; i < count && swath.rank() == 0; ++i) totals[i] += factor * all.of[i];
    }
  }

 private:
  Real sums_[swath_tiles][count];
};

}  // namespace slackwater::plane
