// The time loop. Members advance together, each with its own step.
#pragma once

#include <atomic>

#include "core/run/sample_log.hpp"
#include "core/run/step_control.hpp"
#include "core/store/sample_times.hpp"
#include "kernels/base/host_loop.hpp"

namespace slackwater {

// When to return from stepping. Only `frame` shortens a step.
struct Until {
  double frame;
  double pause = HUGE_VAL;
  double wall_seconds = HUGE_VAL;
  const std::atomic<int>* stop = nullptr;
  std::int64_t attempts = INT64_MAX;
};

class Simulation {
 public:
  // Takes the problem's members `first`, `first + stride` and so on. Methods count them from 0.
  explicit Simulation(const Problem& problem, std::optional<double> gauge_interval = {}, int first = 0,
                      int stride = 1, const StartUp& start_up = {});

  // Returns the attempts made.
  std::int64_t advance(const Until& until);

  int size() const { return share_.size; }
  double step_seconds() const { return step_seconds_; }
  // The part of that time outside the attempts: step control, forcing and gauges.
  double host_seconds() const { return step_seconds_ - attempt_seconds_; }
  const Catalogue& catalogue() const { return catalogue_; }
  const SampleTimes& sample_times() const { return sample_times_; }
  Model& model() { return *model_; }
  const MemberState& state(int member) const { return states_[member]; }
  // This rank's part of each map.
  const Block& block() const { return block_; }
  Snapshot snapshot(int member, const Block& part) const;
  Array read(int member, const std::string& variable) const {
    return snapshot(member, block_).values(catalogue_.at(variable));
  }
  // The rows sampled since the last call.
  Array take_samples(int member);
  // The terms of the balance: the volume, then the gains. Notes how well they close.
  Array audit(int member);

  void restore(int member, const MemberState& state);
  // The member takes no more steps.
  void retire(int member) { states_[member].time = HUGE_VAL; }

 private:
  // Neighbouring members that one thread serves. Each group has its own cache lines.
  struct alignas(64) Group {
    int first = 0, end = 0;
    std::vector<Step> steps;
    SampleLog log;
  };

  void survey_initial_state();
  void propose(Group& group, const Until& until);
  void prepare(Group& group, Step step);
  // False if no group has a step.
  bool attempt();
  void conclude(Group& group);
  void accept(Group& group, const Step& step, const Diagnostics& found);
  std::size_t held_samples() const;
  void sort_samples();

  Catalogue catalogue_;
  Block block_;
  std::size_t gains_;
  StepControl control_;
  SampleTimes sample_times_;
  HostLoop host_loop_;
  Share share_;
  std::unique_ptr<Model> model_;
  std::vector<MemberState> states_;
  std::vector<Group> groups_;
  std::vector<Step> steps_;
  std::vector<Array> samples_;  // of each member
  std::size_t sorted_samples_ = 0;
  double step_seconds_ = 0;
  double attempt_seconds_ = 0;
};

}  // namespace slackwater
