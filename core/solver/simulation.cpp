#include "core/solver/simulation.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "core/solver/forcing.hpp"

namespace slackwater {
namespace {

// A leg ends when this many values wait to be written, so memory does not grow with the run.
constexpr std::size_t most_held_samples = std::size_t{1} << 18;

int share_of(const Problem& problem, int first, int stride) {
  return (static_cast<int>(problem.members.size()) - first + stride - 1) / stride;
}

BatchSetup setup_of(const Problem& problem, int members, const Gauges& gauges, Tiling tiling) {
  BatchSetup setup = problem.batch_setup(members);
  setup.probed_cells = gauges.cells();
  setup.tiling = tiling;
  return setup;
}

}  // namespace

Simulation::Simulation(const Problem& problem, std::optional<double> gauge_interval, int first, int stride,
                       Tiling tiling)
    : problem_(problem),
      control_(problem),
      gauges_(problem, gauge_interval.value_or(problem.output.gauge_interval)),
      runners_(share_of(problem, first, stride)),
      engine_(setup_of(problem, size(), gauges_, tiling)) {
  plans_.reserve(runners_.size());
  source_rates_.reserve(runners_.size() * problem.sources.size());
  for (int i = 0; i < size(); ++i) {
    Runner& runner = runners_[i];
    runner.member = &problem.members[first + i * stride];
    runner.standing.time = runner.proposal.arrival = problem.time.start;
    runner.standing.first_volume = runner.standing.largest_volume = volume_of(runner.member->fields.depth);
    runner.proposal.step = 0;
    engine_.start(i, runner.member->fields);
  }
  survey_initial_state();
  // The first survey finds the one impedance, which the speeds then depend on.
  if (problem.scheme.numerics.global_impedance) survey_initial_state();
}

void Simulation::survey_initial_state() {
  for (int i = 0; i < size(); ++i) plan(i);
  attempt();
  for (int i = 0; i < size(); ++i) {
    control_.absorb(runners_[i].standing, engine_.report(i));
    sample_gauges(i);
  }
  plans_.clear();
}

void Simulation::advance(const Leg& leg) {
  using Clock = std::chrono::steady_clock;
  const auto started = Clock::now();
  double seconds = 0;
  for (std::int64_t attempts = 0; attempts < leg.attempts && seconds < leg.wall_seconds; ++attempts) {
    if ((leg.stop != nullptr && *leg.stop != 0) || (attempts > 0 && held_samples_ > most_held_samples)) break;
    for (int i = 0; i < size(); ++i) {
      Runner& runner = runners_[i];
      if (runner.standing.time >= std::min(leg.target, leg.pause_at) || !runner.standing.failure.empty())
        continue;
      runner.proposal = control_.propose(runner.standing, *runner.member, leg.target);
      plan(i);
    }
    if (plans_.empty()) break;
    const auto planned = Clock::now();
    attempt();
    engine_seconds_ += std::chrono::duration<double>(Clock::now() - planned).count();
    for (int slot = 0; slot < static_cast<int>(plans_.size()); ++slot) {
      Runner& runner = runners_[plans_[slot].member];
      if (control_.judge(runner.standing, runner.proposal, engine_.report(slot))) accept(slot);
    }
    plans_.clear();
    seconds = std::chrono::duration<double>(Clock::now() - started).count();
  }
  step_seconds_ += seconds;
}

void Simulation::plan(int index) {
  const Runner& runner = runners_[index];
  Plan& plan = plans_.emplace_back();
  plan.member = index;
  plan.buffer = runner.buffer;
  plan.implicit = runner.proposal.implicit;
  plan.probed = gauges_.is_due(runner.standing.samples, runner.proposal.arrival);
  plan.step = runner.proposal.step;
  plan.impedance = runner.standing.impedance;
  plan.deepest = runner.standing.deepest;
  plan_forcing(problem_, *runner.member, runner.standing.time, runner.proposal.arrival, plan, source_rates_);
}

void Simulation::attempt() {
  if (!plans_.empty()) engine_.attempt(plans_, source_rates_);
  source_rates_.clear();
}

void Simulation::accept(int slot) {
  Runner& runner = runners_[plans_[slot].member];
  Standing& standing = runner.standing;
  sample_gauges(slot);
  for (int term = 0; term < 3; ++term) standing.gained[term].add(engine_.report(slot).gained[term]);
  standing.largest_volume = std::max(standing.largest_volume, standing.expected_volume());
  standing.time = runner.proposal.arrival;
  runner.buffer = 1 - runner.buffer;
}

void Simulation::sample_gauges(int slot) {
  Runner& runner = runners_[plans_[slot].member];
  Standing& standing = runner.standing;
  for (; gauges_.is_due(standing.samples, runner.proposal.arrival); ++standing.samples) {
    const double since = gauges_.time_of(standing.samples) - standing.time;
    gauges_.sample(engine_, slot, runner.member->fields.bed, since > 0 ? since / runner.proposal.step : 0,
                   runner.samples);
    held_samples_ += gauges_.cells().size();
  }
}

std::vector<double> Simulation::take_samples(int index) {
  held_samples_ -= runners_[index].samples.size();
  return std::exchange(runners_[index].samples, {});
}

double Simulation::volume_of(const std::vector<double>& depth) const {
  Sum sum;
  for (const double h : depth) sum.add(h);
  return sum.value * problem_.domain.cell_width();
}

std::vector<double> Simulation::audit(int index, const std::vector<double>& depth) {
  Standing& standing = runners_[index].standing;
  const double volume = volume_of(depth);
  standing.volume_error = std::max(standing.volume_error, std::abs(volume - standing.expected_volume()));
  return {volume, standing.gained[0].value, standing.gained[1].value, standing.gained[2].value};
}

void Simulation::restore(int index, const Standing& standing) {
  take_samples(index);
  runners_[index].standing = standing;
}

void Simulation::restore(int index, Quantity quantity, const std::vector<double>& values) {
  engine_.write(index, runners_[index].buffer, quantity, values);
}

}  // namespace slackwater
