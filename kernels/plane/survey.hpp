// What a tile contributes to the output of a step.
#pragma once

#include "kernels/physics/wave_speeds.hpp"
#include "kernels/plane/activity.hpp"
#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

struct TileFindings {
  Findings findings;
  std::uint8_t reach = 0;
};

SLACKWATER_INLINE void merge(TileFindings& into, const TileFindings& other) {
  merge(into.findings, other.findings);
  into.reach |= other.reach;
}

class Survey {
 public:
  static constexpr int gap_array = 0;  // in scratch
  static constexpr std::size_t scratch = scratch_for<TileFindings>(1);

  Greatest overdraw, error;

  SLACKWATER_INLINE void see_water(const Tile& tile, const Spot& spot, Real depth, const Real (&discharge)[2],
                                   double root_gravity) {
    const auto speeds = WaveSpeeds<Real>::on_plane(depth, discharge[0], discharge[1], root_gravity);
    wave_.see(speeds.wave, spot.at);
    flow_.see(speeds.flow, spot.at);
    deepest_ = max(deepest_, depth);
    strongest_ = max(strongest_, max(abs(discharge[0]), abs(discharge[1])));
    const Real dry = select(depth > moving_depth, Real(0.0), Real(infinity));
    const Real column = lane_numbers() + static_cast<double>(spot.column);
    nearest_[west] = min(nearest_[west], dry + column);
    nearest_[east] = min(nearest_[east], dry + (static_cast<double>(tile.columns - 1) - column));
    nearest_[south] = min(nearest_[south], dry + static_cast<double>(spot.row));
    nearest_[north] = min(nearest_[north], dry + static_cast<double>(tile.rows - 1 - spot.row));
  }

  // Those sources that take water out all get the same share of what they ask.
  SLACKWATER_INLINE void see_supply(const Supply<Real>& asked, Real unmet) {
    const Real taken = -(min(asked.rain, 0.0) + min(asked.inflow, 0.0) + asked.infiltration);
    const Real share = 1.0 - unmet / max(taken, tiny);
    granted_.rain = granted_.rain + asked.rain * select(asked.rain < 0.0, share, 1.0);
    granted_.inflow = granted_.inflow + asked.inflow * select(asked.inflow < 0.0, share, 1.0);
    granted_.infiltration = granted_.infiltration + asked.infiltration * share;
  }

  // The error is the mean gap between the stages in a block, so that one cell at a shore does not set the
  // step.
  SLACKWATER_INLINE void average_gaps(const Tile& tile) {
    constexpr int side = threshold::error_block;
    static_assert(tile_columns % side == 0 && tile_rows % side == 0);
    tile.barrier();
    const Box blocks{0, 0, (tile.columns + side - 1) / side, (tile.rows + side - 1) / side};
    tile.each_place(blocks, [&](int x, int y) SLACKWATER_STAGE {
      double gap = 0;
      double count = 0;
      for (int row = side * y; row < side * (y + 1) && row < tile.rows; ++row) {
        for (int column = side * x; column < side * (x + 1) && column < tile.columns; ++column) {
          gap += tile.scratch(gap_array)[tile.spot(column, row).local];
          ++count;
        }
      }
      merge(block_error_, {abs(gap) / count, tile.spot(side * x, side * y).at});
    });
  }

  SLACKWATER_INLINE void submit(const Tile& tile, const Report& report, double cell_area) const {
    TileFindings part{{wave_.extreme(), flow_.extreme(), overdraw.extreme(), error.extreme(),
                       greatest_lane(deepest_), greatest_lane(strongest_)}};
    merge(part.findings.error, block_error_);
    part.findings.gained[gain::rain] = sum_of_lanes(granted_.rain) * cell_area;
    part.findings.gained[gain::inflow] = sum_of_lanes(granted_.inflow) * cell_area;
    part.findings.gained[gain::infiltration] = sum_of_lanes(granted_.infiltration) * cell_area;
    for (int side = west; side <= north; ++side)
      part.reach |= reach::towards(side, -greatest_lane(-nearest_[side]));
    if (!tile.gather(part)) return;
    report.by_item[tile.item] = part.findings;
    report.reach[tile.number] = part.reach;
  }

 private:
  Greatest wave_, flow_;
  Extreme block_error_;
  Real deepest_ = 0.0, strongest_ = 0.0;
  Real nearest_[4] = {infinity, infinity, infinity, infinity};  // water to each side, in cells
  Supply<Real> granted_;
};

}  // namespace slackwater::plane
