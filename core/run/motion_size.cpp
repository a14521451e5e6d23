#include "core/run/motion_size.hpp"

#include "core/run/tuning.hpp"

namespace slackwater {

double motion_noise(double deepest) { return tuning::noise_share * std::min(deepest, tuning::noise_depth); }

double look_time(double from, double to, int look, int looks) {
  constexpr double golden = 0.6180339887498949;
  return from + (to - from) * (look + std::fmod(golden * (look + 1), 1.0)) / looks;
}

void Course::see(double elapsed, double rise) {
  const double gain = std::abs(rise) - std::abs(rise_);
  departing_ = departing_ && gain >= 0 && rise * rise_ >= 0;
  if (elapsed > elapsed_) pace_ = gain / (elapsed - elapsed_);
  elapsed_ = elapsed;
  rise_ = rise;
}

double Course::still_to_come() const {
  if (!departing_) return 0;
  return std::min(tuning::trend_duration * elapsed_ * pace_, tuning::trend_reach * std::abs(rise_));
}

void MotionSize::take_in(const MemberState& state, double rise) {
  highest_rise_ = std::max(highest_rise_, rise);
  lowest_rise_ = std::min(lowest_rise_, rise);
  const double size = std::max(first_size, range() + trend_);
  size_ = only_settles || size < motion_noise(state.now.deepest) ? 0 : size;
}

bool MotionSize::begin_frame(const MemberState& state, const Timing& time, double frame) {
  foreseen_ = frame;
  trend_ = 0;
  take_in(state, 0);
  return !only_settles && !std::isinf(time.relative_tolerance) &&
         time.relative_tolerance * size_ < time.tolerance;
}

void MotionSize::expect(const MemberState& state, double trend) {
  trend_ = std::max(trend_, trend);
  take_in(state, 0);
}

Json MotionSize::memory() const {
  Json memory{
      {"highest_rise", highest_rise_}, {"lowest_rise", lowest_rise_}, {"trend", trend_}, {"motion", size_}};
  if (foreseen_) memory["foreseen"] = *foreseen_;
  return memory;
}

// Release 0.1.0 wrote none of these.
void MotionSize::recall(const Json& memory) {
  highest_rise_ = memory.value("highest_rise", 0.0);
  lowest_rise_ = memory.value("lowest_rise", 0.0);
  trend_ = memory.value("trend", 0.0);
  size_ = memory.value("motion", 0.0);
  foreseen_.reset();
  if (memory.contains("foreseen")) foreseen_ = memory.at("foreseen").get<double>();
}

}  // namespace slackwater
