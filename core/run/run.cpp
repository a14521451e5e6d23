#include "core/run/run.hpp"

#include <fmt/format.h>

#include "core/run/memory.hpp"
#include "core/run/recorder.hpp"
#include "core/run/restart.hpp"
#include "core/run/stopwatch.hpp"
#include "core/run/summary.hpp"
#include "core/store/result_name.hpp"

namespace slackwater {
namespace {

// How often the ranks agree, write their samples and show progress.
constexpr double pause_seconds = 0.25;
constexpr double default_checkpoint_seconds = 600;
// Below this many cells, launches and waits cost a GPU more than a core needs for the whole step.
constexpr std::int64_t least_gpu_cells = 20'000;

// What all ranks agree on at a pause.
struct Status {
  double time;  // of the slowest member that has not failed; infinite if all have
  int stop;
  double seconds_since_save;
  double step_seconds;
};

Status agree(const Ranks& ranks, const Simulation& simulation, const RunOptions& options,
             const Stopwatch& since_save) {
  std::vector<double> values{-HUGE_VAL, options.stop != nullptr ? options.stop->load() : 0.0,
                             since_save.seconds(), simulation.step_seconds()};
  for (int i = 0; i < simulation.size(); ++i) {
    if (simulation.state(i).failure.empty()) values[0] = std::max(values[0], -simulation.state(i).time);
  }
  ranks.greatest(values);
  return {-values[0], static_cast<int>(values[1]), values[2], values[3]};
}

// The ranks of a split grid must pause after the same attempt, so none may look at its own clock or signal.
// They count attempts instead, at the pace that they agreed on at the last pause.
class Pacer {
 public:
  void advance(Simulation& simulation, double frame, double pause, const Status& status) {
    if (made_ > 0) {
      const double fitting =
          pause_seconds * static_cast<double>(made_) / std::max(status.step_seconds - seconds_before_, 1e-9);
      // A few cheap attempts say little of the next.
      attempts_ = static_cast<std::int64_t>(std::clamp(fitting, 1.0, 2.0 * static_cast<double>(attempts_)));
    }
    seconds_before_ = status.step_seconds;
    made_ = simulation.advance({frame, pause, HUGE_VAL, nullptr, attempts_});
  }

 private:
  std::int64_t attempts_ = 1, made_ = 0;
  double seconds_before_ = 0;
};

double checkpoint_after(const Problem& problem, double time) {
  const auto& interval = problem.output.checkpoint_interval;
  if (!interval) return HUGE_VAL;
  const double next =
      problem.time.start + (std::floor((time - problem.time.start) / *interval) + 1) * *interval;
  return next > time ? next : next + *interval;
}

void check_device(const Problem& problem, const RunOptions& options, const Ranks& ranks) {
  const Capacity capacity = Capacity::for_run(ranks.size(), ranks.on_node());
  require_memory(problem, capacity);
  const auto members = static_cast<std::int64_t>(problem.member_count());
  const std::int64_t cells = problem.peers->size() > 1
                                 ? problem.cells() * members / ranks.size()
                                 : problem.cells() * ((members + ranks.size() - 1) / ranks.size());
  if (capacity.on_gpu && cells < least_gpu_cells && options.on_notice) {
    options.on_notice(fmt::format(
        "this run gives a GPU only {} cells. Below about {}, a build for the CPU is likely to be faster.",
        cells, least_gpu_cells));
  }
}

// The root alone reads all of it, to verify it. The others wait for that.
std::optional<Checkpoint> open_checkpoint(const std::filesystem::path& file, const Catalogue& catalogue,
                                          const Ranks& ranks) {
  std::optional<Checkpoint> checkpoint =
      ranks.is_root() ? find_checkpoint(file, catalogue, true) : std::nullopt;
  // It tells one checkpoint from another.
  const auto mark = [&] { return checkpoint ? checkpoint->header().step_seconds : -1.0; };
  std::vector<double> of_root{mark()};
  ranks.greatest(of_root);
  if (ranks.is_root() || of_root.front() < 0) return checkpoint;
  checkpoint = find_checkpoint(file, catalogue, false);
  if (mark() != of_root.front()) {
    throw InputError(
        fmt::format("rank {} does not see the checkpoint {} that rank 0 does. Put the result in a folder "
                    "that all nodes share.",
                    ranks.rank(), checkpoint_path(file).string()));
  }
  return checkpoint;
}

// Refreshes the result, for those who watch a long run, in at most a twentieth of the run's time.
class Refresher {
 public:
  void offer(const Problem& problem, Store& store) {
    const auto bytes = static_cast<double>(store.journal().bytes());
    const double expected_seconds = last_seconds_ * std::max(1.0, bytes / last_bytes_);
    if (since_last_.seconds() <= 20 * expected_seconds) return;
    since_last_ = {};
    store.publish(summarise(problem, store.saved(), store.peaks()));
    last_seconds_ = since_last_.seconds();
    last_bytes_ = std::max(bytes, last_bytes_);
  }

 private:
  Stopwatch since_last_;
  // At first, a guess at the pace of compression.
  double last_seconds_ = 0.1;
  double last_bytes_ = 5e6;
};

// Returns the value of the stop flag, or 0 if the run came to its end.
int run_to_end(const Problem& problem, const RunOptions& options, const Ranks& ranks, Simulation& simulation,
               Recorder& recorder, Store* store) {
  const Timing& time = problem.time;
  Stopwatch since_save;
  Refresher refresher;
  Pacer pacer;
  double next_checkpoint = checkpoint_after(problem, agree(ranks, simulation, options, since_save).time);
  while (true) {
    const Status status = agree(ranks, simulation, options, since_save);
    recorder.record_samples();
    if (std::isinf(status.time)) return 0;
    if (status.time == recorder.next_frame_time()) recorder.record_frame();
    if (options.on_progress) options.on_progress((status.time - time.start) / (time.end - time.start));
    if (std::isinf(recorder.next_frame_time())) return 0;
    if (status.stop != 0) return status.stop;
    const bool due = problem.output.checkpoint_interval
                         ? status.time >= next_checkpoint
                         : status.seconds_since_save >= default_checkpoint_seconds;
    if (due && !options.file.empty()) {
      recorder.save();
      if (store != nullptr) refresher.offer(problem, *store);
      since_save = {};
    }
    if (due) next_checkpoint = checkpoint_after(problem, status.time);
    if (problem.peers->size() > 1) {
      pacer.advance(simulation, recorder.next_frame_time(), next_checkpoint, status);
    } else {
      simulation.advance({recorder.next_frame_time(), next_checkpoint, pause_seconds, options.stop});
    }
  }
}

}  // namespace

std::vector<std::string> warnings_before_run(const Problem& problem, const std::filesystem::path& file) {
  return warnings_before_run(problem, problem.catalogue(), file);
}

Summary run(const Problem& problem, const RunOptions& options, const Ranks& ranks) {
  if (options.restart && options.fresh)
    throw InputError("--restart and --fresh exclude each other. Keep one.");
  const std::filesystem::path file = checked_result_path(options.file, problem);
  check_device(problem, options, ranks);
  const Catalogue catalogue = problem.catalogue();
  const ResultLayout layout(problem, catalogue);
  std::optional<Store> opened;
  Store* store = ranks.is_root() ? &opened.emplace(file, layout) : nullptr;
  if (store != nullptr && !options.restart && !options.fresh) protect_unfinished_run(file);
  std::optional<Checkpoint> checkpoint =
      options.restart ? open_checkpoint(file, catalogue, ranks) : std::nullopt;
  if (checkpoint) require_same_run(checkpoint->header(), problem, checkpoint_path(file));
  if (options.restart && options.on_notice) {
    options.on_notice(checkpoint ? fmt::format("restarting from the checkpoint at t = {:.10g} s.",
                                               checkpoint->states().front().time)
                                 : "there is no checkpoint, so the run starts from the beginning.");
  }
  const Holders holders(problem, catalogue, ranks);
  std::optional<Simulation> simulation;
  try {
    simulation.emplace(
        problem, checkpoint ? checkpoint->header().gauge_interval : problem.output.gauge_interval,
        holders.first(), holders.stride(), StartUp{checkpoint.has_value(), options.stop, options.on_notice});
  } catch (const Error&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{} = {}: the device could not take the grid ({}). Use fewer cells.",
                                 problem.size_key(), problem.cells(), error.what()));
  }
  Recorder recorder(problem, layout, ranks, holders, *simulation, store, checkpoint ? &*checkpoint : nullptr);
  const int stopped = run_to_end(problem, options, ranks, *simulation, recorder, store);
  recorder.save();
  simulation.reset();

  Summary summary;
  if (store != nullptr) {
    summary = summarise(problem, store->saved(), store->peaks());
    summary.image = store->publish(summary);
    if (stopped == 0) store->drop_journal();
  }
  summary.stopped = stopped;
  return summary;
}

}  // namespace slackwater
