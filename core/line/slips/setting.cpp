#include "core/line/slips/setting.hpp"

#include <fmt/format.h>

namespace slackwater::slips {

End::End(const LineProblem& problem, const Member& member, int side)
    : side(side),
      kind(problem.ends[side]),
      series(member.ends[side]),
      rating(problem.ratings[side]),
      cell(problem.end_cell(side)),
      inner_cell(problem.domain.cells == 1 ? cell
                 : side == west            ? 1
                                           : cell - 1),
      cell_bed(member.fields.bed[cell]),
      face_bed(cell_bed + 0.5 * (cell_bed - member.fields.bed[inner_cell])) {}

const char* End::condition() const {
  for (const BoundaryType& type : boundary_types) {
    if (type.kind == kind) return type.name;
  }
  return "discharge";  // of an inlet
}

std::string End::key() const { return fmt::format("boundaries.{}.{}", side_names[side], condition()); }

Setting::Setting(const LineProblem& problem, std::size_t index)
    : problem(problem),
      member(problem.members[index]),
      ends{End(problem, member, west), End(problem, member, east)},
      bed{HUGE_VAL, -HUGE_VAL} {
  const auto note_water = [&](double floor, double depth) {
    if (depth <= dry_depth) return;
    highest_level = std::max(highest_level, floor + depth);
    deepest = std::max(deepest, depth);
  };
  const Fields& fields = member.fields;
  for (std::size_t i = 0; i < fields.bed.size(); ++i) {
    bed = hull(bed, {fields.bed[i], fields.bed[i]});
    note_water(fields.bed[i], fields.depth[i]);
  }
  for (const End& end : ends) {
    if (end.holds_level()) note_water(end.bed(), end.datum() + end.series.range().high - end.bed());
    if (end.gives_discharge()) greatest_inflow += std::max(0.0, (end.inward() * end.series.range()).high);
  }
  for (std::size_t i = 0; i < member.sources.size(); ++i)
    greatest_inflow += std::max(0.0, member.sources[i].range().high) * problem.discharge_per_unit(member, i);
  greatest_inflow /= member.widths.mean;
}

// By the bounds of each series, since its samples may miss a pulse.
bool Setting::stays_dry() const {
  const auto feeds = [](const End& end) {
    if (end.gives_discharge()) return (end.inward() * end.series.bounds()).high > 0;
    return end.holds_level() && end.datum() + end.series.bounds().high > end.bed();
  };
  return deepest == 0 && std::none_of(ends.begin(), ends.end(), feeds) &&
         std::none_of(member.sources.begin(), member.sources.end(),
                      [](const Series& source) { return source.bounds().high > 0; });
}

std::string of_member(std::size_t index, const std::string& warning) {
  return index == 0 ? warning : fmt::format("member {}: {}", index, warning);
}

}  // namespace slackwater::slips
