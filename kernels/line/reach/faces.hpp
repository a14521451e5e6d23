// The faces of a reach that have a law of their own: its ends and its weirs.
#pragma once

#include "kernels/line/reach/cell.hpp"
#include "kernels/line/second_order/end.hpp"

namespace slackwater {

SLACKWATER_INLINE bool has_weir(const Batch& batch, int member, std::int64_t face) {
  return batch.weir_count > 0 && batch.at(reach::weir, member, face) > 0;
}

// A line of one or two cells repeats its last.
SLACKWATER_INLINE std::int64_t cell_from_end(const Batch& batch, int side, std::int64_t inwards) {
  const std::int64_t last = batch.layout.cells - 1;
  if (inwards > last) inwards = last;
  return side == west ? inwards : last - inwards;
}

template <SectionShape shape>
KOKKOS_INLINE_FUNCTION ReachEndCells reach_end_cells(const Batch& batch, int member, int buffer, int side) {
  ReachEndCells end;
  for (int i = 0; i < 3; ++i)
    end.cell[i] =
        reach_cell_of<shape>(batch, member, buffer, cell_from_end(batch, side, i), side == west ? 1 : -1);
  for (int i = 0; i < 2; ++i)
    end.weir[i] = i + 1 < batch.layout.cells &&
                  has_weir(batch, member, cell_from_end(batch, side, side == west ? i + 1 : i));
  return end;
}

template <SectionShape shape>
KOKKOS_INLINE_FUNCTION ReachEnd evaluate_reach_end(const Batch& batch, int slot, int side, Stage stage) {
  const StepInput& input = batch.inputs(slot);
  const ReachEndCells cells = reach_end_cells<shape>(batch, input.member, buffer_at(stage, input), side);
  using Section = decltype(section_of<shape>(batch, 0, 0));
  const Section sections[2] = {section_of<shape>(batch, input.member, cell_from_end(batch, side, 0)),
                               section_of<shape>(batch, input.member, cell_from_end(batch, side, 1))};
  EndCondition end = end_condition_of(batch, slot, side, stage);
  if (end.kind == EndKind::open) {
    end.rain = source_rise(batch, slot, static_cast<double>(cell_from_end(batch, side, 0)),
                           [](const SourceSpan& span) { return span.is_rain; });
  }
  return ReachEndSolver<Section>(end, cells, sections, batch.gravity).solve();
}

// The level at a weir, in the cell on its side. Friction tilts it as much as towards the cell's other face.
template <SectionShape shape>
KOKKOS_INLINE_FUNCTION double level_at_weir(const Batch& batch, int member, int buffer, std::int64_t face,
                                            int side, const ReachCell<double>& own) {
  const std::int64_t cells = batch.layout.cells;
  const std::int64_t other_face = side == west ? face - 1 : face + 1;
  const bool at_end = !batch.periodic() && (other_face == 0 || other_face == cells);
  if (at_end || has_weir(batch, member, other_face % cells)) return own.water.level;
  const std::int64_t next = ((side == west ? face - 2 : face + 1) + cells) % cells;
  const double drop =
      Joint<double>::between(own, reach_cell_of<shape>(batch, member, buffer, next)).weight * own.half_loss;
  return own.water.level + (side == west ? -drop : drop);
}

// Items 0 and 1 are the ends, and the weirs follow.
template <SectionShape shape>
struct EvaluateFaces {
  static constexpr const char* name = "ends_and_weirs";
  Stage stage;

  KOKKOS_FUNCTION void run(const Batch& batch, int slot, int item) const {
    if (item < 2) {
      if (!batch.periodic())
        reach_end(batch, slot, stage, item) = evaluate_reach_end<shape>(batch, slot, item, stage);
      return;
    }
    const int member = batch.inputs(slot).member;
    const int buffer = buffer_at(stage, batch.inputs(slot));
    PlacedWeir& weir = weir_of(batch, member, item - 2);
    const ReachCell<double> left = reach_cell_of<shape>(batch, member, buffer, weir.face - 1);
    const ReachCell<double> right = reach_cell_of<shape>(batch, member, buffer, weir.face);
    const double levels[2] = {level_at_weir<shape>(batch, member, buffer, weir.face, west, left),
                              level_at_weir<shape>(batch, member, buffer, weir.face, east, right)};
    weir.solved = solve_weir(weir.shape, left.water, right.water, levels, batch.gravity);
  }
};

// Calls `take(where, solved)` for each lane that has a weir at this face.
template <class Real, class Take>
SLACKWATER_INLINE void for_each_weir(const Strip<Real>& strip, Row face, const Take& take) {
  if (strip.batch.weir_count == 0) return;
  const Real numbers = strip.load(reach::weir, face);
  if (!SLACKWATER_RARELY(any(numbers > 0.0))) return;
  SLACKWATER_ROLLED
  for (int i = 0; i < lanes_of<Real>; ++i) {
    const auto number = static_cast<int>(lane(numbers, i));
    if (number > 0)
      take(numbers == Real(number), weir_of(strip.batch, strip.input.member, number - 1).solved);
  }
}

}  // namespace slackwater
