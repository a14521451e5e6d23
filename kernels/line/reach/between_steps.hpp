// The kernels of ReachKernels, which work on one member's state.
#pragma once

#include "kernels/base/launch.hpp"
#include "kernels/line/reach/faces.hpp"

namespace slackwater {

// Writes what follows from a cell's depth and discharge.
template <SectionShape shape>
struct Derive {
  Batch batch;
  int member, buffer;
  Quantity quantity;

  KOKKOS_FUNCTION void operator()(std::int64_t cell) const {
    const double depth = batch.at(field::depth(buffer), member, cell);
    const Wetted<double> wetted = section_of<shape>(batch, member, cell).at(depth);
    if (quantity == Quantity::area) {
      batch.at(reach::area(buffer), member, cell) = wetted.stored;
      return;
    }
    const double value = quantity == Quantity::velocity
                             ? batch.at(field::discharge(buffer), member, cell) / max(wetted.active, tiny)
                             : wetted.top_width;
    batch.at(reach::derived, member, cell) = depth > dry_depth ? value : 0;
  }
};

template <SectionShape shape>
struct LookOut {
  Batch batch;
  int member;

  KOKKOS_FUNCTION void operator()(std::int64_t side) const {
    const ReachEndCells cells = reach_end_cells<shape>(batch, member, 0, static_cast<int>(side));
    const Side<double> outer = side_at_end(cells, cells.extrapolated(batch.gravity));
    batch.channels(member).outer_level[side] = outer.level();
    batch.channels(member).outer_velocity[side] = outer.velocity;
  }
};

template <SectionShape shape>
void derive(const Batch& batch, int member, int buffer, Quantity quantity) {
  launch("slackwater::derive", batch.layout.cells, false, Derive<shape>{batch, member, buffer, quantity});
}

template <SectionShape shape>
void fill(const Batch& batch, int member, int buffer) {
  derive<shape>(batch, member, buffer, Quantity::area);
}

template <SectionShape shape>
void look_out(const Batch& batch, int member) {
  launch("slackwater::look_out", 2, false, LookOut<shape>{batch, member});
}

}  // namespace slackwater
