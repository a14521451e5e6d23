#include "core/run/restart.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/input/limits.hpp"

namespace slackwater {

void require_same_run(const CheckpointHeader& header, const Problem& problem,
                      const std::filesystem::path& path) {
  std::vector<std::string> changed =
      changed_keys(header.fingerprint, fingerprint_of(problem, header.end_time), problem);
  const Output& output = problem.output;
  const std::size_t sampled_places = output.gauges.size() + output.sections.size();
  if (sampled_places > 0 && output.gauge_interval_given && output.gauge_interval != header.gauge_interval) {
    changed.emplace_back("output.gauge_interval");
  }
  // Every field changes with the grid.
  if (header.cells != problem.cells())
    changed = {fmt::format("{} (from {} to {})", problem.size_key(), header.cells, problem.cells())};
  if (const std::string model = problem.catalogue().model; header.model != model)
    changed = {fmt::format("its model (from {} to {})", header.model, model)};
  if (problem.time.end < header.end_time)
    changed.push_back(fmt::format("time.end (from {:.10g} to {:.10g})", header.end_time, problem.time.end));
  if (!changed.empty()) {
    throw InputError(
        fmt::format("cannot restart from {}: the case has changed in {}. A restart may move the end later, "
                    "extend a series past the old end, and change the frames to come. Undo any other change, "
                    "or start afresh with --fresh.",
                    path.string(), fmt::join(changed, ", ")));
  }
  if ((problem.time.end - problem.time.start) / header.gauge_interval * static_cast<double>(sampled_places) >
      limits::gauge_samples) {
    throw InputError(fmt::format(
        "time.end = {:g}: a restart keeps the gauge interval of {:g} s, which makes more than {:g} samples. "
        "End it earlier, or start afresh with --fresh.",
        problem.time.end, header.gauge_interval, limits::gauge_samples));
  }
}

}  // namespace slackwater
