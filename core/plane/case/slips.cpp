// Likely mistakes that show only when the keys are taken together, or after the run.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/demand.hpp"
#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

constexpr const char* one_datum = "Give the bed and the levels in metres, on one datum.";

bool sets_level(EndKind kind) { return kind == EndKind::level || kind == EndKind::incoming_wave; }

std::string level_misfit(const Series& held, const Waterfront& front, double highest_bed, double start) {
  constexpr double datum_gap = 20;
  constexpr double greatest_rise = 50;  // three times the highest tide
  const Interval range = held.range();
  if (held.bounds().high <= front.lowest_bed) {
    return fmt::format(
        "this level is at most {:.6g} m, and the lowest bed there is at {:.6g} m, so the boundary is never "
        "wet: water can only fall out over it. Put it on a side that reaches the water. {}",
        range.high, front.lowest_bed, one_datum);
  }
  const double initial = front.is_wet() ? front.levels.high : front.lowest_bed;
  if (range.low >= initial + datum_gap || range.high >= std::max(initial + greatest_rise, highest_bed)) {
    return fmt::format("this holds the level at up to {:.6g} m, which is {:.4g} m above the {} there. {}",
                       range.high, range.high - initial, front.is_wet() ? "initial level" : "dry bed",
                       one_datum);
  }
  const double first = held.at(start);
  const double harmless = held.is_constant() ? 0.25 : std::clamp(0.2 * range.width(), 0.1, 0.5);
  if (!front.is_wet() || std::max(first - front.levels.high, front.levels.low - first) <= harmless) return "";
  return fmt::format(
      "this starts at a level of {:.6g} m, and the initial level there is {:.6g} m. The jump sends a {} "
      "through the domain, which the results and their maxima keep. Start both at one level, or ramp the "
      "boundary in.",
      first, std::clamp(first, front.levels.low, front.levels.high),
      first > initial ? "bore" : "sudden drawdown");
}

bool is_never_wet(const PlaneProblem& problem, const Member& member) {
  if (member.outset.is_wet()) return false;
  for (std::size_t i = 0; i < member.openings.size(); ++i) {
    const Opening& opening = problem.setup.openings[i];
    const double greatest = member.openings[i].bounds().high;
    if (opening.kind == EndKind::discharge && greatest > 0) return false;
    if (sets_level(opening.kind) && greatest > member.outset.fronts[i].lowest_bed) return false;
  }
  return std::none_of(member.sources.begin(), member.sources.end(),
                      [](const Series& series) { return series.bounds().high > 0; });
}

// Rain and inflows may wet any cell.
double reach_of_water(const PlaneProblem& problem, const Member& member) {
  constexpr double run_up = 10;
  if (!member.sources.empty()) return HUGE_VAL;
  double highest = member.outset.levels.high;
  for (std::size_t i = 0; i < member.openings.size(); ++i) {
    const EndKind kind = problem.setup.openings[i].kind;
    if (kind == EndKind::discharge) return HUGE_VAL;
    if (sets_level(kind)) highest = std::max(highest, member.openings[i].range().high);
  }
  return highest + run_up;
}

// Inflows that share one term of the balance, by their keys.
using Inflows = std::vector<std::pair<std::string, const Series*>>;

std::string withdrawal_not_met(const Inflows& inflows, double gained, Interval run) {
  const auto strongest = std::min_element(inflows.begin(), inflows.end(), [](const auto& a, const auto& b) {
    return a.second->least() < b.second->least();
  });
  if (inflows.empty() || strongest->second->least() >= 0) return "";
  Demand demand;
  for (const auto& [key, series] : inflows) demand.add(*series, 1, run);
  const std::string shortfall = demand.shortfall(gained, "m3");
  if (shortfall.empty()) return "";
  return fmt::format(
      "{}.inflow: {:.6g} m3/s takes water out, and {}. An inflow is positive into the domain. Change its "
      "sign, or withdraw less.",
      strongest->first, strongest->second->least(), shortfall);
}

// None if other openings share the term.
Inflows inflows_of(int term, const PlaneProblem& problem, const Member& member) {
  Inflows inflows;
  for (std::size_t i = 0; i < member.openings.size(); ++i) {
    const Opening& opening = problem.setup.openings[i];
    if (opening.gain != term) continue;
    if (opening.kind != EndKind::discharge) return {};
    inflows.emplace_back(problem.opening_keys[i], &member.openings[i]);
  }
  for (std::size_t i = 0; term == gain::inflow && i < member.sources.size(); ++i) {
    if (!problem.sources[i].is_rain) inflows.emplace_back(problem.source_keys[i], &member.sources[i]);
  }
  return inflows;
}

}  // namespace

void warn_of_slips(const Node& root, PlaneProblem& problem) {
  Terrain& terrain = *problem.terrain;
  const Member& member = problem.members.back();
  const Interval bed = member.outset.beds;
  for (std::size_t i = 0; i < member.openings.size(); ++i) {
    const Opening& opening = problem.setup.openings[i];
    if (!sets_level(opening.kind)) continue;
    const std::string misfit =
        level_misfit(member.openings[i], member.outset.fronts[i], bed.high, problem.time.start);
    if (!misfit.empty()) terrain.warn(problem.opening_keys[i], problem.opening_keys[i] + ": " + misfit);
  }
  if (is_never_wet(problem, member)) {
    terrain.warn(
        "never wet",
        root["initial"].message(fmt::format(
            R"(the domain starts dry and stays dry, since no water enters. The lowest cell is at {:.6g} m. Add water, or check the datum. If the bed is given as depths, "scale": -1 turns them into a bed.)",
            bed.low)));
  }
  if (terrain.factor() == 1) return;
  const std::string crest = crest_lost_by_coarsening(terrain, member.fields, reach_of_water(problem, member));
  if (!crest.empty()) terrain.warn("crest", root["domain"]["coarsen"].message(crest));
}

std::vector<std::string> PlaneProblem::warnings_after(Checkpoint& checkpoint) const {
  std::vector<std::string> warnings;
  for (const int term : {west, east, south, north, gain::inflow}) {
    for (std::size_t index = 0; index < members.size(); ++index) {
      const MemberState& state = checkpoint.states()[index];
      if (!state.failure.empty()) continue;
      const std::string warning = withdrawal_not_met(inflows_of(term, *this, members[index]),
                                                     state.gained[term].value, {time.start, state.time});
      if (warning.empty()) continue;
      warnings.push_back(index == 0 ? warning : fmt::format("member {}: {}", index, warning));
      break;
    }
  }
  return warnings;
}

}  // namespace slackwater::plane
