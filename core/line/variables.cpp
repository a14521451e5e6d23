// What the line stores and shows. The order is that of the CSV columns.
#include "core/line/problem.hpp"
#include "core/store/recipes.hpp"

namespace slackwater {
namespace {

Axis counting_axis(const char* name, const char* meaning, std::size_t length) {
  return {name, "", meaning, static_cast<std::int64_t>(length),
          [](std::int64_t i) { return static_cast<double>(i); }};
}

// Enough to draw the reach from its result alone.
void add_geometry(const LineProblem& problem, Catalogue& catalogue) {
  const auto add = [&](const char* name, const char* units, const char* meaning, const char* axis,
                       std::function<const Array&(std::size_t)> values) {
    catalogue.variables.push_back(
        Variable(Role::constant, std::string(geometry_group) + "/" + name, units, meaning, {axis})
            .given(std::move(values)));
  };
  const auto shared = [](const Array& values) {
    return [&values](std::size_t /*member*/) -> const Array& { return values; };
  };
  const auto of_trapezoid = [&problem](int i) {
    return [&problem, i](std::size_t member) -> const Array& {
      return problem.members[member].sections.values[i];
    };
  };
  if (problem.survey) {
    const ReachSurvey::Points& points = problem.survey->points();
    const char* axis = "geometry/point";
    catalogue.axes.push_back(counting_axis(axis, "surveyed point, section by section", points.x.size()));
    add("section_x", "m", "distance along the channel of the point's section", axis, shared(points.x));
    add("offset", "m", "distance across the channel", axis, shared(points.offset));
    add("elevation", "m", "ground elevation", axis, shared(points.elevation));
    add("bank", "", "1 at the two banks of a section", axis, shared(points.bank));
  } else if (!problem.members.empty()) {
    add("width", "m", "bottom width", "x", of_trapezoid(0));
    add("side_slope", "", "run per rise of the sides", "x", of_trapezoid(1));
  }
  if (problem.weir_places.empty()) return;
  const char* axis = "geometry/weir";
  catalogue.axes.push_back(counting_axis(axis, "weir", problem.weir_places.size()));
  add("weir_x", "m", "distance along the channel of the weir", axis, shared(problem.weir_places));
  add("weir_crest", "m", "crest elevation", axis,
      [&problem](std::size_t member) -> const Array& { return problem.members[member].weir_crests; });
}

}  // namespace

Catalogue LineProblem::catalogue() const {
  const std::vector<std::string> x{"x"};
  const char* along = "distance along the channel";
  const auto bed = [this](std::size_t member) -> const Array& { return members[member].fields.bed; };
  const auto gauge_x = [this](std::size_t /*member*/) -> const Array& { return gauge_places; };
  const std::string volume = volume_unit();
  const std::string per_width = is_reach() ? "" : " per unit width";
  Variable velocity = Variable(Role::frame, "velocity", "m s-1", "velocity", x).by_default();
  Variable discharge =
      Variable(Role::frame, "discharge", volume + " s-1", "discharge" + per_width, x).saved().by_default();
  if (is_reach()) {
    velocity.from_model();
  } else {
    velocity.derived(velocity_from("discharge", dry_depth));
    discharge.derived(from_cells("velocity", "depth", std::multiplies<>()));
  }
  Catalogue catalogue{
      (is_reach() ? reach_kind() : line_kind()).name,
      {{"x", "m", along, domain.cells, [this](std::int64_t cell) { return domain.centre(cell); }}},
      {Variable(Role::constant, "bed", "m", "bed elevation", x).given(bed),
       Variable(Role::frame, "depth", "m", "depth", x)
           .saved()
           .by_default()
           .derived(from_cells("level", "bed", std::minus<>())),
       Variable(Role::frame, "level", "m", "water level", x)
           .by_default()
           .derived(from_cells("depth", "bed", std::plus<>())),
       velocity, discharge, Variable(Role::state, "max_depth", "m", "greatest depth at any step", x).saved(),
       Variable(Role::maximum, "max_level", "m", "highest level at any step", x)
           .derived(from_cells("max_depth", "bed", std::plus<>())),
       Variable(Role::maximum, "max_speed", "m s-1", "highest speed at any step, where deeper than 1 mm", x)
           .saved(),
       Variable(Role::constant, "gauges/x", "m", along, {gauge_axis}).given(gauge_x),
       Variable(Role::gauge, "gauges/level", "m", "water level"),
       Variable(Role::gauge, "gauges/discharge", volume + " s-1", "discharge" + per_width),
       Variable(Role::balance, "balance/volume", volume, "volume" + per_width),
       Variable(Role::balance, "balance/left", volume, "volume gained through the left end"),
       Variable(Role::balance, "balance/right", volume, "volume gained through the right end"),
       Variable(Role::balance, "balance/sources", volume, "volume gained from sources")}};
  if (!is_reach()) return catalogue;
  // It must follow the depth, which sets it to round-off at a restart.
  catalogue.variables.push_back(Variable(Role::frame, "area", "m2", "wetted area", x).saved());
  catalogue.variables.push_back(
      Variable(Role::frame, "top_width", "m", "width of the surface", x).from_model());
  add_geometry(*this, catalogue);
  return catalogue;
}

}  // namespace slackwater
