// Takes the tally of one swath, as the corrector finishes its cells.
#pragma once

#include "kernels/physics/wave_speeds.hpp"
#include "kernels/plane/basin.hpp"
#include "kernels/plane/rounds.hpp"
#include "kernels/plane/tally.hpp"

namespace slackwater::plane {

class Survey {
 public:
  // Between the depths of the two stages.
  using Gaps = Sheets<double, 0, 0, tile_rows>;
  static constexpr std::size_t merging_bytes = swath_team * sizeof(Peaks);

  Greatest overdraw, error;

  SLACKWATER_INLINE void see_water(const Buffer& water, std::int64_t at, double root_gravity) {
    const Real depth = water.depth().at<Real>(at);
    if (!any(depth > 0.0)) return;
    const Real along_x = water.discharge(0).at<Real>(at);
    const Real along_y = water.discharge(1).at<Real>(at);
    const auto speeds = WaveSpeeds<Real>::on_plane(depth, along_x, along_y, root_gravity);
    wave_.see(speeds.wave, at);
    flow_.see(speeds.flow, at);
    deepest_ = max(depth, deepest_);
    strongest_ = max(max(abs(along_x), abs(along_y)), strongest_);
  }

  // Those sources that take water out all get the same share of what they ask.
  SLACKWATER_INLINE void see_supply(const Spot& spot, const Supply<Real>& asked, Real unmet) {
    const Real taken = -(min(asked.rain, 0.0) + min(asked.inflow, 0.0) + asked.infiltration);
    const Real share = 1.0 - unmet / max(taken, tiny);
    granted_.add(spot, 0, asked.rain * select(asked.rain < 0.0, share, 1.0));
    granted_.add(spot, gain::inflow - gain::rain, asked.inflow * select(asked.inflow < 0.0, share, 1.0));
    granted_.add(spot, gain::infiltration - gain::rain, asked.infiltration * share);
  }

  // The error is the mean gap between the stages in a block, so that one cell at a shore does not set the
  // step.
  SLACKWATER_INLINE void average_gaps(const Swath& swath, const Gaps& gaps) {
    constexpr int side = threshold::error_block;
    static_assert(tile_columns % side == 0 && tile_rows % side == 0);
    const int across = divided_up(swath.columns, side);
    const int blocks = across * divided_up(swath.rows, side);
    for (std::int64_t block = swath.rank(); block < blocks; block += swath_team) {
      const Spot first = swath.spot(side * (block % across), side * (block / across));
      const std::int64_t columns = swath.columns - first.column < side ? swath.columns - first.column : side;
      const std::int64_t rows = swath.rows - first.row < side ? swath.rows - first.row : side;
      double gap = 0;
      for (int row = 0; row < rows; ++row) {
        double of_row = 0;
        for (int column = 0; column < side; ++column)
          of_row += column < columns ? gaps[0][Gaps::at(first, column, row)] : 0;
        gap += of_row;
      }
      keep_peak(block_error_, {abs(gap) / static_cast<double>(columns * rows), first.at});
    }
  }

  SLACKWATER_INLINE void submit(const Swath& swath, const Basin& basin, Tally& tally) const {
    Peaks own{wave_.extreme(), flow_.extreme(),         overdraw.extreme(),
              error.extreme(), greatest_lane(deepest_), greatest_lane(strongest_)};
    keep_peak(own.error, block_error_);
    const Peaks peaks = swath.merged(own);
    if (swath.rank() == 0) tally = {peaks, {}};
    if (basin.sourced())
      granted_.add_to(swath, tally.gained + gain::rain, basin.cell_width * basin.cell_width);
  }

 private:
  Greatest wave_, flow_;
  Extreme block_error_;
  Real deepest_ = 0.0, strongest_ = 0.0;
  TileSums<gain::count - gain::rain> granted_;
};

}  // namespace slackwater::plane
