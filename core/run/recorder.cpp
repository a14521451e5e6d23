#include "core/run/recorder.hpp"

#include <algorithm>

#include "kernels/base/profiling.hpp"

namespace slackwater {

Recorder::Recorder(const Problem& problem, const ResultLayout& layout, const Ranks& ranks,
                   Simulation& simulation, Store* store, Checkpoint* checkpoint)
    : layout_(layout),
      ranks_(ranks),
      simulation_(simulation),
      store_(store),
      members_(static_cast<int>(problem.member_count())),
      times_(problem.output.frame_times),
      next_frame_(times_.begin()),
      samples_(members_) {
  if (checkpoint != nullptr) restore(*checkpoint);
  header_.model = layout.catalogue.model;
  header_.cells = problem.cells();
  header_.members = members_;
  header_.arrays.clear();
  for (const Variable* variable : layout.catalogue.saved())
    header_.arrays.emplace_back(variable->name, layout.catalogue.size_of(*variable));
  header_.end_time = problem.time.end;
  header_.gauge_interval = simulation.sample_times().interval();
  if (store == nullptr) return;
  header_.fingerprint = fingerprint_of(problem, problem.time.end);
  if (checkpoint != nullptr) {
    store->resume(*checkpoint);
  } else {
    store->begin();
  }
}

void Recorder::restore(Checkpoint& checkpoint) {
  header_ = checkpoint.header();
  earlier_seconds_ = header_.step_seconds;
  next_frame_ =
      std::upper_bound(times_.begin(), times_.end(),
                       header_.last_frame_time + 1e-12 * (header_.last_frame_time - times_.front()));
  for (int member = 0; member < members_; ++member) {
    const MemberState& state = checkpoint.states()[member];
    samples_[member] = state.samples;
    next_frame_ = std::lower_bound(next_frame_, times_.end(), state.time);
    if (member % ranks_.size() != ranks_.rank()) continue;
    const int own = member / ranks_.size();
    simulation_.restore(own, state);
    simulation_.model().recall(own, checkpoint.memory(member));
    for (const Variable* variable : layout_.catalogue.saved()) {
      // A variable that is newer than the checkpoint keeps its initial values.
      const Array values = checkpoint.read(member, variable->name);
      if (!values.empty()) simulation_.model().write(own, variable->name, values);
    }
  }
}

void Recorder::record_samples() {
  const Region region("slackwater::record_samples");
  const std::size_t row_length = layout_.row_length();
  for (int member = 0; member < members_ && row_length > 0; ++member) {
    const Array rows = ranks_.collect(member, [&](int own) { return simulation_.take_samples(own); });
    if (store_ == nullptr || rows.empty()) continue;
    const std::size_t count = rows.size() / row_length;
    store_->journal().append_samples(member, samples_[member], [&](std::size_t variable) {
      const std::size_t start = layout_.start_in_row(variable);
      const std::size_t places = layout_.places_of(*layout_.sampled[variable]);
      Array values(count * places);
      for (std::size_t row = 0; row < count; ++row)
        std::copy_n(&rows[row * row_length + start], places, &values[row * places]);
      return values;
    });
    samples_[member] += static_cast<std::int64_t>(count);
  }
}

void Recorder::record_frame() {
  const Region region("slackwater::record_frame");
  for (int member = 0; member < members_; ++member) record_frame_of(member);
  header_.last_frame_time = *next_frame_++;
  if (store_ != nullptr) store_->journal().append_time(header_.frames, header_.last_frame_time);
  ++header_.frames;
}

// A failed member gives no values.
void Recorder::record_frame_of(int member) {
  std::optional<Snapshot> snapshot;
  const Array balance = ranks_.collect(member, [&](int own) {
    if (!simulation_.state(own).failure.empty()) return Array();
    return simulation_.audit(own, snapshot.emplace(simulation_.snapshot(own)));
  });
  for (std::size_t term = 0; store_ != nullptr && term < balance.size(); ++term)
    store_->journal().append(*layout_.balance[term], member, header_.frames, {balance[term]});
  for (const Variable* variable : layout_.frames) {
    const auto append = [&](const Array& values) {
      if (store_ != nullptr) store_->journal().append(*variable, member, header_.frames, values);
    };
    if (snapshot && ranks_.is_root()) {
      snapshot->lend(*variable, append);
    } else {
      append(ranks_.collect(member,
                            [&](int /*own*/) { return snapshot ? snapshot->values(*variable) : Array(); }));
    }
  }
}

void Recorder::save() {
  const Region region("slackwater::checkpoint");
  Array seconds{simulation_.step_seconds()};
  ranks_.greatest(seconds);
  header_.step_seconds = earlier_seconds_ + seconds.front();
  const std::vector<std::string> gains = layout_.catalogue.gains();
  const Model& model = simulation_.model();
  const auto gather = [&](CheckpointWriter* writer) {
    for (int member = 0; member < members_; ++member) {
      const std::string line = ranks_.collect(member, [&](int own) {
        return CheckpointWriter::line_of(simulation_.state(own), gains, model.memory(own));
      });
      if (writer != nullptr) writer->write(line);
      for (const auto& array : header_.arrays) {
        const Array values = ranks_.collect(member, [&](int own) { return model.read(own, array.first); });
        if (writer != nullptr) writer->write(values);
      }
    }
  };
  if (store_ == nullptr) return gather(nullptr);
  store_->save(header_, [&](CheckpointWriter& writer) { gather(&writer); });
}

}  // namespace slackwater
