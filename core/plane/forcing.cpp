#include "core/plane/forcing.hpp"

#include <algorithm>

#include "core/run/tuning.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

double area_fed_by(const Source& source, const Grid& grid) {
  return static_cast<double>(source.cells) * grid.cell_width * grid.cell_width;
}

}  // namespace

Scales::Scales(const PlaneProblem& problem, const Outset& outset)
    : length(std::max(problem.grid.columns, problem.grid.rows) * problem.grid.cell_width),
      gravity(problem.gravity),
      deepest(outset.deepest),
      mean_depth(outset.mean_depth) {
  for (std::size_t i = 0; i < outset.fronts.size(); ++i) {
    const std::size_t wet = outset.fronts[i].wet_faces;
    const std::size_t faces =
        wet > 0 ? wet : std::max<std::size_t>(problem.setup.openings[i].faces.size(), 1);
    widths.push_back(static_cast<double>(faces) * problem.grid.cell_width);
  }
}

double Scales::stress_per_set_up(double stress, double deepest_now) const {
  const double depth = mean_depth > 0 ? mean_depth : deepest_now;
  return gravity * std::max({depth, std::sqrt(stress * length / gravity), reported_depth}) / length;
}

Forcing::Forcing(const PlaneProblem& problem, const Member& member, Workspace& workspace)
    : problem_(problem),
      scales_(problem, member.outset),
      coriolis_(member.coriolis),
      wind_(problem, member, workspace) {
  openings_.reserve(member.openings.size());
  sources_.reserve(member.sources.size());
  for (const Series& series : member.openings) openings_.push_back(workspace.reader_of(series));
  for (const Series& series : member.sources) sources_.push_back(workspace.reader_of(series));
}

bool Forcing::is_straight(const MemberState& state, double length, double slack) {
  if (std::abs(coriolis_) * length > tuning::longest_turn) return false;
  const double from = state.time;
  const double to = from + length;
  // A change of discharge q makes a wave of height q / c. The speed that bounds a step holds c twice.
  // On dry ground c is that of a film, or no series would be straight.
  const double celerity = std::max(0.5 * state.now.wave.value, std::sqrt(scales_.gravity * reported_depth));
  const double discharge_slack = slack * celerity;
  for (std::size_t i = 0; i < openings_.size(); ++i) {
    const bool straight = delivers(problem_.setup.openings[i].kind)
                              ? is_flow_straight(openings_[i], from, to, discharge_slack * scales_.widths[i])
                              : openings_[i].is_straight(from, to, slack);
    if (!straight) return false;
  }
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    if (sources_[i].is_constant()) continue;
    // Its water spreads over a front as wide as its region.
    const Source& source = problem_.sources[i];
    const double discharge_per_unit = source.rise_per_unit * std::sqrt(area_fed_by(source, problem_.grid));
    if (!is_flow_straight(sources_[i], from, to, discharge_slack / discharge_per_unit)) return false;
  }
  const Wind::Stress stress = wind_.at(from);
  const double stress_per_metre =
      scales_.stress_per_set_up(std::hypot(stress[0], stress[1]), state.now.deepest);
  // Where no shore holds it, a stress adds up to a discharge, for as long as the step lasts.
  const double crossings = celerity * length / scales_.length;
  return wind_.is_straight(from, to, slack * stress_per_metre / std::max(crossings, 1.0));
}

void Forcing::over(double from, double to, StepInput& input) {
  input.openings.resize(openings_.size());
  for (std::size_t i = 0; i < openings_.size(); ++i) {
    EndForcing& opening = input.openings[i];
    opening.before = openings_[i].at(from);
    opening.after = openings_[i].at(to, to > from);
    if (delivers(problem_.setup.openings[i].kind)) opening.mean = openings_[i].mean(from, to);
  }
  input.patches.assign(problem_.setup.patches, {});
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const Source& source = problem_.sources[i];
    const double rate = sources_[i].mean(from, to) * source.rise_per_unit;
    for (const int patch : source.patches)
      (source.is_rain ? input.patches[patch].rain : input.patches[patch].inflow) += rate;
  }
  const Wind::Stress stresses[2] = {wind_.at(from), wind_.at(to, to > from)};
  for (int end = 0; end < 2; ++end) std::copy(stresses[end].begin(), stresses[end].end(), input.wind[end]);
  input.coriolis = coriolis_;
}

double Forcing::source_flow(double time) {
  double flow = 0;
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const Source& source = problem_.sources[i];
    flow += sources_[i].at(time) * source.rise_per_unit * area_fed_by(source, problem_.grid);
  }
  return flow;
}

}  // namespace slackwater::plane
