// The heights that make up the size of a line's motion.
#pragma once

#include "core/line/forcing.hpp"
#include "core/line/problem.hpp"
#include "core/run/motion_size.hpp"

namespace slackwater {

class Motion {
 public:
  Motion(const LineProblem& problem, const Member& member);
  // In place of the member's own fields.
  void start_from(const Member& member, const Fields& initial);

  // Takes in a new state, and the values that drove the two ends to it.
  void follow(const MemberState& state, const EndForcing (&ends)[2]);
  // The size, with what the forcing will do until the next frame; 0 while the water counts as still.
  double look_ahead(const MemberState& state, Forcing& forcing, double frame) {
    if (!size_.has_foreseen(frame)) foresee(state, forcing, frame);
    return size_.size();
  }

  Json memory() const;
  void recall(const Json& memory);

 private:
  double rise_at(int side, double value) const { return (value - first_ends_[side]) * level_per_unit_[side]; }
  void foresee(const MemberState& state, Forcing& forcing, double frame);

  const LineProblem& problem_;
  const Member& member_;
  double surface_;  // of the water, which turns a volume into a height
  double first_deepest_ = 0;
  bool is_table_[2] = {false, false};
  double first_ends_[2] = {0, 0};
  double level_per_unit_[2] = {0, 0};  // of each end's value
  MotionSize size_;
};

}  // namespace slackwater
