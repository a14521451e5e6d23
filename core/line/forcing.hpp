// A member's boundary and source series, as one step sees them.
#pragma once

#include "core/line/problem.hpp"
#include "core/run/forcing.hpp"

namespace slackwater {

class Forcing {
 public:
  Forcing(const LineProblem& problem, const Member& member, Workspace& workspace);

  // Whether every series stays close enough to a straight line between the two times.
  bool is_straight(double from, double to, double level_slack, double celerity);

  // What drives the two ends between these times, and each source's mean rise in m/s.
  void over(double from, double to, EndForcing (&ends)[2], double* source_rates);

 private:
  enum class Role { level, discharge, inlet_depth, source };

  struct Varying {
    Role role;
    int index;  // of the side or the source
    SeriesReader series;
  };

  const LineProblem& problem_;
  const Member& member_;
  // Most series are constants, and are read once.
  EndForcing constant_ends_[2];
  std::pmr::vector<double> constant_rates_;
  std::pmr::vector<Varying> varying_;
};

}  // namespace slackwater
