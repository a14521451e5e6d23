// Samples the gauges at fixed times, by interpolating within the steps as they come.
#pragma once

#include "core/case/problem.hpp"

namespace slackwater {

class Gauges {
 public:
  Gauges(const Problem& problem, double interval);

  // Two for each gauge: the cells whose centres lie on either side of it.
  const std::vector<std::int64_t>& cells() const { return cells_; }
  double interval() const { return interval_; }
  bool is_due(std::int64_t sample, double time) const;
  double time_of(std::int64_t sample) const;

  // Appends each gauge's level, then each one's discharge, at a share of the step just tried.
  void sample(const Engine& engine, int plan, const std::vector<double>& bed, double share,
              std::vector<double>& row) const;

 private:
  double start_, end_, interval_;
  std::int64_t samples_;
  std::vector<std::int64_t> cells_;
  std::vector<double> east_weights_;
};

}  // namespace slackwater
