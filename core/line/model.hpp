// The line as the time loop sees it: forcing and gauges on the host, around the engine's device state.
#pragma once

#include <deque>

#include "core/line/motion.hpp"

namespace slackwater {

class LineModel final : public Model {
 public:
  // `settled` may replace the water that the case gives. An absorbing end looks out on that water all the
  // same.
  LineModel(const LineProblem& problem, const Share& share, const std::vector<SettledWater>& settled);

  double motion(int member, const MemberState& state, double frame) override;
  bool is_forcing_straight(int member, const MemberState& state, double length, double slack) override;
  void prepare(const Step& step, const MemberState& state) override;
  void attempt(const std::vector<Step>& steps) override;
  Diagnostics diagnostics(int member) const override;
  void sample(int member, double share, double* row) const override;
  void accept(int member, const MemberState& state) override;

  double volume(int member) const override;
  Array read(int member, const std::string& variable, const Block& part) const override;
  void write(int member, const std::string& variable, const Block& part, const Array& values) override;
  Json memory(int member) const override;
  void recall(int member, const Json& memory) override;

 private:
  struct Channel {
    Forcing forcing;
    Motion motion;
    StepInput input;  // of the last step; its buffer and impedance carry over
  };

  const StepOutput& output_of(int member) const { return engine_.report(slots_[member]); }
  void find_impedances();

  const Numerics numerics_;
  const double cell_width_;
  const char* storage_;  // the variable that holds the volume
  const std::size_t gauges_, sources_;
  Engine engine_;
  std::deque<Workspace> workspaces_;  // one a group
  std::vector<Channel> channels_;
  std::map<int, std::string> doubts_;  // of the members whose start did not settle
  Array source_rates_;                 // by member
  std::vector<int> slots_;             // of each member in the last attempt
  // Those of the attempt, side by side.
  std::vector<StepInput> inputs_;
  Array attempted_rates_;
};

}  // namespace slackwater
