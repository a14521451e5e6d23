// The checks that need the run's findings.
#include <fmt/format.h>

#include "core/input/demand.hpp"
#include "core/line/slips/setting.hpp"

namespace slackwater {
namespace slips {
namespace {

// A member as its run left it.
struct Findings : Setting {
  Findings(const LineProblem& problem, Checkpoint& checkpoint, int index)
      : Setting(problem, index), state(checkpoint.states()[index]), checkpoint(checkpoint), index(index) {}

  Interval span() const { return {problem.time.start, state.time}; }

  const MemberState& state;
  Checkpoint& checkpoint;
  int index;
};

std::string rating_exceeded(const Findings& run) {
  for (const End& end : run.ends) {
    if (end.kind != EndKind::rating || end.is_rating_buried()) continue;
    const double level = end.bed() + run.checkpoint.read(run.index, "max_depth")[end.cell];
    const double last = end.rating.keys.back();
    if (level - last <= 0.05 * (last - end.rating.keys.front())) continue;
    return fmt::format(
        "{}: the level reached {:.4g} m, which is {:.3g} m above the last row, at {:.6g} m. The curve was "
        "extended by a straight line. Add rows up to that level.",
        end.key(), level, level - last, last);
  }
  return "";
}

std::string end_ran_dry(const Findings& run) {
  for (const End& end : run.ends) {
    if (!end.gives_discharge() || !run.problem.scheme.can(Ability::any_boundary)) continue;
    const double strongest = (end.inward() * end.series.range()).low;
    if (strongest >= 0) continue;
    Demand demand;
    demand.add(end.series, end.inward(), run.span());
    const std::string shortfall =
        demand.shortfall(run.state.gained[end.side].value, run.problem.volume_unit());
    if (shortfall.empty()) continue;
    return fmt::format(
        "{}: {:.6g} {}/s takes water out, and {}. Discharge is positive along x, so inflow at the {} is {}. "
        "Change its sign, or withdraw less.",
        end.key(), end.inward() * strongest, run.problem.volume_unit(), shortfall, side_names[end.side],
        end.side == west ? "positive" : "negative");
  }
  return "";
}

// The balance has one term for all sources. Evaporation is meant to stop on dry land, so it rules this out.
std::string source_ran_dry(const Findings& run) {
  const std::vector<Series>& sources = run.member.sources;
  std::optional<std::size_t> pump;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    // Nor is it known how much rain a reach has caught.
    if (run.problem.is_reach() && run.problem.sources[i].is_rain) return "";
    if (sources[i].least() >= 0) continue;
    if (run.problem.sources[i].is_rain) return "";
    if (!pump || sources[i].least() < sources[*pump].least()) pump = i;
  }
  if (!pump) return "";
  Demand demand;
  for (std::size_t i = 0; i < sources.size(); ++i)
    demand.add(sources[i], run.problem.discharge_per_unit(run.member, i), run.span());
  const std::string shortfall = demand.shortfall(run.state.gained[2].value, run.problem.volume_unit());
  if (shortfall.empty()) return "";
  return fmt::format(
      "sources[{}].inflow: {:.6g} {}/s takes water out, and {}. Change its sign, or withdraw less.", *pump,
      sources[*pump].least(), run.problem.volume_unit(), shortfall);
}

std::string above_survey(const Findings& run) {
  constexpr double least_excess = 1e-3;
  const LineProblem& problem = run.problem;
  if (!problem.survey) return "";
  const Array deepest = run.checkpoint.read(run.index, "max_depth");
  Extreme excess;
  for (std::int64_t i = 0; i < problem.cells(); ++i) {
    const double above = deepest[i] - problem.survey->surveyed_depth_at(problem.domain.centre(i));
    if (above > excess.value) excess = {above, i};
  }
  if (excess.value < least_excess) return "";
  return fmt::format(
      "sections: the water rose above the survey, by up to {:.3g} m at x = {:.6g}. Vertical walls at the "
      "ends of the sections held it in. Extend the sections there, if it would spread.",
      excess.value, problem.domain.centre(excess.cell));
}

// The conveyance then jumps, and a flood wave outruns the waves of the water, which is unstable.
std::string overtopped_at_once(const Findings& run) {
  const LineProblem& problem = run.problem;
  if (!problem.survey) return "";
  const Array deepest = run.checkpoint.read(run.index, "max_depth");
  for (std::int64_t i = 0; i < problem.cells(); ++i) {
    const double sudden = problem.survey->sudden_depth_at(problem.domain.centre(i));
    if (deepest[i] <= sudden) continue;
    return fmt::format(
        "sections: the water rose over ineffective land, first at x = {:.6g}, at a level of about {:.6g} m. "
        "All of that land then flows at once, so levels near its top may jump and swing. Give "
        "\"overtopping\", a depth such as 1.5 m over which it comes to flow.",
        problem.domain.centre(i), run.member.fields.bed[i] + sudden);
  }
  return "";
}

std::string start_not_steady(const Findings& run) {
  const std::string doubt =
      run.problem.steady_start ? run.checkpoint.memory(run.index).value("unsteady", "") : "";
  if (doubt.empty()) return "";
  return "initial: the start is not steady: " + doubt +
         " The run began from the last state found. Try other cells or another scheme, or allow time for a "
         "run-in.";
}

const std::array<std::string (*)(const Findings&), 6> run_checks{
    start_not_steady, above_survey, overtopped_at_once, rating_exceeded, end_ran_dry, source_ran_dry};

}  // namespace
}  // namespace slips

std::vector<std::string> LineProblem::warnings_after(Checkpoint& checkpoint) const {
  std::vector<std::string> warnings;
  std::array<bool, slips::run_checks.size()> spoke{};
  for (int index = 0; index < static_cast<int>(members.size()); ++index) {
    const slips::Findings run(*this, checkpoint, index);
    // Each of these has had its message.
    if (!run.state.failure.empty() || run.stays_dry()) continue;
    for (std::size_t i = 0; i < spoke.size(); ++i) {
      const std::string warning = spoke[i] ? "" : slips::run_checks[i](run);
      if (warning.empty()) continue;
      spoke[i] = true;
      warnings.push_back(slips::of_member(index, warning));
    }
  }
  return warnings;
}

}  // namespace slackwater
