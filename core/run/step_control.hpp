// Proposes each step, and judges it afterwards. docs/method.md gives the rules.
#pragma once

#include "core/run/problem.hpp"

namespace slackwater {

class StepControl {
 public:
  explicit StepControl(const Problem& problem);

  // A step that ends at `frame` or before.
  Step propose(Model& model, int member, const MemberState& state, double frame) const;
  // True if the step stands. Otherwise the next proposal is shorter, or `state.failure` is set.
  bool judge(MemberState& state, const Step& step, const Diagnostics& found) const;

 private:
  double crossing(double courant, const Extreme& speed) const { return courant * cell_width_ / speed.value; }
  double explicit_step(const MemberState& state) const { return crossing(time_.cfl, state.now.wave); }
  void bound_by_scheme(Step& step, const MemberState& state) const;
  void bound_by_forcing(Step& step, const MemberState& state, Model& model) const;
  Extreme shorter_step(MemberState& state, const Step& step, const Diagnostics& found) const;
  void fail(MemberState& state, std::int64_t cell, const std::string& cause) const;

  const Problem& problem_;
  const Timing& time_;
  const Stepping& scheme_;
  double cell_width_;
};

}  // namespace slackwater
