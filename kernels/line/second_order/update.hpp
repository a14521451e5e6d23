// The end of a stage: apply the fluxes without overdrawing any cell, and survey the result.
#pragma once

#include "kernels/line/march.hpp"
#include "kernels/line/reduction.hpp"
#include "kernels/line/second_order/stage.hpp"
#include "kernels/physics/cell_update.hpp"
#include "kernels/physics/outflow_limiter.hpp"

namespace slackwater {

// The discharge after the impulse, for a new depth.
template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE Real advanced_discharge(const Strip<Real>& strip, Row row, Real depth) {
  Real change = strip.load_own(implicit ? work::solved_impulse : work::impulse, row);
  if (!implicit && strip.batch.drag != Drag::none) {
    const MomentumRow<Real> momentum{change, strip.load_own(work::coupling, row),
                                     strip.load_own(work::stiffness, row)};
    change = momentum.solve(strip.load_own(field::depth(buffer_at(stage, strip.input)), row), depth);
  }
  return strip.load_own(field::discharge(buffer_at(stage, strip.input)), row) + change;
}

// A drying cell is often asked for more than it holds, and so is an end cell by its boundary.
// Any other that lacks much shows a step that is too long.
template <class Real>
SLACKWATER_INLINE void note_shortfall(const Strip<Real>& strip, Reduction<Real>& found, Row row,
                                      Real shortfall) {
  if (strip.input.deepest <= dry_depth) return;
  if (strip.may_touch_end(row))
    shortfall = select(strip.is_end_cell(west, row) || strip.is_end_cell(east, row), 0.0, shortfall);
  found.overdraw.see(shortfall * (1 / threshold::most_shortfall / strip.input.deepest), row);
}

// What a cell holds after the fluxes of a stage, and what it and its neighbours held before.
template <class Real>
struct Holdings {
  Real after, rise;  // before the sources, which then add `rise`
  Real behind, before, ahead;
};

// Water is counted in the array `Cells::storage`: as a depth in a unit width, and as an area in a reach.
template <class Cells, Stage stage, bool implicit, class Real>
class Updater {
 public:
  SLACKWATER_INLINE explicit Updater(const Strip<Real>& strip)
      : strip_(strip), cells_(strip), sourced_(strip.batch.source_spans.extent(0) > 0) {}

  SLACKWATER_INLINE void run() {
    asked_flux_ = strip_.load(flux_field, -1);
    march(
        strip_, -1, strip_.rows, [&](Row row) SLACKWATER_STAGE { return budget(row); },
        trailing([&](Row row, const Budget<Real>& ahead) SLACKWATER_STAGE { return advance(row, ahead); }),
        [&](Row row, const Water& cell) SLACKWATER_STAGE {
          if (last && row.index >= 0) cells_.survey(found_, row, cell);
        });
    found_.east_flux = west_flux_;
    if (last) found_.submit(strip_);
  }

 private:
  using Water = typename Cells::Water;
  static constexpr bool last = stage == Stage::corrector;
  static constexpr ArrayId flux_field = implicit ? work::solved_flux : work::mass_flux;

  SLACKWATER_INLINE Budget<Real> budget(Row row) {
    Budget<Real> cell{strip_.load(Cells::storage(strip_.old_buffer()), row), asked_flux_, 0.0, 1.0};
    asked_flux_ = strip_.load(flux_field, row + 1);
    if (sourced_) cell.rise = cells_.source(row);
    const Demand<Real> demand(cell, asked_flux_, strip_.ratio, sourced_);
    if (SLACKWATER_RARELY(any(demand.asked > demand.held))) {
      cell.share = demand.share();
      if (last && strip_.has_row(row))
        note_shortfall(strip_, found_, row, cells_.depth_holding(row, demand.outflow - demand.held));
    }
    return cell;
  }

  SLACKWATER_INLINE Water advance(Row row, Budget<Real> ahead) {
    // Beyond an end there is water enough, as deep as in the end cell.
    if (strip_.may_touch_end(row + 1)) {
      const auto entering = strip_.is_end_face(west, row + 1);
      const auto leaving = strip_.is_end_face(east, row + 1);
      here_.share = select(entering, 1.0, here_.share);
      here_.depth = select(entering, ahead.depth, here_.depth);
      ahead.share = select(leaving, 1.0, ahead.share);
      ahead.depth = select(leaving, here_.depth, ahead.depth);
    }
    const Real east_flux = granted_flux(here_, ahead);
    Water cell{};
    if (row.index >= 0) {
      Holdings<Real> held{depth_after_fluxes(here_.depth, west_flux_, east_flux, strip_.ratio), 0.0,
                          depth_behind_, here_.depth, ahead.depth};
      if (sourced_) {
        held.rise = here_.granted_rise();
        found_.source_rise = found_.source_rise + select(strip_.owns(row), held.rise, 0.0);
      }
      cell = cells_.renew(found_, row, held, here_.rise, sourced_);
    } else {
      found_.west_flux = east_flux;
    }
    depth_behind_ = here_.depth;
    here_ = ahead;
    west_flux_ = east_flux;
    return cell;
  }

  const Strip<Real>& strip_;
  const Cells cells_;
  const bool sourced_;
  Reduction<Real> found_;
  Real asked_flux_ = 0.0;
  Budget<Real> here_{};
  Real depth_behind_ = 0.0;
  Real west_flux_ = 0.0;
};

}  // namespace slackwater
