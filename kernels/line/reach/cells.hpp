// A cell of a reach at the end of a stage: its new state, and the speeds in it.
#pragma once

#include "kernels/line/reach/cell.hpp"
#include "kernels/line/second_order/update.hpp"
#include "kernels/physics/reach/dead_water.hpp"
#include "kernels/physics/shore.hpp"
#include "kernels/physics/wave_speeds.hpp"

namespace slackwater {

template <class Section, class Real>
SLACKWATER_OUTLINED Wetted<Real> seldom_wetted(const Section& section, Real depth) {
  return wetted_by(section, depth);
}

template <SectionShape shape, Stage stage, bool implicit, class Real>
class ReachCells {
 public:
  struct Water {
    Real depth, discharge;
    Real gap;  // of area between the two stages, as far as it counts as an error
  };

  SLACKWATER_INLINE explicit ReachCells(const Strip<Real>& strip) : strip_(strip) {}

  SLACKWATER_INLINE static ArrayId storage(int buffer) { return reach::area(buffer); }
  SLACKWATER_INLINE Real source(Row row) const { return strip_.load(reach::source, row); }
  SLACKWATER_INLINE Real depth_holding(Row row, Real area) const {
    return own_section<shape>(strip_, row).depth_holding(max(area, 0.0), 0.0);
  }

  // Stores the new state.
  SLACKWATER_INLINE Water renew(Reduction<Real>& found, Row row, const Holdings<Real>& held,
                                Real /*asked_rise*/, bool sourced) const {
    Real area = max(held.after + held.rise, 0.0);
    if (strip_.may_be_padding(row)) area = select(strip_.owns(row), area, 0.0);
    const Real depth =
        own_section<shape>(strip_, row)
            .depth_holding(area, strip_.load_own(field::depth(buffer_at(stage, strip_.input)), row));
    Water cell{depth, advanced_discharge<stage, implicit>(strip_, row, depth),
               abs(area - strip_.load_own(reach::area(strip_.new_buffer()), row))};
    if (sourced) cell.discharge = with_source<Real>({held.after, cell.discharge}, held.rise).discharge;
    if (strip_.may_be_padding(row)) cell.discharge = select(strip_.owns(row), cell.discharge, 0.0);
    if (stage == Stage::corrector)
      check_cell(found, row, Real(0.0), held.after + held.rise, cell.discharge, -infinity);
    const Real before = strip_.load_own(field::depth(strip_.old_buffer()), row);
    const NearbyDepths<Real> nearby{depth_beside(row, west, before), depth_beside(row, east, before), before,
                                    depth};
    auto needs_bound = nearby.need_bound();
    if (shape == SectionShape::tabulated && strip_.batch.table_shape.has_dead_water) {
      const auto section = own_section<shape>(strip_, row);
      const Wetted<Real> wetted = seldom_wetted(section, depth);
      cell.discharge =
          beside_dead_water(cell.discharge, seldom_wetted(section, before), wetted, strip_.gravity);
      needs_bound = needs_bound || is_mostly_dead(wetted);
    }
    if (SLACKWATER_RARELY(any(needs_bound))) {
      cell.discharge = select(needs_bound, bounded_discharge(row, cell), cell.discharge);
      cell.gap = nearby.counted(cell.gap, strip_.input.deepest);
    }
    cell.discharge = at_rest_if_dry<Real>({depth, cell.discharge}).discharge;
    strip_.store(reach::area(strip_.new_buffer()), row, area);
    strip_.store(field::depth(strip_.new_buffer()), row, depth);
    strip_.store(field::discharge(strip_.new_buffer()), row, cell.discharge);
    return cell;
  }

  // A face's waves can outrun its cells', as where it lies in the channel and they are over their banks.
  SLACKWATER_INLINE void survey(Reduction<Real>& found, Row row, const Water& cell) const {
    const Wetted<Real> wetted = wetted_by(own_section<shape>(strip_, row), cell.depth);
    const auto flow = SectionFlow<Real>::of(wetted, cell.discharge, strip_.gravity);
    auto speeds = WaveSpeeds<Real>::in_reach(flow.velocity, flow.celerity_squared, flow.froude_squared);
    Real at_faces = max(strip_.load_own(reach::face_wave, row), strip_.load_own(reach::face_wave, row + 1));
    if (strip_.may_be_padding(row)) at_faces = select(strip_.owns(row), at_faces, 0.0);
    if (strip_.may_touch_end(row)) {
      for (int side = west; side <= east; ++side)
        speeds.flow =
            max(speeds.flow, select(strip_.is_end_cell(side, row), abs(end(side).velocity), Real(0.0)));
    }
    found.flow.see(speeds.flow, row);
    found.wave.see(max(select(cell.depth > 0.0, speeds.wave, 0.0), at_faces), row);
    found.deepest = max(found.deepest, cell.depth);
    if (strip_.batch.numerics.implicit)
      found.error.see(cell.gap * inverse(max(wetted.top_width, strip_.load_own(reach::widest, row))), row);
  }

 private:
  SLACKWATER_INLINE const ReachFlux<double>& end(int side) const {
    return reach_end(strip_.batch, strip_.slot, stage, side).flux;
  }

  // Before the step. Beyond an end, the water is as deep as in the end cell.
  SLACKWATER_INLINE Real depth_beside(Row row, int side, Real own) const {
    const Real depth = strip_.load(field::depth(strip_.old_buffer()), row + (2 * side - 1));
    return strip_.may_touch_end(row) ? select(strip_.is_end_cell(side, row), own, depth) : depth;
  }

  // Where A grows as a power of h, the invariants are u +- 2 g h / c.
  SLACKWATER_INLINE ShoreWater<Real> water_before(Row row) const {
    const Real depth = strip_.load(field::depth(strip_.old_buffer()), row);
    const Wetted<Real> wetted = seldom_wetted(section_at<shape>(strip_, row), depth);
    return {strip_.load(field::discharge(strip_.old_buffer()), row) / wetted.flow_area,
            depth * sqrt(strip_.gravity * wetted.active_width / wetted.active),
            depth + strip_.load(field::bed, row)};
  }

  // The discharge within the shore bound of the water before the step.
  SLACKWATER_INLINE Real bounded_discharge(Row row, const Water& cell) const {
    ShoreWater<Real> water[3];
    SLACKWATER_ROLLED
    for (int i = 0; i < 3; ++i) water[i] = water_before(row + (i - 1));
    ShoreBound<Real> bound(water[1]);
    for (int side = west; side <= east; ++side) {
      ShoreWater<Real> beside = water[side == west ? 0 : 2];
      if (strip_.may_touch_end(row))
        beside = beside.unless_at_end(strip_.is_end_cell(side, row), end(side).velocity, end(side).celerity,
                                      water[1].level);
      bound.include(beside);
    }
    const Wetted<Real> wetted = seldom_wetted(own_section<shape>(strip_, row), cell.depth);
    const Real discharge =
        bound.within_invariants({wetted.flow_area, cell.discharge}, strip_.ratio, strip_.gravity);
    if (strip_.batch.drag == Drag::none) return discharge;
    const Real drag = resistance_of(wetted, strip_.load_own(work::drag, row)) * wetted.flow_area;
    return bound.within_friction({wetted.flow_area, discharge}, drag, strip_.batch.cell_width,
                                 strip_.gravity);
  }

  const Strip<Real>& strip_;
};

}  // namespace slackwater
