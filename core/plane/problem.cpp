#include "core/plane/problem.hpp"

#include "core/plane/case/terrain.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {

Array PlaneProblem::beds_at(const std::vector<std::int64_t>& cells) const {
  return Spread(setup).values_at(members.back().fields.bed, cells);
}

void PlaneProblem::release_fields(std::size_t member) const {
  if (!runs_once) return;
  members[member].fields = Fields();
  setup.patch_of_cell = std::vector<std::uint16_t>();
}

Footprint PlaneProblem::footprint(std::size_t count) const {
  const double field_bytes = sizeof(double) * static_cast<double>(grid.cells());
  Setup whole = setup;
  whole.peers = &Peers::alone();
  whole.blocks.clear();
  // Before a member is read, this counts the fields of the usual one.
  if (members.empty()) whole.drag = Drag::manning;
  Footprint bytes;
  bytes.device = Engine::bytes_needed(whole, static_cast<int>(count));
  if (runs_once) bytes.after_fields = Engine::bytes_needed(whole, 0);
  // Reading needs the fine bed, a fine field and its raster's values.
  if (terrain) bytes.reading = 3.0 * sizeof(double) * static_cast<double>(terrain->fine().cells());
  const int fields = 2 + discharge_fields + (whole.drag != Drag::none ? 1 : 0) + (whole.infiltrates ? 1 : 0);
  bytes.member_cells = fields * field_bytes;
  if (members.empty()) return bytes;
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
