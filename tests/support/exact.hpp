// Exact solutions of the shallow-water equations.
#pragma once

#include "tests/support/support.hpp"

namespace slackwater::test {

// The root of a function that rises through zero between the bounds.
inline double bisect(double low, double high, const std::function<double(double)>& function) {
  for (int i = 0; i < 100; ++i) (function(0.5 * (low + high)) < 0 ? low : high) = 0.5 * (low + high);
  return low;
}

// Stoker's dam break, or Ritter's if `right` is 0.
struct DamBreak {
  double left, right, middle = 0, speed, shock_speed;

  DamBreak(double left_depth, double right_depth) : left(left_depth), right(right_depth) {
    const auto expanded = [&](double h) { return 2 * (std::sqrt(g * left) - std::sqrt(g * h)); };
    if (right > 0) {
      middle = bisect(right, left, [&](double h) {
        return (h - right) * std::sqrt(g * (h + right) / (2 * h * right)) - expanded(h);
      });
    }
    speed = expanded(middle);
    shock_speed = right > 0 ? middle * speed / (middle - right) : speed;
  }

  double depth(double x_over_t) const {
    if (x_over_t > shock_speed) return right;
    if (x_over_t > speed - std::sqrt(g * middle)) return middle;
    return std::min(left, std::pow(2 * std::sqrt(g * left) - x_over_t, 2) / (9 * g));
  }
};

inline double critical_depth(double discharge) { return std::cbrt(discharge * discharge / g); }

inline double normal_depth(double discharge, double manning, double slope) {
  return std::pow(manning * discharge / std::sqrt(slope), 0.6);
}

// The depth of a steady flow with this discharge and this head above the bed.
inline double bernoulli_depth(double discharge, double head, bool subcritical) {
  const double critical = critical_depth(discharge);
  const auto excess = [&](double h) { return h + discharge * discharge / (2 * g * h * h) - head; };
  return subcritical ? bisect(critical, head, excess)
                     : bisect(1e-9, critical, [&](double h) { return -excess(h); });
}

}  // namespace slackwater::test
