// The heights that make up the size of a plane's motion.
#pragma once

#include "core/plane/forcing.hpp"
#include "core/run/motion_size.hpp"

namespace slackwater::plane {

class Motion {
 public:
  // `forcing` must outlive this.
  Motion(const PlaneProblem& problem, const Member& member, Forcing& forcing);

  // Takes in a new state, and the forcing that drove the water to it.
  void follow(const MemberState& state, const StepInput& input, double strongest);
  // The size, with what the forcing will do until the next frame; 0 while the water counts as still.
  double look_ahead(const MemberState& state, double frame) {
    if (!size_.has_foreseen(frame)) foresee(state, frame);
    return size_.size();
  }

  Json memory() const { return size_.memory(); }
  void recall(const Json& memory) { size_.recall(memory); }

 private:
  struct Driver {
    double first_value;
    double level_per_unit;
    bool is_table;

    double rise_at(double value) const { return (value - first_value) * level_per_unit; }
  };

  double set_up(double stress, double deepest_now) const;
  double wind_rise(const MemberState& state, const StepInput& input) const;
  double imbalance(const Outset& outset) const;
  double foretold_range(const Member& member, double celerity) const;
  void foresee(const MemberState& state, double frame);

  const PlaneProblem& problem_;
  Forcing& forcing_;
  double area_;
  std::vector<Driver> drivers_;  // one an opening
  MotionSize size_;
};

}  // namespace slackwater::plane
