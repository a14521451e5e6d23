#include "core/line/keys.hpp"

#include <fmt/format.h>

#include "core/input/counterparts.hpp"
#include "core/input/limits.hpp"
#include "core/line/backwater.hpp"
#include "core/line/hydraulics.hpp"
#include "core/line/slips/slips.hpp"

namespace slackwater {
namespace {

void read_extent(const Node& node, LineProblem& problem) {
  Domain& domain = problem.domain;
  const std::vector<double> ends = node.numbers();
  if (ends.size() != 2 || ends[0] >= ends[1])
    throw node.error("this must be [left, right], with left less than right.");
  domain.left = ends[0];
  domain.right = ends[1];
  if (problem.survey) require_surveyed(node, problem);
}

Key extent_key(LineProblem& problem) {
  Key key("domain.x", "pair",
          "The left and right ends, in m. With sections, by default the first and the last.");
  if (!problem.is_reach()) key.required();
  return key
      .otherwise([&](const Node& domain) {
        if (!problem.survey) return domain["x"].json();  // and so is missing
        return Json{problem.survey->sections().front().x, problem.survey->sections().back().x};
      })
      .fingerprinted_by_value()
      .read([&](const Node& node) { read_extent(node, problem); });
}

// Until the sections are known, a member's initial velocity stands in its discharge.
void finish_reach_member(const Node& root, Values& values, LineProblem& problem) {
  shape_member(root, values, problem);
  Member& member = problem.members.back();
  const Hydraulics hydraulics(problem, member);
  for (std::size_t i = 0; root["initial"].has("velocity") && i < member.fields.depth.size(); ++i)
    member.fields.discharge[i] *= hydraulics.wetted(i, member.fields.depth[i]).active;
  member.widths = hydraulics.widths();
}

void read_cells(const Node& node, Domain& domain) {
  if (node.json().is_array())
    throw node.error(R"(a line has one number of cells. For two dimensions, give "domain" a "y" too.)");
  domain.cells = node.integer(1, limits::cells);
  if (domain.cell_width() < std::max(1e-13 * std::abs(domain.right), 1 / limits::magnitude))
    throw node.error("the cells are too narrow to tell apart. Use fewer, or move domain.x nearer to 0.");
}

void read_gauges(const Node& gauges, LineProblem& problem) {
  const Domain& domain = problem.domain;
  for (const std::string& name : gauges.keys()) {
    const Node gauge = gauges[name];
    add_gauge(problem, name, gauge);
    if (gauge.json().is_array())
      throw gauge.error(R"(a gauge on a line is its x alone. For two dimensions, give "domain" a "y" too.)");
    if (gauge.number() < domain.left || gauge.number() > domain.right) {
      throw gauge.error(
          fmt::format("this is outside the domain, which is {:.10g} to {:.10g}. Move the gauge.", domain.left,
                      domain.right));
    }
    problem.gauge_places.push_back(gauge.number());
  }
}

void check_steady_start(const Node& initial, LineProblem& problem) {
  Member& member = problem.members.back();
  if (fills_or_drains(problem, member)) {
    throw initial.error(
        "there is no steady state, since the first inflows and outflows differ, and no end lets the rest "
        "pass. Give an initial level, or hold a level at one end.");
  }
  if (member.fields.depth.empty() && !estimate_steady_flow(problem, member)) {
    throw initial.error(
        R"(these ends are steady with any amount of water. Give a first guess, as in {"steady": true, "level": 0}.)");
  }
  if (problem.is_reach()) member.widths = Hydraulics(problem, member).widths();
}

}  // namespace

ModelKind line_kind() {
  return {"line", [](const Json& /*document*/) { return true; },
          []() -> std::unique_ptr<Problem> { return std::make_unique<LineProblem>(); }};
}

ModelKind reach_kind() {
  return {"reach",
          [](const Json& document) { return document.contains("width") || document.contains("sections"); },
          []() -> std::unique_ptr<Problem> {
            auto problem = std::make_unique<LineProblem>();
            problem->shape = SectionShape::trapezoid;  // until sections are read
            problem->has_whole_discharges = true;
            return problem;
          }};
}

std::vector<Key> LineProblem::keys(Values& values) {
  std::vector<Key> keys = section_keys(*this, values);
  const std::vector<Key> of_grid{
      Key("domain", "{}").required(), extent_key(*this),
      Key("domain.cells", R"({"type": "integer", "minimum": 1})", "The number of equal cells.")
          .required()
          .fingerprinted_by_value()
          .read([this](const Node& node) { read_cells(node, domain); }),
      Key("scheme", Json{{"enum", names_of(schemes)}}.dump())
          .by_default("imex2")
          .fingerprinted_by_value()
          .read([this](const Node& node) { set_scheme(schemes[node.choice(names_of(schemes))]); }),
      Key("output.gauges", "named_numbers", "Name and x of each.")
          .by_default(Json::object())
          .fingerprinted_by_value()
          .read([this](const Node& node) { read_gauges(node, *this); })};
  for (const auto& rows :
       {of_grid, field_keys(*this, values), shape_keys(*this, values),
        std::vector<Key>{weir_key(*this, values)}, forcing_keys(*this, values), keys_foreign_to_line()})
    keys.insert(keys.end(), rows.begin(), rows.end());
  return keys;
}

void LineProblem::begin_member() {
  members.reserve(member_count());
  members.emplace_back();
  if (survey) begin_surveyed_member(*this);
}

void LineProblem::finish_member(const Node& root, Values& values) {
  if (is_reach()) finish_reach_member(root, values, *this);
  if (steady_start) check_steady_start(root["initial"], *this);
  check_scheme_suits(root, *this);
  // All that is left is a coefficient of 0.
  if (scheme.can(Ability::friction)) return;
  drag = Drag::none;
  members.back().fields.drag.clear();
}

void LineProblem::finish(const Node& root, Values& values) { warn_of_slips(root, values, *this); }

}  // namespace slackwater
