#include "core/run/step_control.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/run/tuning.hpp"

namespace slackwater {
namespace {

void bound(Step& step, double longest, Limit limit, std::int64_t cell = -1) {
  if (!(longest < step.length)) return;
  step.length = longest;
  step.limit = limit;
  step.cell = cell;
}

// The longest step that may follow this one.
double growth_ceiling(const MemberState& state, const Step& step, bool too_long) {
  const double suggested = state.suggested_step.value;
  // Beside a cell that is pumped dry, explicit steps look exact and implicit ones fail. So try those seldom.
  const bool wary = !step.implicit && state.rejected_steps > tuning::forgiven_rejections +
                                                                 state.steps / tuning::steps_per_rejection;
  if (wary) return tuning::wary_growth * std::max(step.length, state.retry_step > 0 ? 0 : suggested);
  return std::max(tuning::fastest_growth * step.length, too_long ? 0 : suggested);
}

}  // namespace

StepControl::StepControl(const Problem& problem)
    : problem_(problem), time_(problem.time), scheme_(problem.stepping), cell_width_(problem.cell_width()) {}

void StepControl::bound_by_scheme(Step& step, const MemberState& state) const {
  const Survey& now = state.now;
  const double explicit_limit = explicit_step(state);
  if (!scheme_.implicit) {
    bound(step, explicit_limit, Limit::waves, now.wave.cell);
  } else if (scheme_.controls_error) {
    const Extreme& suggested = state.suggested_step;
    const bool pays = suggested.value > tuning::worth_solving * explicit_limit;
    bound(step, pays ? suggested.value : explicit_limit, Limit::tolerance, suggested.cell);
  } else {
    bound(step, crossing(1, now.slope), Limit::bed_slope, now.slope.cell);
  }
  // With error control, a step that is no longer than the explicit one is explicit, and needs no other bound.
  double flow_limit = std::max(crossing(time_.cfl, now.flow), scheme_.controls_error ? explicit_limit : 0);
  if (scheme_.iterates && flow_limit < tuning::worth_iterating * explicit_limit) flow_limit = explicit_limit;
  bound(step, flow_limit, Limit::flow, now.flow.cell);
  const Extreme& fastest = scheme_.controls_error || now.wave.value > now.flow.value ? now.wave : now.flow;
  bound(step, crossing(time_.max_courant, fastest), Limit::max_courant, fastest.cell);
  bound(step, time_.max_step, Limit::max_step);
  if (state.retry_step > 0) bound(step, state.retry_step, Limit::retry);
}

void StepControl::bound_by_forcing(Step& step, const MemberState& state, Model& model) const {
  const double shortest = std::min(explicit_step(state), tuning::shortest_forced_step);
  const double slack = tuning::forcing_slack * step.tolerance;
  while (step.length > shortest && !model.is_forcing_straight(step.member, state, step.length, slack))
    bound(step, std::max(0.5 * step.length, shortest), Limit::forcing);
}

Step StepControl::propose(Model& model, int member, const MemberState& state, double frame) const {
  const double remaining = frame - state.time;
  const double motion = model.motion(member, state, frame);
  Step step;
  step.member = member;
  step.length = remaining;
  step.tolerance =
      motion == 0 ? time_.tolerance : std::min(time_.tolerance, time_.relative_tolerance * motion);
  if (time_.fixed_step) {
    bound(step, *time_.fixed_step, Limit::fixed_step);
  } else {
    bound_by_scheme(step, state);
    if (scheme_.controls_error) bound_by_forcing(step, state, model);
    // A sudden short step leaves a ripple in the level, just where a frame shows it. Two even ones do not.
    if (scheme_.iterates && remaining > (1 + tuning::sliver) * step.length &&
        0.5 * remaining > tuning::worth_iterating * explicit_step(state))
      step.length = std::min(step.length, 0.5 * remaining);
  }
  step.implicit =
      scheme_.implicit && (!scheme_.controls_error || time_.fixed_step || step.length > explicit_step(state));
  step.arrival = remaining < step.length * (1 + tuning::sliver) ? frame : state.time + step.length;
  step.length = step.arrival - state.time;
  return step;
}

// The step to try instead, and the cell at fault; or 0 if this step is good.
Extreme StepControl::shorter_step(MemberState& state, const Step& step, const Diagnostics& found) const {
  const double length = step.length;
  if (!found.converged) {
    state.suggested_step.value = tuning::most_retry * length;
    return state.suggested_step;
  }
  if (const Extreme& overdraft = found.overdraft; overdraft.value >= 1) {
    return {length * std::clamp(tuning::safety / overdraft.value, tuning::least_retry, tuning::most_retry),
            overdraft.cell};
  }
  if (!scheme_.controls_error || time_.fixed_step) return {};
  const Extreme& speed = step.implicit ? found.state.flow : found.state.wave;
  if (length > crossing(tuning::overspeed * time_.cfl, speed))
    return {std::max(crossing(time_.cfl, speed), tuning::least_retry * length), speed.cell};
  if (!scheme_.implicit) return {};

  // The estimate is the error of a first-order step, so it grows as the square of the step.
  const double error = found.error.value;
  const double allowed = std::min(step.tolerance, tuning::depth_share * state.now.deepest);
  const double fitting = error > 0 ? length * tuning::safety * std::sqrt(allowed / error) : HUGE_VAL;
  const bool too_long = step.implicit && error > allowed;
  const double ceiling = growth_ceiling(state, step, too_long);
  state.suggested_step = {std::clamp(fitting, tuning::fastest_shrinking * length, ceiling), found.error.cell};
  // Where the solve iterates, it takes more to begin large steps than to keep them, or the two would
  // alternate.
  if (scheme_.iterates && !step.implicit && fitting < tuning::worth_iterating * explicit_step(state))
    state.suggested_step.value = std::min(state.suggested_step.value, explicit_step(state));
  return too_long ? state.suggested_step : Extreme{};
}

bool StepControl::judge(MemberState& state, const Step& step, const Diagnostics& found) const {
  const double shortest = tuning::least_step_share * std::max(std::abs(state.time), state.time - time_.start);
  const Extreme shorter = shorter_step(state, step, found);
  if (shorter.value > 0) {
    ++state.rejected_steps;
    state.retry_step = shorter.value;
    if (time_.fixed_step) {
      fail(
          state, shorter.cell,
          fmt::format("the fixed step of {:g} s {}. Shorten time.step, or remove it", *time_.fixed_step,
                      !found.converged                    ? "gives equations whose solve does not converge"
                      : std::isinf(found.overdraft.value) ? "gives a depth that is not positive or not finite"
                                                          : "takes more water from a cell than it holds"));
    } else if (shorter.value < std::max(shortest, tuning::least_step)) {
      fail(state, shorter.cell,
           "no step is short enough to keep the depth positive and finite. Check the input near there");
    }
    return false;
  }
  if (!time_.fixed_step && step.limit != Limit::output && step.limit != Limit::retry &&
      step.length < std::max(shortest, tuning::runaway_share * (time_.end - state.time))) {
    fail(state, step.cell < 0 ? state.now.wave.cell : step.cell,
         fmt::format("the step has fallen to {:g} s, with speeds of {:g} m/s. Check the input near there",
                     step.length, std::max(state.now.wave.value, state.now.flow.value)));
    return false;
  }
  state.retry_step = 0;
  ++state.steps;
  LimitCount& count = state.limited[static_cast<int>(step.limit)];
  count = {count.steps + 1, step.cell};
  return true;
}

void StepControl::fail(MemberState& state, std::int64_t cell, const std::string& cause) const {
  std::string place;
  for (const auto& [axis, metres] : problem_.place_of(cell))
    place += fmt::format("{}{} = {:.10g} m", place.empty() ? " at " : ", ", axis, metres);
  const std::string_view sturdier = scheme_.sturdier;
  state.failure = fmt::format("the computation failed at t = {:.10g} s, in cell {}{}: {}{}{}.", state.time,
                              cell, place, cause, sturdier.empty() ? "" : ", or use the scheme ", sturdier);
}

}  // namespace slackwater
