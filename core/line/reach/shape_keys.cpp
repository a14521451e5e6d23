// The keys that shape a member's cells in a reach: a trapezoid's, and the roughness of a survey.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/line/keys.hpp"

namespace slackwater {
namespace {

// Beyond these, squares of areas and conveyances leave the range of the kernels' arithmetic.
constexpr double least_width = 1e-6, greatest_width = 1e9;
constexpr double greatest_contrast = 100;

Array sample_of_member(const Node& node, Values& values, const LineProblem& problem) {
  return sample_field(node, values, problem.domain, &problem.members.back().fields.bed);
}

template <class IsGood>
void require_all(const Node& node, const Array& field, const LineProblem& problem, const IsGood& is_good,
                 const std::string& rule) {
  for (std::int64_t i = 0; i < problem.domain.cells; ++i) {
    if (!is_good(i))
      throw node.error(
          fmt::format("this gives {:g} at x = {:g}, but {}", field[i], problem.domain.centre(i), rule));
  }
}

void read_trapezoids(const Node& root, Values& values, LineProblem& problem) {
  const Array width = sample_of_member(root["width"], values, problem);
  Array slope(width.size());
  if (root.has("side_slope")) {
    slope = sample_of_member(root["side_slope"], values, problem);
    require_all(
        root["side_slope"], slope, problem,
        [&](std::int64_t i) { return slope[i] >= 0 && slope[i] <= greatest_width; },
        "the sides' run per rise must be from 0 to 1e9. For an overhang, use \"sections\".");
  }
  require_all(
      root["width"], width, problem,
      [&](std::int64_t i) {
        return width[i] >= 0 && width[i] <= greatest_width && std::max(width[i], slope[i]) >= least_width;
      },
      "a width must be from 1e-6 to 1e9 m. It may be 0 only where side_slope is positive.");
  for (std::size_t i = 0; i < width.size(); ++i)
    problem.members.back().sections.add_trapezoid(width[i], slope[i]);
}

// The channel's roughness over the floodplains', in each cell.
Array read_floodplain(const Node& friction, Values& values, LineProblem& problem) {
  const Node node = friction["floodplain"];
  const auto law = std::find_if(friction_laws.begin(), friction_laws.end(),
                                [&](const FrictionLaw& one) { return friction.has(one.name); });
  const Array coefficients = sample_of_member(node, values, problem);
  Array ease = problem.members.back().fields.drag;
  for (std::size_t i = 0; i < ease.size(); ++i)
    ease[i] = std::sqrt(ease[i] / law->k(coefficients[i], problem.gravity));
  require_all(
      node, coefficients, problem,
      [&](std::int64_t i) {
        return coefficients[i] > 0 && ease[i] <= greatest_contrast && ease[i] >= 1 / greatest_contrast;
      },
      fmt::format("must be within a factor of {:g} of the channel's roughness, in the same law: \"{}\".",
                  greatest_contrast, law->name));
  return ease;
}

// Twice what the case shows, since a flood or a tide may add to it.
double depth_to_cover(const Member& member, const LineProblem& problem) {
  const Fields& fields = member.fields;
  double deepest = fields.depth.empty() ? 0 : *std::max_element(fields.depth.begin(), fields.depth.end());
  const double lowest = *std::min_element(fields.bed.begin(), fields.bed.end());
  double highest = lowest;
  for (const Weir& weir : member.weirs) highest = std::max(highest, weir.crest);
  for (const int side : {west, east}) {
    const EndKind kind = problem.ends[side];
    const double most = member.ends[side].range().high;
    if (kind == EndKind::level || kind == EndKind::incoming_wave) highest = std::max(highest, most);
    if (kind == EndKind::depth) deepest = std::max(deepest, most);
    if (kind == EndKind::rating) highest = std::max(highest, problem.ratings[side].keys.back());
  }
  return 2 * std::max(deepest, highest - lowest);
}

void blend_sections(const Node& root, Values& values, LineProblem& problem) {
  Member& member = problem.members.back();
  const bool has_floodplain = root.has("friction") && root["friction"].has("floodplain");
  const Array ease =
      has_floodplain ? read_floodplain(root["friction"], values, problem) : Array(problem.domain.cells, 1);
  problem.survey->set_friction(problem.drag, has_floodplain);
  problem.survey->cover(depth_to_cover(member, problem));
  for (std::int64_t i = 0; i < problem.domain.cells; ++i)
    problem.survey->add_cell(member.sections, problem.domain.centre(i), ease[i]);
}

void scale_roughness(const Node& node, Values& values, LineProblem& problem) {
  if (!problem.survey || !problem.survey->has_roughness())
    throw node.error(
        R"(this multiplies the roughness in a file of sections, and there is none. Give a law, such as "manning".)");
  const Array factor = sample_of_member(node, values, problem);
  require_all(
      node, factor, problem, [&](std::int64_t i) { return factor[i] >= 0 && factor[i] <= greatest_width; },
      "must be 0 or more, and of a physical size.");
  Array& drag = problem.members.back().fields.drag;
  for (std::size_t i = 0; i < drag.size(); ++i) drag[i] *= factor[i] * factor[i];
}

}  // namespace

void check_friction_keys(const Node& friction, const LineProblem& problem) {
  std::vector<std::string> laws = names_of(friction_laws);
  laws.emplace_back("factor");
  const std::string law = friction.one_of(laws);
  if (problem.survey && problem.survey->has_roughness()) {
    for (const std::string& key : friction.keys()) {
      if (key != "factor")
        throw friction[key].error(
            R"(the file of sections has its own roughness. Scale that with {"factor": ...}, or take it out of the file.)");
    }
  }
  if (!friction.has("floodplain")) return;
  if (!problem.survey)
    throw friction["floodplain"].error(R"(only "sections" have banks and floodplains. Remove this key.)");
  if (law.empty())
    throw friction["floodplain"].error(
        R"(this needs the channel's roughness beside it, such as "manning": 0.03.)");
}

void begin_surveyed_member(LineProblem& problem) {
  Fields& fields = problem.members.back().fields;
  for (std::int64_t i = 0; i < problem.domain.cells; ++i)
    fields.bed.push_back(problem.survey->bed_at(problem.domain.centre(i)));
  if (!problem.survey->has_roughness()) return;
  problem.drag = Drag::manning;
  fields.drag.assign(problem.domain.cells, problem.gravity);  // n is in the tables
}

void shape_member(const Node& root, Values& values, LineProblem& problem) {
  if (problem.survey) {
    blend_sections(root, values, problem);
  } else {
    read_trapezoids(root, values, problem);
  }
}

std::vector<Key> shape_keys(LineProblem& problem, Values& values) {
  const auto require_trapezoid = [&](const Node& node) {
    if (problem.survey)
      throw node.error(R"("sections" give the shape of the channel already. Remove one of the two.)");
    if (!problem.is_reach()) throw node.error(R"(this needs a "width", which is that of the bottom.)");
  };
  return {
      Key("width", "field", "Of a trapezoid's bottom, in m. Discharges are then in m3/s.")
          .read(require_trapezoid),
      Key("side_slope", "field", "The run per rise of a trapezoid's sides. By default, 0.")
          .read(require_trapezoid),
      Key("friction.floodplain", "field", "Outside the banks of sections, in the channel's law."),
      Key("friction.factor", "field", "Multiplies the n in a file of sections.").read([&](const Node& node) {
        scale_roughness(node, values, problem);
      })};
}

}  // namespace slackwater
