// The fixed times at which gauges and sections are sampled, whatever the steps.
#pragma once

#include "core/input/common_case.hpp"

namespace slackwater {

class SampleTimes {
 public:
  SampleTimes(const CommonCase& setup, double interval)
      : start_(setup.time.start),
        end_(setup.time.end),
        interval_(interval),
        samples_(setup.output.gauges.empty() && setup.output.sections.empty()
                     ? 0
                     : 1 + static_cast<std::int64_t>((end_ - start_) / interval * (1 + 1e-12))) {}

  double interval() const { return interval_; }
  // Infinite after the last.
  double time_of(std::int64_t sample) const {
    if (sample >= samples_) return HUGE_VAL;
    const double time = start_ + static_cast<double>(sample) * interval_;
    return time > end_ - 1e-12 * (end_ - start_) ? end_ : time;
  }

 private:
  double start_, end_, interval_;
  std::int64_t samples_;
};

}  // namespace slackwater
