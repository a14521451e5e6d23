// The root of a function of one number.
#pragma once

#include "kernels/base/scalar.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater {

struct Sample {
  double at, value;
};

// Between two samples of opposite sign, by regula falsi (Illinois). A table's widths jump, so the function
// may too.
template <class Function>
KOKKOS_INLINE_FUNCTION double root_between(Sample a, Sample b, const Function& function) {
  if (a.value == 0) return a.at;
  for (int pass = 0; pass < threshold::falsi_passes && b.value != a.value; ++pass) {
    const double at =
        clamp(b.at + b.value * (b.at - a.at) / (a.value - b.value), min(a.at, b.at), max(a.at, b.at));
    if (abs(at - b.at) <= threshold::falsi_tolerance * abs(b.at)) return at;
    const Sample next{at, function(at)};
    a = (next.value > 0) != (b.value > 0) ? b : Sample{a.at, 0.5 * a.value};
    b = next;
  }
  return b.at;
}

// Of a rising function that is negative at `low`. The root is about `reach` above it.
template <class Function>
KOKKOS_INLINE_FUNCTION double root_above(Sample low, double reach, const Function& function) {
  Sample high = low;
  for (int pass = 0; pass < threshold::falsi_passes && high.value < 0; ++pass) {
    low = high;
    high = {low.at + reach, function(low.at + reach)};
    reach *= 4;
  }
  return root_between(low, high, function);
}

}  // namespace slackwater
