// What the plane stores and shows. The order is that of the CSV columns, and of a row of samples.
#include <memory>

#include "core/plane/problem.hpp"
#include "core/store/recipes.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

Variable map_of(Role role, const std::string& name, const char* units, const std::string& meaning) {
  return {role, name, units, meaning, {"y", "x"}};
}

std::vector<Variable> frame_variables() {
  const auto frame = [](const char* name, const char* units, const char* meaning) {
    return map_of(Role::frame, name, units, meaning);
  };
  const auto speed = [](double u, double v) { return std::sqrt(u * u + v * v); };
  return {
      frame("depth", "m", "depth").saved().by_default().derived(from_cells("level", "bed", std::minus<>())),
      frame("level", "m", "water level").by_default().derived(from_cells("depth", "bed", std::plus<>())),
      frame("velocity_x", "m s-1", "eastward velocity")
          .by_default()
          .derived(velocity_from("discharge_x", dry_depth)),
      frame("velocity_y", "m s-1", "northward velocity")
          .by_default()
          .derived(velocity_from("discharge_y", dry_depth)),
      frame("discharge_x", "m2 s-1", "eastward discharge per unit width")
          .saved()
          .by_default()
          .derived(from_cells("velocity_x", "depth", std::multiplies<>())),
      frame("discharge_y", "m2 s-1", "northward discharge per unit width")
          .saved()
          .by_default()
          .derived(from_cells("velocity_y", "depth", std::multiplies<>())),
      frame("speed", "m s-1", "speed").derived(from_cells("velocity_x", "velocity_y", speed))};
}

std::vector<Variable> maximum_variables() {
  const auto maximum = [](const char* name, const char* units, const char* meaning) {
    return map_of(Role::maximum, name, units, meaning);
  };
  return {maximum("max_level", "m", "highest level at any step")
              .derived(from_cells("max_depth", "bed", std::plus<>())),
          maximum("max_depth", "m", "greatest depth at any step").saved(),
          maximum("max_speed", "m s-1", "highest speed at any step, where deeper than 1 mm").saved(),
          maximum("max_discharge", "m2 s-1", "greatest depth times speed at any step").saved(),
          maximum("arrival_time", "s", "first time at 1 cm above the starting depth").saved(),
          maximum("flood_duration", "s", "time spent 1 cm above the starting depth").saved()};
}

Variable gauge_coordinate(const char* name, const char* meaning, const std::vector<Point>& places,
                          double Point::*coordinate) {
  const auto values = std::make_shared<Array>();
  for (const Point& place : places) values->push_back(place.*coordinate);
  return Variable(Role::constant, name, "m", meaning, {gauge_axis})
      .given([values](std::size_t /*member*/) -> const Array& { return *values; });
}

std::vector<Variable> sampled_variables(const std::vector<Point>& gauges) {
  return {gauge_coordinate("gauges/x", "easting", gauges, &Point::x),
          gauge_coordinate("gauges/y", "northing", gauges, &Point::y),
          Variable(Role::gauge, "gauges/level", "m", "water level"),
          Variable(Role::gauge, "gauges/depth", "m", "depth"),
          Variable(Role::gauge, "gauges/velocity_x", "m s-1", "eastward velocity"),
          Variable(Role::gauge, "gauges/velocity_y", "m s-1", "northward velocity"),
          Variable(Role::gauge, "gauges/discharge_x", "m2 s-1", "eastward discharge per unit width"),
          Variable(Role::gauge, "gauges/discharge_y", "m2 s-1", "northward discharge per unit width"),
          Variable(Role::section, "sections/discharge", "m3 s-1", "discharge through the section")};
}

// The gains are in the order of kernels/plane/setup.hpp.
std::vector<Variable> balance_variables() {
  const auto term = [](const std::string& name, const char* meaning) {
    return Variable(Role::balance, "balance/" + name, "m3", meaning);
  };
  return {term("volume", "volume"),
          term("west", "volume gained through the west side"),
          term("east", "volume gained through the east side"),
          term("south", "volume gained through the south side"),
          term("north", "volume gained through the north side"),
          term("nodata", "volume gained through the edge of the cells without data"),
          term("rain", "volume gained from rain"),
          term("inflow", "volume gained from inflow sources"),
          term("infiltration", "volume gained from infiltration, which is never positive")};
}

}  // namespace

Catalogue PlaneProblem::catalogue() const {
  // The case does not keep the bed, so the result takes it from the checkpoint.
  std::vector<Variable> variables{map_of(Role::constant, "bed", "m", "bed elevation").saved()};
  for (const auto& group :
       {frame_variables(), maximum_variables(), sampled_variables(gauge_places), balance_variables()})
    variables.insert(variables.end(), group.begin(), group.end());
  return {"plane",
          {{"y", "m", "northing", grid.rows, [this](std::int64_t row) { return grid.y_of(row); }},
           {"x", "m", "easting", grid.columns, [this](std::int64_t column) { return grid.x_of(column); }}},
          std::move(variables),
          Mapping{grid.cell_width, grid.crs}};
}

}  // namespace slackwater::plane
