// The slopes of an end cell, which has neighbours on one side only.
#pragma once

#include "kernels/second_order/flux.hpp"

namespace slackwater {

// The three cells nearest an end, counted inwards, with velocity positive into the channel.
struct EndCells {
  Flow<double> cell[3];

  // `sample(cell)` gives a cell's flow along x. A line of one or two cells repeats its last.
  template <class Sample>
  SLACKWATER_INLINE EndCells(int side, std::int64_t cells, const Sample& sample) {
    for (int i = 0; i < 3; ++i) {
      const std::int64_t inwards = i < cells ? i : cells - 1;
      cell[i] = sample(side == west ? inwards : cells - 1 - inwards);
      if (side == east) cell[i].velocity = -cell[i].velocity;
    }
  }

  SLACKWATER_INLINE Flow<double> inner_slope() const {
    return limited(difference(cell[0], cell[1]), difference(cell[1], cell[2]));
  }

  // Borrowing the neighbour's slope keeps second order, but is stable only in water of similar depth.
  SLACKWATER_INLINE Flow<double> extrapolated_slope() const {
    const double least = min(min(cell[0].depth, cell[1].depth), cell[2].depth);
    const double most = max(max(cell[0].depth, cell[1].depth), cell[2].depth);
    return least > 0.5 * most ? inner_slope() : Flow<double>{0, 0, 0};
  }

  SLACKWATER_INLINE Flow<double> mirrored_slope() const {
    return {0, 0, limited(2 * cell[0].velocity, cell[1].velocity - cell[0].velocity)};
  }

  // Zero gradient means a level surface in a lake, and one parallel to the bed in a river. The
  // square keeps a ripple on a lake from tilting the end cell, which would drain or flood it.
  SLACKWATER_INLINE Flow<double> open_slope() const {
    const Flow<double> step = difference(cell[0], cell[1]);
    const double bed_slope = step.level - step.depth;
    const double level_slope = inner_slope().level;
    if (level_slope * bed_slope <= 0 || cell[1].depth <= dry_depth) return {0, 0, 0};
    const double ratio = level_slope / bed_slope;
    return {0, bed_slope * min(1.0, 2 * ratio * ratio), 0};
  }
};

}  // namespace slackwater
