// Where a member stands: with its saved variables and its model's memory, all that a restart needs.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string>

#include "core/input/document.hpp"
#include "kernels/base/extreme.hpp"

namespace slackwater {

enum class Limit {
  waves,
  flow,
  bed_slope,
  tolerance,
  forcing,
  max_courant,
  max_step,
  fixed_step,
  retry,
  output
};

inline constexpr std::array<const char*, 10> limit_names{"waves",   "flow",        "bed_slope", "tolerance",
                                                         "forcing", "max_courant", "max_step",  "step",
                                                         "retry",   "output"};

// Kahan's sum: a million small volumes would otherwise lose the digits that the balance checks.
struct Sum {
  double value = 0, lost = 0;

  void add(double term) {
    const double corrected = term - lost;
    const double next = value + corrected;
    lost = (next - value) - corrected;
    value = next;
  }
};

struct LimitCount {
  std::int64_t steps = 0;
  std::int64_t cell = -1;  // where it last applied
};

// What step control must know of a state.
struct Survey {
  Extreme wave;   // the speed that bounds an explicit step, or `max_courant`
  Extreme flow;   // the speed of the water
  Extreme slope;  // the speed that bounds an implicit step which has no error control
  double deepest = 0;
};

// A fixed number keeps the sums beside the rest of the state. Four sides and four kinds of source fit.
constexpr std::size_t most_gains = 8;

struct MemberState {
  double time = 0;
  std::int64_t steps = 0;
  std::int64_t rejected_steps = 0;
  std::int64_t samples = 0;                 // of the gauges and sections
  std::int64_t solves = 0, iterations = 0;  // of an iterative solver, in rejected steps too

  Survey now;
  Extreme suggested_step;  // by the error estimate
  double retry_step = 0;   // bounds the step after a rejection; 0 for no bound
  std::array<LimitCount, limit_names.size()> limited;

  double first_volume = 0;
  double largest_volume = 0;
  double volume_error = 0;  // the worst at any frame
  std::array<Sum, most_gains> gained;

  std::string failure;

  double expected_volume() const {
    double gain = 0;
    for (const Sum& term : gained) gain += term.value;
    return first_volume + gain;
  }
};

// Limits and gains are stored by name, so either list may grow. `gains` names the sums, in order.
Json state_to_json(const MemberState& state, const std::vector<std::string>& gains);
MemberState state_from_json(const Json& json, const std::vector<std::string>& gains);

}  // namespace slackwater
