// What the line stores and shows. The order is that of the CSV columns.
#include "core/line/problem.hpp"
#include "core/store/recipes.hpp"

namespace slackwater {

Catalogue LineProblem::catalogue() const {
  const std::vector<std::string> x{"x"};
  const char* along = "distance along the channel";
  const auto bed = [this](std::size_t member) -> const Array& { return members[member].fields.bed; };
  const auto gauge_x = [this](std::size_t /*member*/) -> const Array& { return gauge_places; };
  return {
      line_kind().name,
      {{"x", "m", along, domain.cells, [this](std::int64_t cell) { return domain.centre(cell); }}},
      {Variable(Role::constant, "bed", "m", "bed elevation", x).given(bed),
       Variable(Role::frame, "depth", "m", "depth", x)
           .saved()
           .by_default()
           .derived(from_cells("level", "bed", std::minus<>())),
       Variable(Role::frame, "level", "m", "water level", x)
           .by_default()
           .derived(from_cells("depth", "bed", std::plus<>())),
       Variable(Role::frame, "velocity", "m s-1", "velocity", x)
           .by_default()
           .derived(velocity_from("discharge", dry_depth)),
       Variable(Role::frame, "discharge", "m2 s-1", "discharge per unit width", x)
           .saved()
           .by_default()
           .derived(from_cells("velocity", "depth", std::multiplies<>())),
       Variable(Role::state, "max_depth", "m", "greatest depth at any step", x).saved(),
       Variable(Role::maximum, "max_level", "m", "highest level at any step", x)
           .derived(from_cells("max_depth", "bed", std::plus<>())),
       Variable(Role::maximum, "max_speed", "m s-1", "highest speed at any step, where deeper than 1 mm", x)
           .saved(),
       Variable(Role::constant, "gauges/x", "m", along, {gauge_axis}).given(gauge_x),
       Variable(Role::gauge, "gauges/level", "m", "water level"),
       Variable(Role::gauge, "gauges/discharge", "m2 s-1", "discharge per unit width"),
       Variable(Role::balance, "balance/volume", "m2", "volume per unit width"),
       Variable(Role::balance, "balance/left", "m2", "volume gained through the left end"),
       Variable(Role::balance, "balance/right", "m2", "volume gained through the right end"),
       Variable(Role::balance, "balance/sources", "m2", "volume gained from sources")}};
}

}  // namespace slackwater
