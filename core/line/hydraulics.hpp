// A member's cross-sections, for the estimates and checks that the host makes.
#pragma once

#include "core/line/problem.hpp"

namespace slackwater {

// The least x above `low` at which a rising function is not negative.
template <class Rising>
double least_root_above(double low, const Rising& rising) {
  if (rising(low) >= 0) return low;
  double reach = 1e-3;
  while (rising(low + reach) < 0 && reach < 1e6) reach *= 2;
  for (int halving = 0; halving < 40; ++halving) {
    reach /= 2;
    if (rising(low + reach) < 0) low += reach;
  }
  return low + reach;
}

class Hydraulics {
 public:
  Hydraulics(const LineProblem& problem, const Member& member);

  // Of a reach.
  Wetted<double> wetted(std::size_t cell, double depth) const;
  Widths widths() const;

  double velocity_head(std::size_t cell, double depth, double discharge) const;
  double friction_slope(std::size_t cell, double depth, double discharge) const;
  double critical_depth(std::size_t cell, double discharge) const;

 private:
  const LineProblem& problem_;
  const Member& member_;
  const SectionTables* tables_;
};

}  // namespace slackwater
