// The end of a stage: apply the fluxes without overdrawing any cell, and survey the result.
#pragma once

#include "kernels/grid/tally.hpp"
#include "kernels/second_order/friction.hpp"
#include "kernels/second_order/stage.hpp"

namespace slackwater {

// A cell gives no more than it holds: this share of its outflows and withdrawals.
template <class Real>
SLACKWATER_INLINE Real affordable_share(Real held, Real asked) {
  if (!SLACKWATER_RARELY(any(asked > held))) return 1.0;
  return select(asked > held, held / max(asked, tiny), 1.0);
}

// Where depths differ widely, q and h come from different neighbours and q/h can be anything.
// The exact solution keeps u - 2c and u + 2c within the range of the water around, apart from
// what the slope adds; friction in turn caps what a slope can sustain.
template <class Real>
SLACKWATER_INLINE Real plausible_discharge(const Strip<Real>& strip, int row, Real depth, Real discharge) {
  const double g = strip.gravity;
  const Real own_depth = strip.load(field::depth + strip.old_buffer(), row);
  const Real own_level = own_depth + strip.load(field::bed, row);
  const Real own_velocity = velocity_of(own_depth, strip.load(field::discharge + strip.old_buffer(), row));
  Real slowest = own_velocity - 2.0 * sqrt(g * own_depth);
  Real fastest = own_velocity + 2.0 * sqrt(g * own_depth);
  Real present = abs(own_velocity);
  Real drop = 0.0;
  for (int side = west; side <= east; ++side) {
    const int beside = row + 2 * side - 1;
    const Real h = strip.load(field::depth + strip.old_buffer(), beside);
    Real u = velocity_of(h, strip.load(field::discharge + strip.old_buffer(), beside));
    Real c = sqrt(g * h);
    Real level = h + strip.load(field::bed, beside);
    if (strip.may_touch_end(row)) {
      const auto at_end = strip.is_end_cell(side, row);
      u = select(at_end, end_face(strip, side).velocity, u);
      c = select(at_end, end_face(strip, side).celerity, c);
      level = select(at_end, own_level, level);
    }
    slowest = min(slowest, u - 2.0 * c);
    fastest = max(fastest, u + 2.0 * c);
    present = max(present, abs(u));
    // A dry bank above the water pushes nothing.
    drop = max(drop, select(c > 0.0, abs(level - own_level), own_level - level));
  }
  // In one step the water falls past one cell at most.
  const Real gain = min(strip.ratio * g * drop, sqrt(2.0 * g * drop));
  Real bounded = clamp(discharge, depth * (slowest - gain), depth * (fastest + gain));
  if (strip.batch.drag != Drag::none) {
    const Real drag = resistance(strip.batch.drag, strip.load_own(field::drag, row), depth);
    const Real sustained = sqrt(g * depth * drop / max(strip.batch.cell_width * drag, tiny));
    const Real most = max(sustained, depth * present);
    bounded = clamp(bounded, -most, most);
  }
  return bounded;
}

template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE Real advanced_discharge(const Strip<Real>& strip, int row) {
  Real change = strip.load_own(implicit ? field::solved_impulse : field::impulse, row);
  if (!implicit && strip.batch.drag != Drag::none)
    change = change / (1.0 + strip.load_own(field::stiffness, row));
  return strip.load_own(field::discharge + buffer_at(stage, strip.plan), row) + change;
}

template <class Real>
SLACKWATER_INLINE void survey(const Strip<Real>& strip, Tally<Real>& tally, int row, Real depth,
                              Real discharge) {
  const Real root = inverse_sqrt(max(depth, dry_depth));
  const Real speed = abs(discharge) * (root * root);
  tally.flow.see(speed, row);
  tally.wave.see(multiply_add(depth * root, Real(sqrt(strip.gravity)), speed), row);
  tally.deepest = max(tally.deepest, depth);
  if (strip.may_touch_end(row)) {
    for (int side = west; side <= east; ++side) {
      const EndFace& end = end_face(strip, side);
      const auto at_end = strip.is_end_cell(side, row);
      tally.flow.see(select(at_end, abs(end.velocity), Real(0.0)), row);
      tally.wave.see(select(at_end, abs(end.velocity) + end.celerity, Real(0.0)), row);
    }
  }
}

template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE void update(const Strip<Real>& strip) {
  constexpr int flux_field = implicit ? field::solved_flux : field::mass_flux;
  const double ratio = strip.ratio;
  const bool sourced = strip.batch.source_spans.extent(0) > 0;
  // A drying cell is often asked for more than it holds. Lacking a tenth of the greatest depth, it
  // shows a step that is too long.
  const double per_shortfall = strip.plan.deepest > dry_depth ? 10 / strip.plan.deepest : 0;
  Tally<Real> tally;
  Real depth_behind = 0.0;
  Real depth_here = 0.0;
  Real rise_here = 0.0;
  Real share_here = 1.0;
  Real shortfall_here = 0.0;
  Real west_flux = 0.0;
  Real asked_flux = strip.load(flux_field, -1);
  // Each pass finds the share of cell `row + 1`, and with it the east flux and new state of cell `row`.
  for (int row = -2; row < strip.rows; ++row) {
    Real depth_ahead = strip.load(field::depth + strip.old_buffer(), row + 1);
    const Real next_flux = strip.load(flux_field, row + 2);
    const Real rise_ahead = sourced ? source_rise(strip, row + 1) : Real(0.0);
    const Real held = depth_ahead + max(rise_ahead, 0.0);
    const Real outflow = ratio * (max(next_flux, 0.0) - min(asked_flux, 0.0));
    Real share_ahead = affordable_share(held, outflow - min(rise_ahead, 0.0));
    Real shortfall_ahead = outflow - held;
    if (strip.may_touch_end(row + 1)) {
      const auto outside = strip.is_end_cell(west, row + 2) || strip.is_end_cell(east, row);
      share_ahead = select(outside, 1.0, share_ahead);
      // An end may ask for water that is not there.
      shortfall_ahead =
          select(strip.is_end_cell(west, row + 1) || strip.is_end_cell(east, row + 1), 0.0, shortfall_ahead);
      depth_ahead = select(outside, depth_here, depth_ahead);
      depth_here = select(strip.is_end_cell(west, row + 1), depth_ahead, depth_here);
    }
    const Real east_flux = asked_flux * select(asked_flux > 0.0, share_here, share_ahead);
    if (row >= 0) {
      const Real rise = select(rise_here < 0.0, rise_here * share_here, rise_here);
      const Real raw_depth = multiply_add(Real(ratio), west_flux - east_flux, depth_here) + rise;
      const Real depth = max(raw_depth, 0.0);
      Real discharge = advanced_discharge<stage, implicit>(strip, row);
      // Water that is taken out takes its momentum along.
      if (sourced) discharge = discharge * select(rise < 0.0, depth / max(depth - rise, tiny), 1.0);
      const Real overdraw = unless_broken(shortfall_here * per_shortfall, raw_depth, discharge, -infinity);
      const auto troubled = 4.0 * min(min(depth_behind, depth_ahead), min(depth_here, depth)) <
                            max(max(depth_behind, depth_ahead), max(depth_here, depth));
      if (SLACKWATER_RARELY(any(troubled))) {
        discharge = select(troubled, plausible_discharge(strip, row, depth, discharge), discharge);
      }
      discharge = select(depth > dry_depth, discharge, 0.0);
      if (stage == Stage::corrector) {
        tally.error.see(abs(depth - strip.load_own(field::depth + strip.new_buffer(), row)), row);
        tally.overdraw.see(overdraw, row);
        if (sourced) tally.source_rise = tally.source_rise + select(strip.owns(row), rise, 0.0);
        survey(strip, tally, row, depth, discharge);
      }
      strip.store(field::depth + strip.new_buffer(), row, depth);
      strip.store(field::discharge + strip.new_buffer(), row, discharge);
    } else {
      tally.west_flux = east_flux;
    }
    depth_behind = depth_here;
    depth_here = depth_ahead;
    rise_here = rise_ahead;
    share_here = share_ahead;
    shortfall_here = shortfall_ahead;
    west_flux = east_flux;
    asked_flux = next_flux;
  }
  tally.east_flux = west_flux;
  if (stage == Stage::corrector) tally.submit(strip);
}

}  // namespace slackwater
