#include "core/plane/case/keys.hpp"

#include <fmt/format.h>

#include "core/input/counterparts.hpp"
#include "core/input/table/text.hpp"
#include "core/plane/gauges.hpp"
#include "core/plane/sections.hpp"

namespace slackwater::plane {
namespace {

void read_plane_scheme(const Node& node, PlaneProblem& problem) {
  if (node.json().is_string() && is_one_of(node.text(), "exex-loc exex-glob imex-loc imex-glob hllacu hrhll"))
    throw node.error("this scheme is for a line. A plane has imex2 and exex2.");
  const bool implicit = problem.setup.implicit = node.choice({"exex2", "imex2"}) == 1;
  problem.stepping = {implicit ? "imex2" : "exex2", 0.8, 0.8, implicit, true, "", true};
}

void read_gauge_places(const Node& gauges, PlaneProblem& problem) {
  for (const std::string& name : gauges.keys()) {
    add_gauge(problem, name, gauges[name]);
    problem.gauge_places.push_back(read_point(gauges[name]));
    require_cell(gauges[name], problem.gauge_places.back(), problem.grid);
  }
}

void read_section_paths(const Node& sections, PlaneProblem& problem) {
  for (const std::string& name : sections.keys()) {
    const Node section = sections[name];
    if (name.empty() || name.find('\0') != std::string::npos)
      throw section.error("a section needs a name, without the character 0.");
    if (section.list_size() < 2 || !section.json().front().is_array())
      throw section.error("a section is two or more points, as [[x, y], [x, y]].");
    std::vector<Point> path;
    for (std::size_t i = 0; i < section.list_size(); ++i) {
      const Point point = read_point(section.item(i));
      require_cell(section.item(i), point, problem.grid);
      path.push_back(point);
    }
    problem.output.sections.push_back(name);
    problem.section_paths.push_back(std::move(path));
  }
}

void place_records(const Node& output, PlaneProblem& problem) {
  for (std::size_t i = 0; i < problem.gauge_places.size(); ++i)
    require_inside(output["gauges"][problem.output.gauges[i]], problem.gauge_places[i], problem);
  problem.setup.probed_cells = Gauges::cells_to_probe(problem);
  for (std::size_t i = 0; i < problem.section_paths.size(); ++i) {
    problem.setup.sections.push_back(faces_along(problem.section_paths[i], problem));
    if (!problem.setup.sections.back().empty()) continue;
    throw output["sections"][problem.output.sections[i]].error(
        fmt::format("this passes between no two cells of the domain, so nothing can cross it. Move it off "
                    "NODATA, or make it longer than a cell, which is {:.6g} m.",
                    problem.grid.cell_width));
  }
}

}  // namespace

ModelKind plane_kind() {
  return {"plane",
          [](const Json& document) {
            const auto domain = document.find("domain");
            return domain != document.end() && (domain->contains("y") || domain->contains("raster"));
          },
          []() -> std::unique_ptr<Problem> {
            auto problem = std::make_unique<PlaneProblem>();
            problem->has_whole_discharges = true;
            return problem;
          }};
}

std::vector<Key> PlaneProblem::keys(Values& values) {
  values.reserve("y");
  terrain = std::make_shared<Terrain>(*this, values);
  std::vector<Key> keys{
      Key("scheme", R"({"enum": ["exex2", "imex2"]})")
          .by_default("imex2")
          .fingerprinted_by_value()
          .read([this](const Node& node) { read_plane_scheme(node, *this); }),
      Key("output.gauges", R"({"type": "object", "additionalProperties": {"$ref": "#/definitions/pair"}})",
          "Name, and x and y, of each.")
          .by_default(Json::object())
          .fingerprinted_by_value()
          .read([this](const Node& node) { read_gauge_places(node, *this); }),
      Key("output.sections", R"({"type": "object", "additionalProperties": {"$ref": "#/definitions/path"}})",
          "Name and points of each line whose discharge is recorded.")
          .by_default(Json::object())
          .fingerprinted_by_value()
          .read([this](const Node& node) { read_section_paths(node, *this); })};
  for (const std::vector<Key>& rows : {domain_keys(*this),
                                       field_keys(*this),
                                       boundary_keys(*this, values),
                                       {sources_key(*this, values)},
                                       wind_and_rotation_keys(*this, values),
                                       keys_foreign_to_plane()})
    keys.insert(keys.end(), rows.begin(), rows.end());
  return keys;
}

Json PlaneProblem::definitions() const { return plane_definitions(); }

void PlaneProblem::begin_member() {
  setup.gravity = gravity;
  setup.peers = peers;
  members.reserve(member_count());
  members.emplace_back();
}

void PlaneProblem::finish_member(const Node& root, Values& /*values*/) {
  if (members.size() == 1) place_records(root["output"], *this);
  Member& member = members.back();
  member.probed_beds = beds_at(setup.probed_cells);
  member.outset = outset_of(setup, member.fields);
  const auto count = [&](const Array& field) { return Spread(setup).any(!field.empty()) ? 1 : 0; };
  discharge_fields =
      std::max(discharge_fields, count(member.fields.discharge_x) + count(member.fields.discharge_y));
  digest_fields(*this);
  if (members.size() == member_count()) digest_patches(*this);
  warn_of_slips(root, *this);
}

void PlaneProblem::finish(const Node& /*root*/, Values& /*values*/) { terrain.reset(); }

}  // namespace slackwater::plane
