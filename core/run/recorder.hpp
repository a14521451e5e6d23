// Carries frames, samples and checkpoints from every rank's members to the root's files.
// Every rank makes each call.
#pragma once

#include "core/run/holders.hpp"
#include "core/run/simulation.hpp"
#include "core/store/store.hpp"

namespace slackwater {

class Recorder {
 public:
  // `store` is null on all ranks but the root. `checkpoint` is null for a new run.
  Recorder(const Problem& problem, const ResultLayout& layout, const Ranks& ranks, const Holders& holders,
           Simulation& simulation, Store* store, Checkpoint* checkpoint);

  // The first frame time that no member has passed; infinite once the last is recorded.
  double next_frame_time() const { return next_frame_ == times_.end() ? HUGE_VAL : *next_frame_; }
  void record_samples();
  void record_frame();
  void save();

 private:
  void restore(Checkpoint& checkpoint);
  void restore_array(int own, const Variable& variable, const StoredArray& stored);
  void record_frame_of(int member);

  const ResultLayout& layout_;
  const Ranks& ranks_;
  const Holders& holders_;
  Simulation& simulation_;
  Store* store_;
  const int members_;
  const std::vector<double>& times_;
  std::vector<double>::const_iterator next_frame_;
  std::vector<std::int64_t> samples_;  // written, for each member
  CheckpointHeader header_;
  double earlier_seconds_ = 0;
};

}  // namespace slackwater
