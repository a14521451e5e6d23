// Proposes each step, and judges it afterwards. docs/schemes.md gives the rules.
#pragma once

#include "core/case/problem.hpp"
#include "core/solver/forcing.hpp"
#include "core/solver/standing.hpp"

namespace slackwater {

struct Proposal {
  double step = HUGE_VAL;
  double arrival = 0;  // the time after it
  Limit limit = Limit::output;
  std::int64_t cell = -1;
  bool implicit = false;

  void bound(double longest, Limit by, std::int64_t at = -1) {
    if (longest < step) *this = {longest, 0, by, at};
  }
};

class StepControl {
 public:
  explicit StepControl(const Problem& problem);

  // A step that ends at `target` or before.
  Proposal propose(const Standing& standing, Forcing& forcing, double target) const;
  // True if the step stands. Otherwise the next proposal is shorter, or `standing.failure` is set.
  bool judge(Standing& standing, const Proposal& proposal, const Report& report) const;
  // Takes in what a step found out about the new state.
  void absorb(Standing& standing, const Report& report) const;

 private:
  double crossing(double courant, const Peak& speed) const { return courant * cell_width_ / speed.value; }
  double explicit_step(const Standing& standing) const;
  double level_tolerance(const Standing& standing) const;
  double tolerance(const Standing& standing) const;
  void bound_by_scheme(Proposal& proposal, const Standing& standing) const;
  void bound_by_forcing(Proposal& proposal, const Standing& standing, Forcing& forcing) const;
  Peak shorter_step(Standing& standing, const Proposal& proposal, const Report& report) const;
  void fail(Standing& standing, std::int64_t cell, const std::string& cause) const;

  const Problem& problem_;
  const Timing& time_;
  double cell_width_;
  bool second_order_, implicit_;
};

}  // namespace slackwater
