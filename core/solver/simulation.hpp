// The time loop. Members advance together, each with its own step.
#pragma once

#include <atomic>

#include "core/solver/gauges.hpp"
#include "core/solver/step_control.hpp"

namespace slackwater {

// How far to go before returning. Only `target` shortens a step.
struct Leg {
  double target;
  double pause_at = HUGE_VAL;
  double wall_seconds = HUGE_VAL;
  const std::atomic<int>* stop = nullptr;
  std::int64_t attempts = INT64_MAX;
};

class Simulation {
 public:
  // Takes the problem's members `first`, `first + stride` and so on. Methods count them from 0.
  explicit Simulation(const Problem& problem, std::optional<double> gauge_interval = {}, int first = 0,
                      int stride = 1, Tiling tiling = Tiling::native);

  void advance(const Leg& leg);

  int size() const { return static_cast<int>(runners_.size()); }
  double step_seconds() const { return step_seconds_; }
  // The part of that time outside the engine: step control, forcing and gauges.
  double host_seconds() const { return step_seconds_ - engine_seconds_; }
  const Gauges& gauges() const { return gauges_; }
  const Standing& standing(int index) const { return runners_[index].standing; }
  std::vector<double> read(int index, Quantity quantity) const {
    return engine_.read(index, runners_[index].buffer, quantity);
  }
  // The rows sampled since the last call.
  std::vector<double> take_samples(int index);
  // Volume, and the gains from left, right and sources. Notes how well they close.
  std::vector<double> audit(int index, const std::vector<double>& depth);

  void restore(int index, const Standing& standing);
  void restore(int index, Quantity quantity, const std::vector<double>& values);

 private:
  struct Runner {
    const Member* member;
    Standing standing;
    int buffer = 0;
    Proposal proposal;
    std::vector<double> samples;
  };

  void survey_initial_state();
  void plan(int index);
  void attempt();
  void accept(int slot);
  void sample_gauges(int slot);
  double volume_of(const std::vector<double>& depth) const;

  const Problem& problem_;
  StepControl control_;
  Gauges gauges_;
  std::vector<Runner> runners_;
  Engine engine_;
  std::vector<Plan> plans_;
  std::vector<double> source_rates_;
  std::size_t held_samples_ = 0;
  double step_seconds_ = 0;
  double engine_seconds_ = 0;
};

}  // namespace slackwater
