#include "core/solver/forcing.hpp"

#include <algorithm>

namespace slackwater {
namespace {

bool delivers(EndKind kind) { return kind == EndKind::discharge || kind == EndKind::inlet; }

// A flow must also be straight beside its own size, since a trickle matters in a dry channel.
bool is_flow_straight(const Series& series, double from, double to, double slack) {
  constexpr double share = 0.02;
  const double bend = series.bend(from, to);
  if (bend == 0) return true;
  const double size = std::max(std::abs(series.at(from)), std::abs(series.at(to, true)));
  return !(bend > std::clamp(slack, 1e-12 * size, share * size));
}

}  // namespace

bool is_forcing_straight(const Problem& problem, const Member& member, double from, double to,
                         double level_slack, double discharge_slack) {
  for (const int side : {west, east}) {
    const Series& series = member.ends[side];
    if (delivers(problem.ends[side]) ? !is_flow_straight(series, from, to, discharge_slack)
                                     : series.bend(from, to) > level_slack)
      return false;
    if (member.inlet_depths[side].bend(from, to) > level_slack) return false;
  }
  for (std::size_t i = 0; i < member.sources.size(); ++i) {
    const Source& source = problem.sources[i];
    const double discharge_per_unit =
        source.rise_per_unit * (source.to - source.from) * problem.domain.cell_width();
    if (!is_flow_straight(member.sources[i], from, to, discharge_slack / discharge_per_unit)) return false;
  }
  return true;
}

void plan_forcing(const Problem& problem, const Member& member, double from, double to, Plan& plan,
                  std::vector<double>& source_rates) {
  const bool moving = to > from;
  for (const int side : {west, east}) {
    const Series& series = member.ends[side];
    const Series& depth = member.inlet_depths[side];
    plan.ends[side] = {series.at(from),
                       series.at(to, moving),
                       delivers(problem.ends[side]) ? series.mean(from, to) : 0,
                       {depth.at(from), depth.at(to, moving)}};
  }
  for (std::size_t i = 0; i < member.sources.size(); ++i) {
    source_rates.push_back(member.sources[i].mean(from, to) * problem.sources[i].rise_per_unit);
  }
}

}  // namespace slackwater
