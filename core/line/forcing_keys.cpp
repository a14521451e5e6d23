// The "boundaries" and "sources" sections.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/input/schema.hpp"
#include "core/line/keys.hpp"

namespace slackwater {
namespace {

constexpr const char* forcing_definitions_text = R"json({
  "slope": {"type": ["number", "string"], "exclusiveMinimum": 0},
  "condition": {"minProperties": 1, "maxProperties": 2, "properties": {}},
  "boundary": {"anyOf": [{"enum": []}, {"$ref": "#/definitions/condition"}]},
  "source": {"properties": {
    "rain": {"$ref": "#/definitions/series", "description": "In m/s. Negative takes water out."},
    "inflow": {"$ref": "#/definitions/series", "description": "In m2/s over the whole span, or m3/s in a reach. Negative takes water out."},
    "x": {"$ref": "#/definitions/pair", "description": "The span. By default, the domain."}}}
})json";

const Json& forcing_definitions() {
  static const Json definitions = [] {
    constexpr std::array<const char*, 4> types{"", "series", "slope", "table"};  // by `Takes`
    Json all = Json::parse(forcing_definitions_text);
    for (const BoundaryType& type : boundary_types) {
      if (type.takes == Takes::nothing) {
        all["boundary"]["anyOf"][0]["enum"].push_back(type.name);
      } else {
        Json& entry = all["condition"]["properties"][type.name] =
            reference(types.at(static_cast<int>(type.takes)));
        entry["description"] = type.description;
      }
    }
    return all;
  }();
  return definitions;
}

Series read_depth(const Node& node, Values& values) {
  Series series = values.series(node);
  const double least = series.least();
  if (least < 0)
    throw node.error(
        fmt::format("this gives {:g}, and a depth cannot be negative. Give a level instead.", least));
  return series;
}

Series read_slope(const Node& node, Values& values, const Fields& fields, int side) {
  Series slope = values.series(node);
  if (!slope.is_constant() || slope.at(0) <= 0)
    throw node.error("this is the slope down and out of the channel: a constant greater than 0.");
  if (fields.drag.empty() || (side == west ? fields.drag.front() : fields.drag.back()) == 0) {
    throw node.error("uniform flow needs friction at this end. Add \"friction\", or use an open end.");
  }
  return slope;
}

// The outflow may be signed along x, and so negative throughout at the left end.
Table read_rating(const Node& node, Values& values, int side) {
  Table table = *values.table(node, TableKey::level);
  if (side == west && *std::max_element(table.values.begin(), table.values.end()) <= 0) {
    for (double& outflow : table.values) outflow = -outflow;
  }
  if (table.keys.size() < 2)
    throw node.error("a rating curve needs at least two rows of level and discharge.");
  for (std::size_t i = 0; i < table.keys.size(); ++i) {
    if (table.values[i] < (i > 0 ? table.values[i - 1] : 0) ||
        (i > 0 && table.keys[i] == table.keys[i - 1])) {
      throw node.error(
          fmt::format("the discharge must be 0 or more and rise with the level, but is {:g} at level {:g}. "
                      "Correct that row.",
                      table.values[i], table.keys[i]));
    }
  }
  return table;
}

void read_end(const Node& node, int side, Values& values, LineProblem& problem, Member& member) {
  const std::vector<std::string> names = names_of(boundary_types);
  if (!node.json().is_object()) {
    const BoundaryType& type = boundary_types[node.choice(names)];
    if (type.takes != Takes::nothing)
      throw node.error(fmt::format(R"(this needs a value: write {{"{}": ...}}.)", type.name));
    problem.ends[side] = type.kind;
    return;
  }
  node.conform(forcing_definitions().at("condition"));
  if (node.has("discharge") && node.has("depth") && node.keys().size() == 2) {
    problem.ends[side] = EndKind::inlet;
    member.ends[side] = values.series(node["discharge"]);
    member.inlet_depths[side] = read_depth(node["depth"], values);
    return;
  }
  const std::string name = node.one_of(names);
  if (name.empty()) throw node.error(R"(this needs a condition, such as {"level": 0}.)");
  const BoundaryType& type = boundary_types[std::find(names.begin(), names.end(), name) - names.begin()];
  problem.ends[side] = type.kind;
  if (type.takes == Takes::table) {
    problem.ratings[side] = read_rating(node[name], values, side);
  } else if (type.takes == Takes::slope) {
    member.ends[side] = read_slope(node[name], values, member.fields, side);
  } else {
    member.ends[side] =
        type.kind == EndKind::depth ? read_depth(node[name], values) : values.series(node[name]);
  }
}

Source read_span(const Node& source, const Domain& domain, bool rain) {
  if (!source.has("x")) source.json()["x"] = {domain.left, domain.right};
  const Node node = source["x"];
  const std::vector<double> span = node.numbers();
  if (span.size() != 2 || span[0] > span[1] || (rain && span[0] == span[1]))
    throw node.error("this must be [from, to], with from less than to.");
  if (span[0] < domain.left || span[1] > domain.right) {
    throw node.error(fmt::format("this is outside the domain, which is {:.10g} to {:.10g}. Move the source.",
                                 domain.left, domain.right));
  }
  double from = (span[0] - domain.left) / domain.cell_width();
  double to = std::min((span[1] - domain.left) / domain.cell_width(), static_cast<double>(domain.cells));
  if (!rain && to - from < 1e-6) {  // a point: it feeds the cell that holds it
    from = std::min(std::floor(from), static_cast<double>(domain.cells - 1));
    to = from + 1;
  }
  return {from, to, rain ? 1 : 1 / ((to - from) * domain.cell_width()), rain};
}

void require_periodic_pair(const Node& node) {
  const auto is_periodic = [&](const char* side) {
    return node.has(side) && node[side].json() == "periodic";
  };
  if (is_periodic(side_names[west]) != is_periodic(side_names[east]))
    throw node.error("\"periodic\" joins the two ends. Give it to both, or to neither.");
}

void read_sources(const Node& node, Values& values, LineProblem& problem, Member& member) {
  if (node.list_size() > limits::sources)
    throw node.error(fmt::format("the limit is {} sources. Merge some.", limits::sources));
  problem.sources.clear();
  for (std::size_t i = 0; i < node.list_size(); ++i) {
    const Node source = node.item(i);
    source.conform(forcing_definitions().at("source"));
    const std::string kind = source.one_of({"rain", "inflow"});
    if (kind.empty()) throw source.error(R"(a source needs "rain" or "inflow".)");
    problem.sources.push_back(read_span(source, problem.domain, kind == "rain"));
    member.sources.push_back(values.series(source[kind]));
  }
}

}  // namespace

Json LineProblem::definitions() const { return forcing_definitions(); }

std::vector<Key> forcing_keys(LineProblem& problem, Values& values) {
  std::vector<Key> keys{
      Key("boundaries", "{}").by_default(Json::object()).for_each_member().read(require_periodic_pair),
      Key("sources", R"({"type": "array", "items": {"$ref": "#/definitions/source"}})")
          .by_default(Json::array())
          .for_each_member()
          .fingerprinted_by_value()
          .read([&](const Node& node) { read_sources(node, values, problem, problem.members.back()); })};
  for (const int side : {west, east}) {
    keys.push_back(Key(std::string("boundaries.") + side_names[side], "boundary")
                       .by_default("wall")
                       .fingerprinted_by_value()
                       .read([&, side](const Node& node) {
                         read_end(node, side, values, problem, problem.members.back());
                       }));
  }
  return keys;
}

}  // namespace slackwater
