// The plane as the time loop sees it: forcing and gauges on the host, around the engine's device state.
#pragma once

#include <deque>

#include "core/plane/gauges.hpp"
#include "core/plane/motion.hpp"

namespace slackwater::plane {

class PlaneModel final : public Model {
 public:
  PlaneModel(const PlaneProblem& problem, const Share& share);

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
  Json memory(int member) const override { return courses_[member].motion.memory(); }
  void recall(int member, const Json& memory) override;

 private:
  // What the host follows of one member's run.
  struct Course {
    const Array& bed;
    Forcing forcing;
    Motion motion;
    // Of the last attempt.
    StepInput input;
    StepOutput output;

    Course(const PlaneProblem& problem, const Member& member, Workspace& workspace)
        : bed(member.probed_beds), forcing(problem, member, workspace), motion(problem, member, forcing) {}
  };

  const Peers& peers_;
  const Block block_;
  const double cell_area_;
  const Gauges gauges_;
  Engine engine_;
  std::deque<Workspace> workspaces_;  // one a group
  std::deque<Course> courses_;        // a deque never moves them
};

}  // namespace slackwater::plane
