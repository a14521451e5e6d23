// Holds a case against the abilities of its scheme.
#include <fmt/format.h>

#include <algorithm>

#include "core/line/keys.hpp"

namespace slackwater {
namespace {

InputError lacks(const Node& node, const LineProblem& problem, const std::string& cause) {
  return node.error(fmt::format("{} {}. Use the scheme imex2, which can.", problem.scheme.name, cause));
}

// A ripple at a zero-gradient end grows at the rate c |dz| / (h dx).
bool open_end_grows(const LineProblem& problem, const Fields& fields, std::size_t end, std::size_t inner) {
  const double depth = std::max(fields.depth[end], fields.depth[inner]);
  if (depth <= dry_depth) return fields.bed[end] != fields.bed[inner];
  const double rate = std::sqrt(problem.gravity / depth) * std::abs(fields.bed[end] - fields.bed[inner]) /
                      problem.domain.cell_width();
  return rate * (problem.time.end - problem.time.start) > 0.1;
}

void check_end(const Node& node, const LineProblem& problem, const Member& member, int side) {
  const EndKind kind = problem.ends[side];
  const Fields& fields = member.fields;
  const std::size_t end = problem.end_cell(side);
  const auto supported = [&](const BoundaryType& type) { return type.kind == kind && type.in_paper; };
  if (std::none_of(boundary_types.begin(), boundary_types.end(), supported))
    throw lacks(node, problem, "cannot apply this boundary");
  if (!member.ends[side].is_constant())
    throw lacks(node, problem, "cannot follow a boundary that changes in time");
  const double value = member.ends[side].at(0);
  const double outer_depth = kind == EndKind::level   ? value - fields.bed[end]
                             : kind == EndKind::depth ? value
                                                      : fields.depth[end];
  const bool driven =
      kind == EndKind::level || kind == EndKind::depth || (kind == EndKind::discharge && value != 0);
  if (driven && outer_depth <= dry_depth) throw lacks(node, problem, "cannot drive an end that is dry");
  if (kind == EndKind::open && fields.bed.size() > 1 &&
      open_end_grows(problem, fields, end, side == west ? 1 : end - 1)) {
    throw lacks(node, problem,
                "is unstable at an open end where the bed slopes, so it cannot run this unless the last two "
                "cells are level");
  }
}

void warn_of_rough_bed(LineProblem& problem, const Fields& fields) {
  // A case that bounds its steps to a few explicit ones has no long steps to lose.
  if (problem.time.max_courant < 5) return;
  for (std::size_t i = 1; i < fields.bed.size(); ++i) {
    if (std::abs(fields.bed[i] - fields.bed[i - 1]) <= std::min(fields.depth[i], fields.depth[i - 1]))
      continue;
    problem.warnings.push_back(
        fmt::format("the bed is rough: near x = {:g} it jumps by more than the depth. {} takes shorter steps "
                    "there to stay stable; imex2 does not need to.",
                    problem.domain.centre(static_cast<std::int64_t>(i)), problem.scheme.name));
    return;
  }
}

}  // namespace

void check_scheme_suits(const Node& root, LineProblem& problem) {
  const Member& member = problem.members.back();
  const Scheme& scheme = problem.scheme;
  const Fields& fields = member.fields;
  if (!scheme.can(Ability::cross_sections) && problem.is_reach())
    throw lacks(root[problem.survey ? "sections" : "width"], problem, "cannot run a reach");
  if (!scheme.can(Ability::friction) &&
      std::any_of(fields.drag.begin(), fields.drag.end(), [](double k) { return k > 0; })) {
    throw lacks(root["friction"], problem, "cannot apply friction");
  }
  if (!scheme.can(Ability::sources) && !problem.sources.empty())
    throw lacks(root["sources"], problem, "cannot apply sources");
  const auto dry =
      std::find_if(fields.depth.begin(), fields.depth.end(), [](double h) { return h <= dry_depth; });
  if (!scheme.can(Ability::dry_land) && dry != fields.depth.end()) {
    throw lacks(root["initial"], problem,
                fmt::format("cannot run with dry land, and the cell at x = {:g} is dry",
                            problem.domain.centre(dry - fields.depth.begin())));
  }
  if (!scheme.can(Ability::any_boundary)) {
    for (const int side : {west, east})
      check_end(root["boundaries"][side_names[side]], problem, member, side);
  }
  if (scheme.numerics.implicit && !scheme.can(Ability::large_step_on_any_bed) && problem.members.size() == 1)
    warn_of_rough_bed(problem, fields);
}

}  // namespace slackwater
