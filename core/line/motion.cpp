#include "core/line/motion.hpp"

#include <algorithm>

#include "core/run/tuning.hpp"

namespace slackwater {
namespace {

// `admittance` is the discharge of a wave, for each metre of its height.
double initial_wave(const Fields& fields, double admittance) {
  double wave = 0;
  Stretch stretch;
  for (std::size_t i = 0; i < fields.depth.size(); ++i) {
    if (fields.depth[i] <= dry_depth) {
      stretch = {};
      continue;
    }
    stretch.level.see(fields.bed[i] + fields.depth[i]);
    stretch.depth.see(fields.depth[i]);
    stretch.discharge.see(fields.discharge[i]);
    wave = std::max(wave, stretch.wave(admittance));
  }
  return wave;
}

// The fall of the surface, and how far the ends start from the water beside them.
double imbalance(const LineProblem& problem, const Member& member, const Fields& fields, double celerity) {
  Range level;
  for (std::size_t i = 0; i < fields.depth.size(); ++i)
    if (fields.depth[i] > dry_depth) level.see(fields.bed[i] + fields.depth[i]);
  double surge = 0;
  for (const int side : {west, east}) {
    const std::size_t cell = problem.end_cell(side);
    const EndKind kind = problem.ends[side];
    const double value = member.ends[side].at(problem.time.start);
    if (kind == EndKind::level || kind == EndKind::incoming_wave) level.see(value);
    if (kind == EndKind::depth) level.see(fields.bed[cell] + value);
    if (problem.fixes_flow(side))
      surge = std::max(surge,
                       std::abs(value - fields.discharge[cell]) / (celerity * member.widths.at_ends[side]));
  }
  return std::max(level.width(), surge);
}

}  // namespace

Motion::Motion(const LineProblem& problem, const Member& member)
    : problem_(problem),
      member_(member),
      surface_((problem.domain.right - problem.domain.left) * member.widths.mean) {
  for (const int side : {west, east}) {
    is_table_[side] = member.ends[side].formula() == nullptr;
    first_ends_[side] = member.ends[side].at(problem.time.start);
  }
  start_from(member, member.fields);
}

void Motion::start_from(const Member& member, const Fields& initial) {
  const LineProblem& problem = problem_;
  first_deepest_ = *std::max_element(initial.depth.begin(), initial.depth.end());
  size_.first_size = level_per_unit_[west] = level_per_unit_[east] = 0;
  size_.only_settles = true;
  member.for_each_series(
      [&](const Series& series) { size_.only_settles = size_.only_settles && series.is_constant(); });
  if (first_deepest_ <= dry_depth) return;
  // A change of discharge Q makes a wave of height Q / (T c).
  const double celerity = std::sqrt(problem.gravity * first_deepest_);
  for (const int side : {west, east}) {
    level_per_unit_[side] =
        delivers(problem.ends[side]) ? (side == west ? 1 : -1) / (celerity * member.widths.at_ends[side]) : 1;
  }
  size_.first_size = initial_wave(initial, celerity * member.widths.mean);
  if (size_.first_size < motion_noise(first_deepest_)) {
    // With no wave to keep, a river's fall is the measure of its motion.
    size_.first_size = imbalance(problem, member, initial, celerity);
  } else {
    size_.only_settles = false;
  }

  // A formula tells what the motion will become, well past the first frame.
  constexpr int samples = tuning::formula_samples;
  const double start = problem.time.start;
  const double horizon =
      start + tuning::foreseen_crossings * (problem.domain.right - problem.domain.left) / celerity;
  for (const int side : {west, east}) {
    Range rise;
    rise.see(0);
    for (int i = 0; i < samples && member.ends[side].formula() != nullptr; ++i) {
      const double value = member.ends[side].evaluate(look_time(start, horizon, i, samples));
      if (std::isfinite(value)) rise.see(rise_at(side, value));
    }
    size_.first_size = std::max(size_.first_size, rise.width());
  }
}

void Motion::follow(const MemberState& state, const EndForcing (&ends)[2]) {
  size_.take_in(state, state.now.deepest - first_deepest_);
  size_.take_in(state, (state.expected_volume() - state.first_volume) / surface_);
  for (const int side : {west, east}) size_.take_in(state, rise_at(side, ends[side].after));
}

void Motion::foresee(const MemberState& state, Forcing& forcing, double frame) {
  const Timing& time = problem_.time;
  if (!size_.begin_frame(state, time, frame)) return;
  const bool keeps_inflow = problem_.fixes_flow(west) && problem_.fixes_flow(east);
  const double known = size_.range();
  Course courses[2];
  double stored = state.expected_volume() - state.first_volume;
  EndForcing ends[2];
  Array rates(problem_.sources.size());
  for (int i = 0; i < tuning::frame_samples; ++i) {
    const double moment = look_time(state.time, frame, i, tuning::frame_samples);
    forcing.over(moment, moment, ends, rates.data());
    for (const int side : {west, east}) {
      const double rise = rise_at(side, ends[side].after);
      courses[side].see(moment - time.start, rise);
      size_.take_in(state, rise);
    }
    if (!keeps_inflow) continue;
    double inflow = ends[west].after - ends[east].after;
    for (std::size_t j = 0; j < rates.size(); ++j)
      inflow += rates[j] * (problem_.sources[j].to - problem_.sources[j].from) *
                problem_.domain.cell_width() * member_.width_of_source(j);
    stored += inflow * (frame - state.time) / tuning::frame_samples;
    size_.take_in(state, stored / surface_);
  }
  // A series that has turned before has shown its range.
  for (const int side : {west, east}) {
    if (is_table_[side] && courses[side].is_beyond(known)) size_.expect(state, courses[side].still_to_come());
  }
}

Json Motion::memory() const {
  Json memory = size_.memory();
  // A restart does not search for the steady start again.
  if (problem_.steady_start) {
    memory["start"] = {{"deepest", first_deepest_},
                       {"size", size_.first_size},
                       {"only_settles", size_.only_settles},
                       {"level_per_unit", level_per_unit_}};
  }
  return memory;
}

void Motion::recall(const Json& memory) {
  size_.recall(memory);
  if (!memory.contains("start")) return;
  const Json& start = memory.at("start");
  start.at("deepest").get_to(first_deepest_);
  start.at("size").get_to(size_.first_size);
  start.at("only_settles").get_to(size_.only_settles);
  for (const int side : {west, east}) start.at("level_per_unit").at(side).get_to(level_per_unit_[side]);
}

}  // namespace slackwater
