// Gathers a cell's section and water from a batch.
#pragma once

#include "kernels/line/reach/arrays.hpp"
#include "kernels/line/second_order/stage.hpp"
#include "kernels/physics/reach/tabulated.hpp"
#include "kernels/physics/reach/trapezoid.hpp"

namespace slackwater {

// `load(array)` gives the cell's value.
template <SectionShape shape, class Load>
SLACKWATER_INLINE auto section_from(const Batch& batch, const Load& load) {
  using Real = decltype(load(field::bed));
  const Real first = load(reach::shape(0)), second = load(reach::shape(1)), third = load(reach::shape(2));
  if constexpr (shape == SectionShape::trapezoid) {
    return Trapezoid<Real>{first, second, third, batch.drag};
  } else {
    return Tabulated<Real>(batch.tables, batch.table_shape, first, second, third);
  }
}

template <SectionShape shape, class Real>
SLACKWATER_INLINE auto section_at(const Strip<Real>& strip, Row row) {
  return section_from<shape>(strip.batch,
                             [&](ArrayId array) SLACKWATER_STAGE { return strip.load(array, row); });
}

// Padding has a section too, but not that of the next cell.
template <SectionShape shape, class Real>
SLACKWATER_INLINE auto own_section(const Strip<Real>& strip, Row row) {
  return section_from<shape>(strip.batch,
                             [&](ArrayId array) SLACKWATER_STAGE { return strip.load_own(array, row); });
}

template <SectionShape shape>
SLACKWATER_INLINE auto section_of(const Batch& batch, int member, std::int64_t cell) {
  const std::int64_t index = batch.layout.index_of_cell(cell);
  return section_from<shape>(
      batch, [&](ArrayId array) { return batch.fields(batch.origin(array, member) + index); });
}

// A dry cell has the section of the thinnest film, so that nothing divides by 0.
template <class Section, class Real>
SLACKWATER_INLINE Wetted<Real> wetted_by(const Section& section, Real depth) {
  return section.at(max(depth, dry_depth));
}

// k / K^2
template <class Real>
SLACKWATER_INLINE Real resistance_of(const Wetted<Real>& wetted, Real k) {
  return k * wetted.inverse_conveyance * wetted.inverse_conveyance;
}

// Its discharge is along `direction`.
template <SectionShape shape>
SLACKWATER_OUTLINED ReachCell<double> reach_cell_of(const Batch& batch, int member, int buffer,
                                                    std::int64_t cell, double direction = 1) {
  const std::int64_t index = batch.layout.index_of_cell(cell);
  const auto value = [&](ArrayId array) { return batch.fields(batch.origin(array, member) + index); };
  const double depth = value(field::depth(buffer));
  const Wetted<double> wetted = wetted_by(section_from<shape>(batch, value), depth);
  return ReachCell<double>::of(
      {depth, depth + value(field::bed), direction * value(field::discharge(buffer))}, wetted,
      resistance_of(wetted, value(work::drag)), batch.cell_width, batch.gravity);
}

}  // namespace slackwater
