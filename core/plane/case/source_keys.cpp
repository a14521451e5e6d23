// The "sources" section: rain and inflows as patches of cells, and infiltration as a field.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/input/unlikely.hpp"
#include "core/plane/case/keys.hpp"
#include "core/plane/case/patchwork.hpp"

namespace slackwater::plane {
namespace {

void place_source(const Node& node, bool is_rain, Patchwork& patchwork, Values& values,
                  PlaneProblem& problem) {
  const Grid& grid = problem.grid;
  const std::optional<Region> region = read_region(node, values, grid);
  const auto index = static_cast<int>(problem.sources.size());
  std::int64_t cells = patchwork.add(index, region ? region->cells(grid) : CellRuns{{0, grid.cells()}});
  if (region && cells == 0) {
    const Node place = node[node.one_of({"polygon", "circle", "point"})];
    const std::int64_t nearest = require_inside(place, region->centre, problem);
    cells = patchwork.add(index, {{nearest, nearest + 1}});
  }
  const double area = static_cast<double>(cells) * grid.cell_width * grid.cell_width;
  problem.sources.push_back({is_rain, is_rain ? 1 : 1 / area, cells, {}});
  problem.source_keys.push_back(node.path());
}

void add_infiltration(const Node& source, PlaneProblem& problem) {
  Terrain& terrain = *problem.terrain;
  const Node node = source["infiltration"];
  Array rates = terrain.sample(node, FieldKind::coefficient);
  if (const CellRuns* cells = terrain.fine_cells_of(source)) {
    std::vector<bool> within(rates.size());
    for_each_own(*cells, terrain.fine_spread(), [&](std::int64_t i) { within[i] = true; });
    for (std::size_t i = 0; i < rates.size(); ++i) rates[i] = within[i] ? rates[i] : 0;
  }
  terrain.refuse_any(
      [&](std::int64_t i) { return rates[i] < 0; },
      [&](std::int64_t i, const std::string& place) {
        return node.error(fmt::format(
            R"(this gives {:g} at {}, but is the rate at which water is lost, and so 0 or more. "rain" adds water.)",
            rates[i], place));
      });
  const double fastest = std::max(terrain.fine_spread().range_of(rates).high, 0.0);
  terrain.warn("infiltration", unlikely_rate(node, "infiltration", {0, fastest}));
  rates = terrain.coarsened(std::move(rates));
  Fields& fields = problem.members.back().fields;
  fields.infiltration.resize(rates.size());
  for (std::size_t i = 0; i < rates.size(); ++i)
    fields.infiltration[i] += std::isnan(fields.bed[i]) ? 0 : rates[i];
  problem.setup.infiltrates = true;
}

void read_area_sources(const Node& node, Values& values, PlaneProblem& problem) {
  if (node.list_size() > limits::sources)
    throw node.error(fmt::format("the limit is {} sources. Merge some.", limits::sources));
  Member& member = problem.members.back();
  Patchwork patchwork(problem.setup, member.fields.bed);
  for (std::size_t i = 0; i < node.list_size(); ++i) {
    const Node source = node.item(i);
    source.conform(plane_definitions().at("area_source"));
    const std::string kind = source.one_of({"rain", "inflow", "infiltration"});
    if (kind.empty()) throw source.error(R"(a source needs "rain", "inflow" or "infiltration".)");
    if (kind == "infiltration") {
      add_infiltration(source, problem);
      continue;
    }
    if (problem.members.size() == 1) place_source(source, kind == "rain", patchwork, values, problem);
    member.sources.push_back(values.series(source[kind]));
    if (kind == "rain")
      problem.terrain->warn("rain", unlikely_rate(source[kind], "rain", member.sources.back().range()));
  }
  // All members share the patches of the first.
  if (problem.members.size() == 1) patchwork.finish(node, problem);
}

}  // namespace

Key sources_key(PlaneProblem& problem, Values& values) {
  return Key("sources", R"({"type": "array", "items": {"$ref": "#/definitions/area_source"}})")
      .by_default(Json::array())
      .for_each_member()
      .fingerprinted_by_value()
      .read([&](const Node& node) { read_area_sources(node, values, problem); });
}

}  // namespace slackwater::plane
