#include "core/plane/motion.hpp"

#include "core/run/tuning.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {

Motion::Motion(const PlaneProblem& problem, const Member& member, Forcing& forcing)
    : problem_(problem),
      forcing_(forcing),
      area_(static_cast<double>(problem.inside_cells) * problem.grid.cell_width * problem.grid.cell_width) {
  const Scales& scales = forcing.scales();
  const double celerity = std::sqrt(problem.gravity * scales.deepest);
  for (std::size_t i = 0; i < member.openings.size(); ++i) {
    // A change of discharge q makes a wave of height q / c.
    double level_per_unit = 0;
    if (celerity > 0)
      level_per_unit = delivers(problem.setup.openings[i].kind) ? 1 / (celerity * scales.widths[i]) : 1;
    const Series& series = member.openings[i];
    drivers_.push_back({series.at(problem.time.start), level_per_unit, series.formula() == nullptr});
  }
  // The seiche that a sudden wind starts is what such a case is run for.
  size_.only_settles = forcing.wind().foretold(problem.time.start, problem.time.start) == 0;
  member.for_each_series(
      [&](const Series& series) { size_.only_settles = size_.only_settles && series.is_constant(); });
  if (celerity == 0) return;

  size_.first_size = member.outset.highest_wave;
  if (size_.first_size < motion_noise(scales.deepest)) {
    // With no wave to keep, a river's fall is the measure of its motion.
    size_.first_size = imbalance(member.outset);
  } else {
    size_.only_settles = false;
  }
  size_.first_size = std::max(size_.first_size, foretold_range(member, celerity));
}

double Motion::set_up(double stress, double deepest_now) const {
  return stress / forcing_.scales().stress_per_set_up(stress, deepest_now);
}

double Motion::wind_rise(const MemberState& state, const StepInput& input) const {
  return set_up(std::hypot(input.wind[1][0], input.wind[1][1]), state.now.deepest);
}

// The fall of the surface, and how far the openings start from the water beside them.
double Motion::imbalance(const Outset& outset) const {
  Range level;
  level.see(outset.levels.low);
  level.see(outset.levels.high);
  double surge = 0;
  for (std::size_t i = 0; i < drivers_.size(); ++i) {
    const Opening& opening = problem_.setup.openings[i];
    if (opening.kind == EndKind::level || opening.kind == EndKind::incoming_wave)
      level.see(drivers_[i].first_value);
    if (delivers(opening.kind))
      surge = std::max(surge, std::abs(drivers_[i].rise_at(outset.fronts[i].entering)));
  }
  return std::max(level.width(), surge);
}

// A formula tells what the motion will become, well past the first frame.
double Motion::foretold_range(const Member& member, double celerity) const {
  const double start = problem_.time.start;
  const double horizon = start + tuning::foreseen_crossings * forcing_.scales().length / celerity;
  const auto range_of = [&](const auto& rise_at) {
    Range rises;
    rises.see(0);
    for (int i = 0; i < tuning::formula_samples; ++i) {
      const double rise = rise_at(look_time(start, horizon, i, tuning::formula_samples));
      if (std::isfinite(rise)) rises.see(rise);
    }
    return rises.width();
  };
  double range = range_of([&](double time) { return set_up(forcing_.wind().foretold(start, time), 0); });
  for (std::size_t i = 0; i < drivers_.size(); ++i) {
    if (drivers_[i].is_table) continue;
    const auto rise_at = [&](double time) { return drivers_[i].rise_at(member.openings[i].evaluate(time)); };
    range = std::max(range, range_of(rise_at));
  }
  return range;
}

void Motion::follow(const MemberState& state, const StepInput& input, double strongest) {
  // A gyre hardly moves the level, but the grid's error in level grows with it as with a wave of height q /
  // c.
  if (state.now.deepest > dry_depth) {
    const double height = strongest / std::sqrt(problem_.gravity * state.now.deepest);
    for (const double rise : {height, -height}) size_.take_in(state, rise);
  }
  size_.take_in(state, state.now.deepest - forcing_.scales().deepest);
  size_.take_in(state, (state.expected_volume() - state.first_volume) / area_);
  size_.take_in(state, wind_rise(state, input));
  for (std::size_t i = 0; i < drivers_.size(); ++i)
    size_.take_in(state, drivers_[i].rise_at(input.openings[i].after));
}

void Motion::foresee(const MemberState& state, double frame) {
  if (!size_.begin_frame(state, problem_.time, frame)) return;
  const std::vector<Opening>& openings = problem_.setup.openings;
  const bool keeps_inflow =
      std::all_of(openings.begin(), openings.end(), [](const Opening& one) { return delivers(one.kind); });
  const double known = size_.range();
  std::vector<Course> courses(drivers_.size());
  Course wind;
  double stored = state.expected_volume() - state.first_volume;
  StepInput input;
  for (int look = 0; look < tuning::frame_samples; ++look) {
    const double moment = look_time(state.time, frame, look, tuning::frame_samples);
    const auto see = [&](Course& course, double rise) {
      course.see(moment - problem_.time.start, rise);
      size_.take_in(state, rise);
    };
    forcing_.over(moment, moment, input);
    see(wind, wind_rise(state, input));
    for (std::size_t i = 0; i < drivers_.size(); ++i)
      see(courses[i], drivers_[i].rise_at(input.openings[i].after));
    if (!keeps_inflow) continue;
    double inflow = forcing_.source_flow(moment);
    for (const EndForcing& opening : input.openings) inflow += opening.after;
    stored += inflow * (frame - state.time) / tuning::frame_samples;
    size_.take_in(state, stored / area_);
  }
  // A series that has turned before has shown its range.
  if (forcing_.wind().has_table() && wind.is_beyond(known)) size_.expect(state, wind.still_to_come());
  for (std::size_t i = 0; i < drivers_.size(); ++i) {
    if (drivers_[i].is_table && courses[i].is_beyond(known)) size_.expect(state, courses[i].still_to_come());
  }
}

}  // namespace slackwater::plane
