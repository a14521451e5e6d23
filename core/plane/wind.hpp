// The wind's stress on the water, over the water's density: in m2/s2.
#pragma once

#include <array>

#include "core/plane/problem.hpp"
#include "core/run/forcing.hpp"

namespace slackwater::plane {

// The drag coefficient of a speed in m/s at 10 m.
double drag_of_wind(double speed);

class Wind {
 public:
  using Stress = std::array<double, 2>;  // along x and y

  Wind(const PlaneProblem& problem, const Member& member, Workspace& workspace);

  // At a jump, the stress after it, or with `before` the one before.
  Stress at(double time, bool before = false);
  // Whether the stress stays within about `slack` of a straight line between the two times.
  bool is_straight(double from, double to, double slack);

  // The size of the stress, with formulas read at `time` and tables at `start`. It may not be finite.
  double foretold(double start, double time) const;
  bool has_table() const;

 private:
  // The stress over the square of the speed.
  double grip(double speed, std::optional<double> drag) const;
  double grip_at(double time, bool before);

  const Member& member_;
  WindKind kind_;
  double density_;
  Series second_series_;  // for a direction, without its jumps of a whole turn
  // The speed and the direction, or the stress along x and y in Pa.
  SeriesReader first_, second_;
  std::optional<SeriesReader> drag_;
};

}  // namespace slackwater::plane
