// The times at which a formula is sampled before the run, in search of pulses.
// They follow from a rule, so no member of an ensemble stores or searches them.
#pragma once

#include <array>
#include <vector>

namespace slackwater {

// The golden ratio's share of a step aliases with no period that a person would write.
constexpr double golden_share = 0.3819660112501051;

class Lattice {
 public:
  static constexpr int points = 4096;

  Lattice() = default;
  Lattice(double start, double end) : start_(start), span_(end - start), density_(points / span_) {}

  double time(int point) const { return start_ + (point + golden_share) * span_ / points; }
  // `points` if there is none.
  int first_after(double moment) const;

  // Keeps a summary of the formula's values at the points, small enough to stay in a cache.
  void note_curvature(const std::vector<double>& values);
  // From that summary: how far at most the values between two times stray from a chord of their own.
  double most_bend(double from, double to) const;

 private:
  static constexpr int blocks = 32;
  static constexpr int block_points = points / blocks;

  // The point before `moment`, to within one.
  int point_near(double moment) const;

  double start_ = 0, span_ = 1, density_ = points;
  std::array<float, blocks> curvature_{};  // the largest second difference in or beside each block
};

}  // namespace slackwater
