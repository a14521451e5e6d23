#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "slackwater/case.hpp"

namespace slackwater {

struct RunOptions {
  // Without a file, the result is returned in `Summary::image`, and nothing is left on disk.
  std::filesystem::path file;
  bool restart = false;
  // Setting this to nonzero, from any thread or a signal handler, saves the run and stops it.
  const std::atomic<int>* stop = nullptr;
  std::function<void(double share_done)> on_progress;
  std::function<void(const std::string&)> on_notice;
  // Discards an unfinished run of `file`. Without this or `restart`, such a run is an InputError.
  bool fresh = false;
};

// The highest of a gauge's samples, in any member that did not fail.
struct GaugePeak {
  std::string gauge;
  double level = 0;
  double time = 0;   // in seconds; the first, if the level came again
  std::string date;  // that time in UTC; empty unless the run has dates
  int member = 0;
  bool dry = false;  // no water came, and `level` is that of the ground
};

struct Summary {
  std::string scheme;
  std::int64_t cells = 0;
  int members = 1;
  std::int64_t steps = 0;  // accepted, summed over members
  std::int64_t rejected_steps = 0;
  double end_time = 0;
  double step_seconds = 0;
  double volume_error = 0;
  double max_speed = 0;
  std::string step_limited_by;
  double step_limited_at = 0;           // x; NaN for a limit that has no place
  std::vector<std::string> failures;    // one message for each failed member
  int stopped = 0;                      // the value of `stop`, if it ended the run early
  std::string image;                    // the bytes of the result file, if none was named
  std::vector<std::string> warnings{};  // what only the run could show; the case has its own
  std::vector<GaugePeak> peaks{};       // in the order of the gauges
  // NaN on a line, and for a limit that has no place.
  double step_limited_at_y{std::numeric_limits<double>::quiet_NaN()};
  // Of the plane's iterative solver, in a solve; NaN if the run made none.
  double mean_iterations{std::numeric_limits<double>::quiet_NaN()};

  std::string to_json() const;
};

// Starts Kokkos unless the program has. Throws ComputeError if every member fails.
// Call it from one thread only: the one that started Kokkos.
Summary run(const Case& setup, const RunOptions& options = {});

}  // namespace slackwater
