#include "core/run/recorder.hpp"

#include <algorithm>

#include "kernels/base/profiling.hpp"

namespace slackwater {

Recorder::Recorder(const Problem& problem, const ResultLayout& layout, const Ranks& ranks,
                   const Holders& holders, Simulation& simulation, Store* store, Checkpoint* checkpoint)
    : layout_(layout),
      ranks_(ranks),
      holders_(holders),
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
    const std::optional<int> own = holders_.own(member);
    if (!own) continue;
    simulation_.restore(*own, state);
    for (const Variable* variable : layout_.catalogue.saved())
      restore_array(*own, *variable, checkpoint.array(member, variable->name));
    simulation_.model().recall(*own, checkpoint.memory(member));
  }
}

void Recorder::restore_array(int own, const Variable& variable, const StoredArray& stored) {
  // A variable that is newer than the checkpoint keeps its initial values.
  if (variable.role == Role::constant || stored.size() == 0) return;
  Model& model = simulation_.model();
  if (!layout_.catalogue.is_map(variable))
    return model.write(own, variable.name, {}, stored.slice(0, stored.size()));
  for (const Block& strip : strips_of(simulation_.block()))
    model.write(own, variable.name, strip, stored.part(strip, layout_.catalogue.grid().columns));
}

void Recorder::record_samples() {
  const Region region("slackwater::record_samples");
  const std::size_t row_length = layout_.row_length();
  for (int member = 0; member < members_ && row_length > 0; ++member) {
    const Array rows = holders_.collect(member, [&](int own) { return simulation_.take_samples(own); });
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
  const Array balance = holders_.collect(member, [&](int own) {
    return simulation_.state(own).failure.empty() ? simulation_.audit(own) : Array();
  });
  // So too on a rank that has no part in this member.
  if (balance.empty()) return;
  for (std::size_t term = 0; store_ != nullptr && term < balance.size(); ++term)
    store_->journal().append(*layout_.balance[term], member, header_.frames, {balance[term]});
  // Variables that are not cut into strips share what they read.
  std::optional<Snapshot> snapshot;
  Block shown;
  for (const Variable* variable : layout_.frames) {
    const auto make = [&](int own, const Block& part) {
      if (!snapshot || !(part == shown)) snapshot.emplace(simulation_.snapshot(own, shown = part));
      return snapshot->values(*variable);
    };
    if (store_ != nullptr) store_->journal().begin(*variable, member, header_.frames);
    holders_.stream(member, *variable, make, [&](const Array& part) { store_->journal().extend(part); });
  }
}

void Recorder::save() {
  const Region region("slackwater::checkpoint");
  Array seconds{simulation_.step_seconds()};
  ranks_.greatest(seconds);
  header_.step_seconds = earlier_seconds_ + seconds.front();
  const std::vector<std::string> gains = layout_.catalogue.gains();
  const std::vector<const Variable*> saved = layout_.catalogue.saved();
  const Model& model = simulation_.model();
  const auto gather = [&](CheckpointWriter* writer) {
    for (int member = 0; member < members_; ++member) {
      const std::string line = holders_.collect(member, [&](int own) {
        return CheckpointWriter::line_of(simulation_.state(own), gains, model.memory(own));
      });
      if (writer != nullptr) writer->write(line);
      for (const Variable* variable : saved) {
        if (writer != nullptr) writer->begin_array(layout_.catalogue.size_of(*variable));
        holders_.stream(
            member, *variable,
            [&](int own, const Block& part) { return model.read(own, variable->name, part); },
            [&](const Array& part) { writer->write(part); });
      }
    }
  };
  if (store_ == nullptr) return gather(nullptr);
  store_->save(header_, [&](CheckpointWriter& writer) { gather(&writer); });
}

}  // namespace slackwater
