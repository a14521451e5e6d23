// The size of the water's motion, in metres of level, which the default tolerance follows. A model finds the
// heights that count, and these gather them.
//
// It never depends on where the run or a table ends, so an extended run takes the steps of an unbroken one.
#pragma once

#include <algorithm>

#include "core/input/common_case.hpp"
#include "core/store/member_state.hpp"

namespace slackwater {

// Less motion than this counts as none.
double motion_noise(double deepest);

// One of some times at which to look at the forcing. They are irregular, so no period can hide between them.
double look_time(double from, double to, int look, int looks);

class Range {
 public:
  void see(double value) {
    low_ = std::min(low_, value);
    high_ = std::max(high_, value);
  }
  double width() const { return std::max(high_ - low_, 0.0); }

 private:
  double low_ = HUGE_VAL, high_ = -HUGE_VAL;
};

// Wet cells in a row, with no dry one between.
struct Stretch {
  Range level, depth, discharge;

  // A lake is level and a uniform river is evenly deep, so a wave is what departs from both.
  double wave(double celerity) const {
    return std::max(std::min(level.width(), depth.width()), discharge.width() / celerity);
  }
};

// A table may gain rows at a restart, so its rows past the next frame are not read, and its trend stands in.
class Course {
 public:
  void see(double elapsed, double rise);
  bool is_beyond(double range) const { return std::abs(rise_) > range; }
  double still_to_come() const;

 private:
  double elapsed_ = 0, rise_ = 0, pace_ = 0;
  bool departing_ = true;
};

class MotionSize {
 public:
  double first_size = 0;
  // No initial wave, and constant forcing: any seiche is the shock of the start, and not worth small steps.
  bool only_settles = true;

  // 0 while the water counts as still.
  double size() const { return size_; }
  // Of the rises so far.
  double range() const { return highest_rise_ - lowest_rise_; }
  // A rise of the level since the start.
  void take_in(const MemberState& state, double rise);

  bool has_foreseen(double frame) const { return foreseen_ == frame; }
  // Drops the last frame's trend. Returns whether the forcing up to this one could change the tolerance.
  bool begin_frame(const MemberState& state, const Timing& time, double frame);
  // What a table is expected to add after that frame.
  void expect(const MemberState& state, double trend);

  Json memory() const;
  void recall(const Json& memory);

 private:
  double highest_rise_ = 0, lowest_rise_ = 0;
  double trend_ = 0;
  double size_ = 0;
  std::optional<double> foreseen_;  // the frame up to which these include the forcing
};

}  // namespace slackwater
