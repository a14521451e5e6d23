// The "bed", "initial" and "friction" sections.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/input/unlikely.hpp"
#include "core/plane/case/keys.hpp"
#include "kernels/physics/friction_laws.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

// Other fields are 0 outside the domain, so that they compare and digest as numbers.
Array zero_outside(Array field, const Array& bed) {
  for (std::size_t i = 0; i < bed.size(); ++i) field[i] = std::isnan(bed[i]) ? 0 : field[i];
  return field;
}

void read_bed_field(const Node& node, PlaneProblem& problem) {
  Terrain& terrain = *problem.terrain;
  terrain.read_bed(node);
  const Array& bed = problem.members.back().fields.bed = terrain.coarsened(terrain.fine_bed());
  problem.inside_cells =
      terrain.spread().total(std::count_if(bed.begin(), bed.end(), [](double z) { return !std::isnan(z); }));
  if (problem.inside_cells == 0)
    throw node.error(
        "every cell of the domain is NODATA. Check the raster, and domain.x, domain.y and domain.coarsen.");
}

void check_initial_keys(const Node& node) {
  node.one_of({"velocity_x", "discharge_x"});
  node.one_of({"velocity_y", "discharge_y"});
  if (node.one_of({"level", "depth"}).empty())
    throw node.error(R"(this needs "level" or "depth". For a dry start, write {"depth": 0}.)");
}

void read_initial_level(const Node& node, Terrain& terrain, Fields& fields) {
  Array& depth = fields.depth = terrain.coarsened_level(terrain.sample(node, FieldKind::level));
  for (std::size_t i = 0; i < depth.size(); ++i)
    depth[i] = depth[i] > fields.bed[i] ? depth[i] - fields.bed[i] : 0;
}

void read_initial_depth(const Node& node, Terrain& terrain, Fields& fields) {
  Array depth = terrain.sample(node, FieldKind::depth);
  terrain.refuse_any(
      [&](std::int64_t i) { return depth[i] < 0; },
      [&](std::int64_t i, const std::string& place) {
        return node.error(fmt::format(
            "this gives a depth of {:g} at {}, and a depth cannot be negative. Use max(0, ...), or "
            "give initial.level.",
            depth[i], place));
      });
  fields.depth = zero_outside(terrain.coarsened(std::move(depth)), fields.bed);
}

// Empty for water at rest.
Array read_initial_flow(const Node& node, bool is_velocity, Terrain& terrain, const Array& depth) {
  Array flow = terrain.coarsened(terrain.sample(node, FieldKind::flow));
  for (std::size_t i = 0; i < flow.size(); ++i)
    flow[i] = depth[i] <= dry_depth ? 0 : is_velocity ? flow[i] * depth[i] : flow[i];
  if (!terrain.spread().any(std::any_of(flow.begin(), flow.end(), [](double q) { return q != 0; })))
    return {};
  return flow;
}

// Forces add, so it is k that coarsening averages.
void read_drag(const Node& node, const FrictionLaw& law, PlaneProblem& problem) {
  Terrain& terrain = *problem.terrain;
  Array drag = terrain.sample(node, FieldKind::coefficient);
  const auto is_unphysical = [&](std::int64_t i) {
    return drag[i] < 0 || law.k(drag[i], problem.gravity) > limits::magnitude;
  };
  terrain.refuse_any(is_unphysical, [&](std::int64_t i, const std::string& place) {
    return node.error(fmt::format("this gives {:g} at {}, but must be {}, and of a physical size.", drag[i],
                                  place, law.zero_is_smooth() ? "0 or more" : "greater than 0"));
  });
  const Interval range = terrain.fine_spread().range_of(drag);
  const double roughest = law.zero_is_smooth() ? range.high : range.low;
  if (law.k(roughest, problem.gravity) > 0)
    terrain.warn("roughness", unlikely_roughness(node, law.name, roughest));
  for (double& coefficient : drag) coefficient = law.k(coefficient, problem.gravity);
  Fields& fields = problem.members.back().fields;
  fields.drag = zero_outside(terrain.coarsened(std::move(drag)), fields.bed);
  problem.setup.drag = law.drag;
}

}  // namespace

std::vector<Key> field_keys(PlaneProblem& problem) {
  const auto fields = [&]() -> Fields& { return problem.members.back().fields; };
  std::vector<Key> keys{
      Key("bed", "map", "Elevation in m. By default the domain's raster, or 0.")
          .otherwise([&](const Node& /*root*/) {
            const std::string& raster = problem.terrain->raster_name();
            return raster.empty() ? Json(0) : Json{{"raster", raster}};
          })
          .for_each_member()
          .read([&](const Node& node) { read_bed_field(node, problem); }),
      Key("initial", "{}", "Level or depth, and velocities or discharges.")
          .required()
          .for_each_member()
          .read(check_initial_keys),
      Key("initial.level", "map", "In m. The bed above it is dry, and so is NODATA.")
          .read([&, fields](const Node& node) { read_initial_level(node, *problem.terrain, fields()); }),
      Key("initial.depth", "map", "In m.").read([&, fields](const Node& node) {
        read_initial_depth(node, *problem.terrain, fields());
      }),
      Key("friction", R"({"maxProperties": 1})", "One law and its coefficient.")
          .for_each_member()
          .read([](const Node& node) { node.one_of(node.keys()); })};
  for (const bool is_velocity : {true, false}) {
    for (const char axis : {'x', 'y'}) {
      keys.push_back(Key(fmt::format("initial.{}_{}", is_velocity ? "velocity" : "discharge", axis), "map",
                         fmt::format("In {}, towards the {}.", is_velocity ? "m/s" : "m2/s",
                                     axis == 'x' ? "east" : "north"))
                         .read([=, &problem](const Node& node) {
                           (axis == 'x' ? fields().discharge_x : fields().discharge_y) =
                               read_initial_flow(node, is_velocity, *problem.terrain, fields().depth);
                         }));
    }
  }
  for (const FrictionLaw& law : friction_laws) {
    keys.push_back(Key(std::string("friction.") + law.name, "map", law.description)
                       .read([&problem, law](const Node& node) { read_drag(node, law, problem); }));
  }
  for (Key& key : keys) key.fingerprinted_by_value();
  return keys;
}

}  // namespace slackwater::plane
