#include "core/plane/problem.hpp"

#include "core/plane/case/terrain.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {

Footprint PlaneProblem::footprint(std::size_t count) const {
  const double field_bytes = sizeof(double) * static_cast<double>(grid.cells());
  Footprint bytes;
  // A frame needs the depth, a discharge, what is made of them, and the patches.
  bytes.frame = 4.5 * field_bytes;
  // Reading needs the fine bed, a fine field and its raster's values.
  if (terrain)
    bytes.frame = std::max(bytes.frame, 3.0 * sizeof(double) * static_cast<double>(terrain->fine().cells()));
  if (members.empty()) {
    // Which fields the case has is not yet known, so this counts those of the usual one.
    Setup usual = setup;
    usual.drag = Drag::manning;
    bytes.device = Engine::bytes_needed(usual, static_cast<int>(count));
    bytes.member_cells = 3 * field_bytes;
    return bytes;
  }
  bytes.device = Engine::bytes_needed(setup, static_cast<int>(count));
  const Fields& fields = members.front().fields;
  for (const Array* field : {&fields.bed, &fields.depth, &fields.discharge_x, &fields.discharge_y,
                             &fields.drag, &fields.infiltration})
    bytes.member_cells += field->empty() ? 0 : field_bytes;
  members.front().for_each_series(
      [&](const Series& series) { bytes.member_series += series.bytes_in_run(); });
  return bytes;
}

std::vector<bool> PlaneProblem::stayed_dry(Checkpoint& checkpoint, int member) const {
  const StoredArray deepest = checkpoint.array(member, "max_depth");
  std::vector<bool> dry;
  for (const Point place : gauge_places) {
    const auto cell = cell_holding(grid, place);
    dry.push_back(cell && deepest.size() > 0 && deepest.slice(*cell, 1)[0] <= dry_depth);
  }
  return dry;
}

}  // namespace slackwater::plane
