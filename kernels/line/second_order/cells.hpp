// A cell of a unit width at the end of a stage: its new state, and the speeds in it.
#pragma once

#include "kernels/line/second_order/update.hpp"
#include "kernels/physics/friction.hpp"
#include "kernels/physics/shore.hpp"
#include "kernels/physics/wave_speeds.hpp"

namespace slackwater {

// The discharge within the shore bound of the water before the step.
template <class Real>
SLACKWATER_INLINE Real bounded_discharge(const Strip<Real>& strip, Row row, Conserved<Real> cell) {
  const auto water_at = [&](Row at) SLACKWATER_STAGE {
    return ShoreWater<Real>::of(strip.load(field::depth(strip.old_buffer()), at),
                                strip.load(field::discharge(strip.old_buffer()), at),
                                strip.load(field::bed, at), strip.gravity);
  };
  const ShoreWater<Real> own = water_at(row);
  ShoreBound<Real> bound(own);
  for (int side = west; side <= east; ++side) {
    ShoreWater<Real> beside = water_at(row + (2 * side - 1));
    if (strip.may_touch_end(row)) {
      const EndFace& end = end_face(strip, side);
      beside = beside.unless_at_end(strip.is_end_cell(side, row), end.velocity, end.celerity, own.level);
    }
    bound.include(beside);
  }
  cell.discharge = bound.within_invariants(cell, strip.ratio, strip.gravity);
  if (strip.batch.drag == Drag::none) return cell.discharge;
  const Real drag = resistance(strip.batch.drag, strip.load_own(work::drag, row), cell.depth);
  return bound.within_friction(cell, drag, strip.batch.cell_width, strip.gravity);
}

template <Stage stage, bool implicit, class Real>
class UnitCells {
 public:
  using Water = Conserved<Real>;

  SLACKWATER_INLINE explicit UnitCells(const Strip<Real>& strip)
      : strip_(strip), root_gravity_(sqrt(strip.gravity)) {}

  SLACKWATER_INLINE static ArrayId storage(int buffer) { return field::depth(buffer); }
  SLACKWATER_INLINE Real source(Row row) const {
    return source_rise(strip_.batch, strip_.slot, strip_.cell(row));
  }
  SLACKWATER_INLINE Real depth_holding(Row /*row*/, Real water) const { return water; }

  // Stores the new state. Sources asked for `asked_rise`.
  SLACKWATER_INLINE Water renew(Reduction<Real>& found, Row row, const Holdings<Real>& held, Real asked_rise,
                                bool sourced) const {
    constexpr bool last = stage == Stage::corrector;
    Water cell{held.after, advanced_discharge<stage, implicit>(strip_, row, held.after + asked_rise)};
    if (sourced) cell = with_source(cell, held.rise);
    if (strip_.may_be_padding(row)) cell.discharge = select(strip_.owns(row), cell.discharge, 0.0);
    if (last) check_cell(found, row, Real(0.0), cell.depth, cell.discharge, -infinity);
    cell.depth = max(cell.depth, 0.0);
    const NearbyDepths<Real> nearby{held.behind, held.ahead, held.before, cell.depth};
    if (strip_.may_be_padding(row)) cell.depth = select(strip_.owns(row), cell.depth, 0.0);
    Real error = abs(cell.depth - strip_.load_own(field::depth(strip_.new_buffer()), row));
    if (SLACKWATER_RARELY(any(nearby.need_bound()))) {
      cell.discharge = select(nearby.need_bound(), bounded_discharge(strip_, row, cell), cell.discharge);
      error = nearby.counted(error, strip_.input.deepest);
    }
    if (last) found.error.see(error, row);
    cell = at_rest_if_dry(cell);
    strip_.store(field::depth(strip_.new_buffer()), row, cell.depth);
    strip_.store(field::discharge(strip_.new_buffer()), row, cell.discharge);
    return cell;
  }

  SLACKWATER_INLINE void survey(Reduction<Real>& found, Row row, const Water& cell) const {
    const auto speeds = WaveSpeeds<Real>::of(cell, root_gravity_);
    found.flow.see(speeds.flow, row);
    found.wave.see(speeds.wave, row);
    found.deepest = max(found.deepest, cell.depth);
    if (strip_.may_touch_end(row)) {
      for (int side = west; side <= east; ++side) {
        const EndFace& end = end_face(strip_, side);
        const auto at_end = strip_.is_end_cell(side, row);
        found.flow.see(select(at_end, abs(end.velocity), Real(0.0)), row);
        found.wave.see(select(at_end, abs(end.velocity) + end.celerity, Real(0.0)), row);
      }
    }
  }

 private:
  const Strip<Real>& strip_;
  const double root_gravity_;
};

}  // namespace slackwater
