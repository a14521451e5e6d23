// The "weirs" section.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/line/keys.hpp"

namespace slackwater {
namespace {

constexpr double usual_coefficient = 1.7;

const Json& weir_schema() {
  static const Json schema = Json::parse(R"json({"required": ["x", "crest", "width"], "properties": {
    "x": {"type": "number", "description": "In m. The weir stands at the nearest face between two cells."},
    "crest": {"type": ["number", "string"], "description": "Its elevation in m."},
    "width": {"type": ["number", "string"], "exclusiveMinimum": 0, "description": "Across the river, in m."},
    "coefficient": {"type": ["number", "string"], "exclusiveMinimum": 0, "default": 1.7,
                    "description": "C in Q = C L H^1.5, in m^(1/2)/s."}}})json");
  return schema;
}

double read_constant(const Node& node, Values& values, bool positive) {
  if (node.json().is_number() || node.json().is_string()) {
    const Series series = values.series(node);
    if (series.is_constant() && positive && series.at(0) <= 0)
      throw node.error("this must be greater than 0.");
    if (series.is_constant()) return series.at(0);
  }
  throw node.error("this must be a number, or a formula in the parameters. A weir does not change in time.");
}

std::int64_t read_weir_face(const Node& node, const LineProblem& problem) {
  const Domain& domain = problem.domain;
  if (node.number() < domain.left || node.number() > domain.right) {
    throw node.error(fmt::format("this is outside the domain, which is {:.10g} to {:.10g}. Move the weir.",
                                 domain.left, domain.right));
  }
  if (domain.cells < 2) throw node.error("a weir stands between two cells. Use more cells.");
  const std::int64_t face = std::clamp<std::int64_t>(
      std::llround((node.number() - domain.left) / domain.cell_width()), 1, domain.cells - 1);
  const auto taken = std::find(problem.weir_faces.begin(), problem.weir_faces.end(), face);
  if (taken != problem.weir_faces.end()) {
    throw node.error(
        fmt::format("weirs[{}] already stands at this face, x = {:.10g}. Use more cells, or merge the two.",
                    taken - problem.weir_faces.begin(), domain.face(face)));
  }
  return face;
}

void read_weirs(const Node& node, Values& values, LineProblem& problem) {
  if (!problem.is_reach() && node.list_size() > 0)
    throw node.error(R"(a weir needs a reach. Give the case a "width" or "sections".)");
  if (node.list_size() > limits::weirs)
    throw node.error(fmt::format("the limit is {} weirs.", limits::weirs));
  Member& member = problem.members.back();
  problem.weir_faces.clear();
  problem.weir_places.clear();
  problem.given_weir_places.clear();
  for (std::size_t i = 0; i < node.list_size(); ++i) {
    const Node weir = node.item(i);
    weir.conform(weir_schema());
    problem.weir_faces.push_back(read_weir_face(weir["x"], problem));
    problem.weir_places.push_back(problem.domain.face(problem.weir_faces.back()));
    problem.given_weir_places.push_back(weir["x"].number());
    member.weirs.push_back(
        {read_constant(weir["crest"], values, false), read_constant(weir["width"], values, true),
         weir.has("coefficient") ? read_constant(weir["coefficient"], values, true) : usual_coefficient});
    const auto face = static_cast<std::size_t>(problem.weir_faces.back());
    member.weir_crests.push_back(
        std::max({member.weirs.back().crest, member.fields.bed[face - 1], member.fields.bed[face]}));
  }
}

}  // namespace

Key weir_key(LineProblem& problem, Values& values) {
  return Key("weirs", Json{{"type", "array"}, {"items", weir_schema()}}.dump(), "Inline weirs of a reach.")
      .for_each_member()
      .read([&](const Node& node) { read_weirs(node, values, problem); });
}

}  // namespace slackwater
