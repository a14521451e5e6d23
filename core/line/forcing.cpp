#include "core/line/forcing.hpp"

#include <algorithm>

namespace slackwater {

Forcing::Forcing(const LineProblem& problem, const Member& member, Workspace& workspace)
    : problem_(problem), member_(member), constant_rates_(&workspace.memory), varying_(&workspace.memory) {
  // The workspace never takes memory back, so these must not grow.
  std::size_t varying = 0;
  member.for_each_series([&](const Series& series) { varying += series.is_constant() ? 0 : 1; });
  varying_.reserve(varying);
  constant_rates_.reserve(member.sources.size());
  // The value of a constant. Any other series gets a reader.
  const auto constant = [&](const Series& series, Role role, int index) {
    if (series.is_constant()) return series.at(0);
    varying_.push_back({role, index, workspace.reader_of(series)});
    return 0.0;
  };
  for (const int side : {west, east}) {
    const bool flows = delivers(problem.ends[side]);
    const double value = constant(member.ends[side], flows ? Role::discharge : Role::level, side);
    const double depth = constant(member.inlet_depths[side], Role::inlet_depth, side);
    constant_ends_[side] = {value, value, flows ? value : 0, {depth, depth}};
  }
  for (std::size_t i = 0; i < member.sources.size(); ++i) {
    constant_rates_.push_back(constant(member.sources[i], Role::source, static_cast<int>(i)) *
                              problem.sources[i].rise_per_unit);
  }
}

bool Forcing::is_straight(double from, double to, double level_slack, double celerity) {
  // A change of discharge Q makes a wave of height Q / (T c).
  const double discharge_slack = level_slack * celerity * member_.widths.least;
  return std::all_of(varying_.begin(), varying_.end(), [&](Varying& one) {
    if (one.role == Role::discharge) return is_flow_straight(one.series, from, to, discharge_slack);
    if (one.role != Role::source) return one.series.is_straight(from, to, level_slack);
    return is_flow_straight(one.series, from, to,
                            discharge_slack / problem_.discharge_per_unit(member_, one.index));
  });
}

void Forcing::over(double from, double to, EndForcing (&ends)[2], double* source_rates) {
  for (const int side : {west, east}) ends[side] = constant_ends_[side];
  std::copy(constant_rates_.begin(), constant_rates_.end(), source_rates);
  for (auto& [role, index, series] : varying_) {
    if (role == Role::source) {
      source_rates[index] = series.mean(from, to) * problem_.sources[index].rise_per_unit;
      continue;
    }
    EndForcing& end = ends[index];
    const double before = series.at(from);
    const double after = series.at(to, to > from);
    if (role == Role::inlet_depth) {
      end.inlet_depth[0] = before;
      end.inlet_depth[1] = after;
    } else {
      end.before = before;
      end.after = after;
      if (role == Role::discharge) end.mean = series.mean(from, to);
    }
  }
}

}  // namespace slackwater
