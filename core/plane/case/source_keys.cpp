// The "sources" section: rain and inflows as patches of cells, and infiltration as a field.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/input/unlikely.hpp"
#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

// Splits the domain into patches, one source at a time.
class Patchwork {
 public:
  explicit Patchwork(const Array& bed) : bed_(bed) {}

  // Returns how many of the cells are inside the domain.
  std::int64_t add(int source, const CellRuns& cells) {
    patch_of_cell_.resize(bed_.size());
    std::vector<std::int32_t> split(splits_.size());  // 0 until a patch has a part in these cells
    std::int64_t inside = 0;
    for_each_cell(cells, [&](std::int64_t cell) {
      if (std::isnan(bed_[cell])) return;
      ++inside;
      std::int32_t& patch = patch_of_cell_[cell];
      if (split[patch] == 0) {
        split[patch] = static_cast<std::int32_t>(splits_.size());
        splits_.push_back({patch, source});
      }
      patch = split[patch];
    });
    return inside;
  }

  // Numbers the patches that still have cells.
  void finish(PlaneProblem& problem) {
    Setup& setup = problem.setup;
    std::vector<std::int32_t> number(splits_.size(), -1);
    for (std::size_t cell = 0; cell < patch_of_cell_.size(); ++cell) {
      if (std::isnan(bed_[cell])) continue;
      std::int32_t& patch = patch_of_cell_[cell];
      if (number[patch] < 0) {
        number[patch] = setup.patches++;
        for (std::int32_t part = patch; part != 0; part = splits_[part].parent)
          problem.sources[splits_[part].source].patches.push_back(number[patch]);
      }
      patch = number[patch];
    }
    if (setup.patches > 1) setup.patch_of_cell.assign(patch_of_cell_.begin(), patch_of_cell_.end());
  }

 private:
  // The part of an earlier patch that one more source feeds.
  struct Split {
    std::int32_t parent;
    int source;
  };

  const Array& bed_;
  std::vector<Split> splits_{{0, 0}};  // the first patch has no source
  std::vector<std::int32_t> patch_of_cell_;
};

void place_source(const Node& node, bool is_rain, Patchwork& patchwork, Values& values,
                  PlaneProblem& problem) {
  const Grid& grid = problem.grid;
  const std::optional<Region> region = read_region(node, values, grid);
  const auto index = static_cast<int>(problem.sources.size());
  std::int64_t cells = patchwork.add(index, region ? region->cells(grid) : CellRuns{{0, grid.cells()}});
  if (region && cells == 0) {
    const Node place = node[node.one_of({"polygon", "circle", "point"})];
    const std::int64_t nearest =
        require_cell(place, region->centre, grid, &problem.members.back().fields.bed);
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
    Array within(rates.size());
    for_each_cell(*cells, [&](std::int64_t cell) { within[cell] = rates[cell]; });
    rates = std::move(within);
  }
  double fastest = 0;
  for (std::int64_t cell = 0; cell < terrain.fine().cells(); ++cell) {
    if (rates[cell] > fastest) fastest = rates[cell];
    if (rates[cell] < 0) {
      throw node.error(fmt::format(
          R"(this gives {:g} at {}, but is the rate at which water is lost, and so 0 or more. "rain" adds water.)",
          rates[cell], centre_text(terrain.fine(), cell)));
    }
  }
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
  Patchwork patchwork(member.fields.bed);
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
  if (problem.members.size() == 1) patchwork.finish(problem);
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
