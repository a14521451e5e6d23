#include "core/run/simulation.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/run/stopwatch.hpp"
#include "core/store/result_layout.hpp"
#include "kernels/base/profiling.hpp"

namespace slackwater {
namespace {

// Stepping pauses when this many values wait to be written, so memory does not grow with the run.
constexpr std::size_t most_held_samples = std::size_t{1} << 18;
// Waking a thread costs about as much as serving this many members.
constexpr int least_group = 16;

Share share_of(const Problem& problem, int first, int stride, int threads) {
  const int size = (static_cast<int>(problem.member_count()) - first + stride - 1) / stride;
  return {first, stride, size, std::clamp(size / least_group, 1, threads)};
}

std::size_t gains_of(const Catalogue& catalogue) {
  const std::size_t gains = catalogue.gains().size();
  if (gains > most_gains) throw std::logic_error("the catalogue has more than `most_gains` gains");
  return gains;
}

}  // namespace

Simulation::Simulation(const Problem& problem, std::optional<double> gauge_interval, int first, int stride,
                       const StartUp& start_up)
    : catalogue_(problem.catalogue()),
      block_(catalogue_.mapping ? problem.blocks().at(problem.peers->rank()) : Block()),
      gains_(gains_of(catalogue_)),
      control_(problem),
      sample_times_(problem, gauge_interval.value_or(problem.output.gauge_interval)),
      share_(share_of(problem, first, stride, host_loop_.threads())),
      model_(problem.make_model(share_, start_up)),
      states_(share_.size),
      groups_(share_.groups),
      samples_(share_.size) {
  for (int i = 0; i < share_.groups; ++i) {
    groups_[i].first = share_.first_of(i);
    groups_[i].end = share_.first_of(i + 1);
    groups_[i].log = SampleLog(ResultLayout(problem, catalogue_).row_length());
  }
  for (int member = 0; member < size(); ++member) {
    states_[member].time = problem.time.start;
    states_[member].first_volume = states_[member].largest_volume = model_->volume(member);
  }
  survey_initial_state();
  attempt_seconds_ = 0;
}

void Simulation::survey_initial_state() {
  for (Group& group : groups_) {
    Step step;
    for (step.member = group.first; step.member < group.end; ++step.member) {
      step.arrival = states_[step.member].time;
      prepare(group, step);
    }
  }
  attempt();
  for (Group& group : groups_) {
    for (const Step& step : group.steps) accept(group, step, model_->diagnostics(step.member));
  }
  sort_samples();
}

std::int64_t Simulation::advance(const Until& until) {
  const Stopwatch stepping;
  const auto for_each_group = [&](const char* phase, const HostLoop::Body& body) {
    const Region region(phase);
    host_loop_.run(share_.groups, body);
  };
  const HostLoop::Body proposing = [&](int group) { propose(groups_[group], until); };
  const HostLoop::Body concluding = [&](int group) { conclude(groups_[group]); };
  double seconds = 0;
  std::int64_t attempts = 0;
  for (; attempts < until.attempts && seconds < until.wall_seconds; ++attempts) {
    if ((until.stop != nullptr && *until.stop != 0) || (attempts > 0 && held_samples() > most_held_samples))
      break;
    for_each_group("slackwater::propose", proposing);
    const bool attempted = attempt();
    if (attempted) for_each_group("slackwater::conclude", concluding);
    host_loop_.end_step(static_cast<double>(steps_.size()));
    if (!attempted) break;
    seconds = stepping.seconds();
  }
  sort_samples();
  step_seconds_ += stepping.seconds();
  return attempts;
}

void Simulation::propose(Group& group, const Until& until) {
  group.steps.clear();
  for (int member = group.first; member < group.end; ++member) {
    const MemberState& state = states_[member];
    if (state.time < std::min(until.frame, until.pause) && state.failure.empty())
      prepare(group, control_.propose(*model_, member, state, until.frame));
  }
}

void Simulation::prepare(Group& group, Step step) {
  const MemberState& state = states_[step.member];
  step.sampled = sample_times_.time_of(state.samples) <= step.arrival;
  model_->prepare(step, state);
  group.steps.push_back(step);
}

bool Simulation::attempt() {
  steps_.clear();
  for (const Group& group : groups_) steps_.insert(steps_.end(), group.steps.begin(), group.steps.end());
  if (steps_.empty()) return false;
  const Region region("slackwater::attempt");
  const Stopwatch attempting;
  model_->attempt(steps_);
  attempt_seconds_ += attempting.seconds();
  return true;
}

void Simulation::conclude(Group& group) {
  for (const Step& step : group.steps) {
    const Diagnostics found = model_->diagnostics(step.member);
    MemberState& state = states_[step.member];
    state.solves += found.solves;
    state.iterations += found.iterations;
    if (!control_.judge(state, step, found)) continue;
    for (std::size_t term = 0; term < gains_; ++term) state.gained[term].add(found.gains[term]);
    state.largest_volume = std::max(state.largest_volume, state.expected_volume());
    accept(group, step, found);
  }
}

void Simulation::accept(Group& group, const Step& step, const Diagnostics& found) {
  MemberState& state = states_[step.member];
  for (; sample_times_.time_of(state.samples) <= step.arrival; ++state.samples) {
    const double since = sample_times_.time_of(state.samples) - state.time;
    model_->sample(step.member, since > 0 ? since / step.length : 0, group.log.new_row(step.member));
  }
  state.time = step.arrival;
  state.now = found.state;
  model_->accept(step.member, state);
}

std::size_t Simulation::held_samples() const {
  std::size_t held = sorted_samples_;
  for (const Group& group : groups_) held += group.log.size();
  return held;
}

void Simulation::sort_samples() {
  sorted_samples_ = held_samples();
  host_loop_.run(share_.groups, [&](int group) { groups_[group].log.move_to(samples_); });
}

Array Simulation::take_samples(int member) {
  Array& held = samples_[member];
  Array taken = held;
  sorted_samples_ -= held.size();
  // The room is kept for the next samples, unless one long step made far too much.
  if (held.capacity() > 4 * most_held_samples / states_.size()) held = Array();
  held.clear();
  return taken;
}

Snapshot Simulation::snapshot(int member, const Block& part) const {
  return {catalogue_, share_.in_problem(member),
          [this, member, part](const std::string& name) { return model_->read(member, name, part); }};
}

Array Simulation::audit(int member) {
  MemberState& state = states_[member];
  Array terms{model_->volume(member)};
  state.volume_error = std::max(state.volume_error, std::abs(terms.front() - state.expected_volume()));
  for (std::size_t term = 0; term < gains_; ++term) terms.push_back(state.gained[term].value);
  return terms;
}

void Simulation::restore(int member, const MemberState& state) {
  take_samples(member);
  states_[member] = state;
}

}  // namespace slackwater
