// The "wind", "density" and "coriolis" keys.
#include <fmt/format.h>

#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

WindKind read_wind_kind(const Node& node) {
  const bool by_speed = node.has("speed") || node.has("direction") || node.has("drag");
  const bool by_stress = node.has("stress_x") || node.has("stress_y");
  if (by_stress && !by_speed) return WindKind::stress;
  if (!by_stress && node.has("speed") && node.has("direction")) return WindKind::speed;
  throw node.error(R"(this needs either "speed" and "direction", or "stress_x" and "stress_y".)");
}

// Warns above `likely`.
Series read_wind_size(const Node& node, double likely, const char* unit, Values& values, Terrain& terrain) {
  Series series = values.series(node);
  if (series.least() < 0)
    throw node.error(fmt::format("this gives {:g}, but must be 0 or more.", series.least()));
  if (series.range().high > likely)
    terrain.warn(node.path(), node.message(fmt::format("{:.6g} is more than any storm has. Give it {}.",
                                                       series.range().high, unit)));
  return series;
}

double read_constant(const Node& node, Values& values) {
  if (node.json().is_number() || node.json().is_string()) {
    const Series series = values.series(node);
    if (series.is_constant()) return series.at(0);
  }
  throw node.error("this must be a number, or a formula in the parameters alone.");
}

double read_coriolis(const Node& node, Values& values, PlaneProblem& problem) {
  Digest& recipe = problem.field_recipes["coriolis"];
  constexpr double earth_rotation = 7.292115e-5;  // in rad/s
  if (!node.json().is_object()) {
    const double f = read_constant(node, values);
    // Faster than the turntables of laboratories.
    if (std::abs(f) > 5)
      problem.terrain->warn(
          "coriolis",
          node.message(fmt::format(R"(this is f, in 1/s. For a latitude, write {{"latitude": {:g}}}.)", f)));
    recipe.add(f);
    return f;
  }
  node.require_known({"latitude"});
  const double latitude = read_constant(node["latitude"], values);
  if (std::abs(latitude) > 90)
    throw node["latitude"].error("this must be in degrees, from -90 in the south to 90.");
  recipe.add("latitude");
  recipe.add(latitude);
  return 2 * earth_rotation * std::sin(latitude * M_PI / 180);
}

void read_density(const Node& node, PlaneProblem& problem) {
  problem.density = node.positive();
  if (problem.density < 100)
    problem.warnings.push_back(
        node.message("this is the density of the water, in kg/m3. Sea water has about 1025."));
}

}  // namespace

std::vector<Key> wind_and_rotation_keys(PlaneProblem& problem, Values& values) {
  constexpr const char* f_or_latitude = R"({"anyOf": [{"$ref": "#/definitions/scalar"},
    {"type": "object", "required": ["latitude"], "additionalProperties": false, "properties": {"latitude": {"$ref": "#/definitions/scalar"}}}]})";
  const auto member = [&]() -> Member& { return problem.members.back(); };
  std::vector<Key> keys{
      Key("density", "positive", "Of the water, in kg/m3.").by_default(1000).read([&](const Node& node) {
        read_density(node, problem);
      }),
      Key("wind", "{}", "Speed and direction, or a stress.").for_each_member().read([&](const Node& node) {
        problem.wind = read_wind_kind(node);
      }),
      Key("wind.speed", "series", "In m/s, 10 m above the water.").read([&, member](const Node& node) {
        member().wind[0] = read_wind_size(node, 100, "in m/s", values, *problem.terrain);
      }),
      Key("wind.direction", "series", "Where it comes from, in degrees clockwise from north.")
          .read([&, member](const Node& node) { member().wind[1] = values.series(node); }),
      Key("wind.drag", "series", "The drag coefficient, in place of the drag law.")
          .read([&, member](const Node& node) {
            member().wind_drag =
                read_wind_size(node, 0.02, "as a plain ratio, such as 0.0013", values, *problem.terrain);
          }),
      Key("wind.stress_x", "series", "In Pa, towards the east.").read([&, member](const Node& node) {
        member().wind[0] = values.series(node);
      }),
      Key("wind.stress_y", "series", "In Pa, towards the north.").read([&, member](const Node& node) {
        member().wind[1] = values.series(node);
      }),
      Key("coriolis", f_or_latitude, "f in 1/s, or a latitude in degrees.")
          .for_each_member()
          .read([&, member](const Node& node) { member().coriolis = read_coriolis(node, values, problem); })};
  for (Key& key : keys) key.fingerprinted_by_value();
  return keys;
}

}  // namespace slackwater::plane
