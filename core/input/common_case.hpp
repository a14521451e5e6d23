// The part of a validated case that every model has: time, output and ensemble.
#pragma once

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/input/table/table.hpp"

namespace slackwater {

// What step control must know of a scheme.
struct Stepping {
  const char* name = "";
  double default_cfl = 0.8;
  double stable_cfl = 1;  // no ripple grows up to this, at any Froude number
  bool implicit = false;
  bool controls_error = true;  // and follows the forcing
  const char* sturdier = "";   // a scheme to suggest when this one fails
  bool iterates = false;       // in its solve, which makes an implicit step dearer
};

struct Timing {
  double start = 0, end = 0;
  double cfl = 0.5;
  double max_courant = HUGE_VAL;
  double max_step = HUGE_VAL;
  bool cfl_given = true;
  double tolerance = 1e-3;
  double relative_tolerance = HUGE_VAL;  // of the motion
  std::optional<double> fixed_step;
  std::optional<double> epoch;  // the date of t = 0, in seconds since 1970
  std::optional<double> zone;   // of that date, in seconds ahead of UTC, if it gives one
};

struct Output {
  std::filesystem::path file;
  std::vector<double> frame_times;  // from the start to the end
  std::set<std::string> fields;
  std::vector<std::string> gauges;    // the model knows their places
  std::vector<std::string> sections;  // likewise; they are sampled with the gauges
  double gauge_interval = 0;
  bool gauge_interval_given = true;
  std::optional<double> checkpoint_interval;
};

// By key of the case.
using Digests = std::map<std::string, std::uint64_t>;

struct CommonCase {
  std::string resolved;
  std::vector<std::string> warnings;
  std::vector<std::filesystem::path> input_files;
  Digests text_digests;  // of the keys that a restart compares as they are written

  double gravity = 9.81;
  bool has_whole_discharges = false;  // in m3/s, rather than per metre of width
  Stepping stepping;
  Timing time;
  Output output;
  NamedColumns ensemble;  // empty for a single run

  std::size_t member_count() const { return ensemble.empty() ? 1 : ensemble.front().second.size(); }
};

}  // namespace slackwater
