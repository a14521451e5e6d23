// What a swath or an edge contributes to the findings of a step.
#pragma once

#include "kernels/plane/measures.hpp"
#include "kernels/plane/setup.hpp"

namespace slackwater::plane {

// As in `Findings`, but cells are indices of the layout.
struct Peaks {
  Extreme wave, flow, overdraw, error;
  double deepest = 0, strongest = 0;
};

SLACKWATER_INLINE void merge(Peaks& into, const Peaks& other) {
  keep_peak(into.wave, other.wave);
  keep_peak(into.flow, other.flow);
  keep_peak(into.overdraw, other.overdraw);
  keep_peak(into.error, other.error);
  into.deepest = max(into.deepest, other.deepest);
  into.strongest = max(into.strongest, other.strongest);
}

struct Tally {
  Peaks peaks;
  OrderlessSum gained[gain::count];
};

SLACKWATER_INLINE void merge(Tally& into, const Tally& other) {
  merge(into.peaks, other.peaks);
  SLACKWATER_ROLLED
  for (int term = 0; term < gain::count; ++term) into.gained[term] += other.gained[term];
}

}  // namespace slackwater::plane
