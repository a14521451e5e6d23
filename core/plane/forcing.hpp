// A member's boundary, source and wind series, as one step sees them.
#pragma once

#include "core/plane/wind.hpp"

namespace slackwater::plane {

// The size of a member's water at its start, which turns any forcing into a height of level.
struct Scales {
  double length;  // the longer side of the grid
  double gravity;
  double deepest = 0;
  double mean_depth = 0;  // where it is wet
  Array widths;           // of each opening's wet part, or of all of it if it is dry

  Scales(const PlaneProblem& problem, const Outset& outset);

  // The stress that holds a metre of set-up from end to end: g h / L. Where a stress this large would bare
  // the bed, h is the depth that it piles up.
  double stress_per_set_up(double stress, double deepest_now) const;
};

class Forcing {
 public:
  Forcing(const PlaneProblem& problem, const Member& member, Workspace& workspace);

  // Whether all of it stays within `slack` metres of level of a straight line over a step of this length.
  bool is_straight(const MemberState& state, double length, double slack);
  // Fills in the openings, the patches, the wind and the rotation.
  void over(double from, double to, StepInput& input);
  // What the sources add at this time, in m3/s.
  double source_flow(double time);

  const Scales& scales() const { return scales_; }
  const Wind& wind() const { return wind_; }

 private:
  const PlaneProblem& problem_;
  Scales scales_;
  double coriolis_;
  std::vector<SeriesReader> openings_, sources_;
  Wind wind_;
};

}  // namespace slackwater::plane
