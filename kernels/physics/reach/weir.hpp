// An inline weir at a face. With the heads H and H_low above its crest, Villemonte's law is
//
//   Q = C L H^1.5 (1 - (H_low / H)^1.5)^0.385
//
// It holds between the levels that the two arriving waves allow, so a weir of any size is stable.
#pragma once

#include "kernels/physics/linear_waves.hpp"
#include "kernels/physics/reach/flux.hpp"
#include "kernels/physics/reach/root.hpp"
#include "kernels/physics/reach/weir_shape.hpp"

namespace slackwater {

// The discharge along x, and its derivatives by the two levels.
struct Overflow {
  double discharge, by_left, by_right;

  KOKKOS_INLINE_FUNCTION static Overflow of(const Weir& weir, double left_level, double right_level) {
    constexpr double exponent = 0.385;
    const double high = max(left_level, right_level) - weir.crest;
    if (high <= 0) return {0, 0, 0};
    const double ratio = max(min(left_level, right_level) - weir.crest, 0.0) / high;
    const double free = weir.coefficient * weir.width * high * sqrt(high);
    const double bracket = 1 - ratio * sqrt(ratio);
    // At equal levels the law's slope is infinite, so it is made linear there.
    const double secant = ::pow(max(bracket, threshold::linear_weir), exponent - 1);
    const double by_ratio =
        -1.5 * sqrt(ratio) * free * secant * (bracket > threshold::linear_weir ? exponent : 1);
    const double discharge = free * bracket * secant;
    const double by_high = (1.5 * discharge - ratio * by_ratio) / high;
    if (left_level >= right_level) return {discharge, by_high, by_ratio / high};
    return {-discharge, -by_ratio / high, -by_high};
  }
};

struct WeirFace {
  ReachFlux<double> flux;
  UnevenLink<double> link;
};

// A wave that runs back from the weir changes the discharge by this much for each metre of level. Water
// that falls into a low cell must not seem to fill it at once, so that side yields as the crest does.
SLACKWATER_INLINE double admittance_beside(const Weir& weir, const Pipe<double>& water, double head,
                                           double g) {
  const double own = g * water.area * inverse_sqrt(water.celerity_squared);
  return water.level < weir.crest ? max(own, weir.width * sqrt(g * max(head, dry_depth))) : own;
}

// `levels` are at the face.
KOKKOS_INLINE_FUNCTION WeirFace solve_weir(Weir weir, const Pipe<double>& l, const Pipe<double>& r,
                                           const double (&levels)[2], double g) {
  weir.crest = max(weir.crest, max(l.level - l.depth, r.level - r.depth) + dry_depth);
  const double head = max(levels[0], levels[1]) - weir.crest;
  const double yl = admittance_beside(weir, l, head, g);
  const double yr = admittance_beside(weir, r, head, g);
  const auto overflow = [&](double q) {
    return Overflow::of(weir, levels[0] - (q - l.discharge) / yl, levels[1] + (q - r.discharge) / yr);
  };
  // The law falls as q rises, so the root lies between 0 and the law there.
  const auto excess = [&](double q) { return q - overflow(q).discharge; };
  const double most = overflow(0).discharge;
  const double q = root_between({0, -most}, {most, excess(most)}, excess);

  const Overflow law = overflow(q);
  const double yielding = 1 / (1 + law.by_left / yl - law.by_right / yr);
  const double by_eastward = law.by_left * yielding;
  const double by_westward = law.by_right * yielding;
  const double cl = g * l.area / yl;
  const double cr = g * r.area / yr;
  // Water enters a cell at that cell's speed, but no faster than it would fall to the bed.
  const auto crossing = [&](const Pipe<double>& water, double direction) {
    const double fastest = sqrt(2 * g * max(max(levels[0], levels[1]) - (water.level - water.depth), 0.0));
    return q * direction > 0 ? direction * min(direction * water.velocity, fastest) : water.velocity;
  };
  return {
      {q,
       1,
       0,
       0,
       0,
       {q * crossing(l, -1) - cl * (q - l.discharge), l.area, l.depth, l.area, 0, 0},
       {q * crossing(r, 1) + cr * (q - r.discharge), r.area, r.depth, r.area, 0, 0}},
      {{cl / g, by_eastward, (l.velocity - cl) * by_eastward + g * l.area, (l.velocity - cl) * by_westward},
       {cr / g, -by_westward, (r.velocity + cr) * by_eastward,
        (r.velocity + cr) * by_westward + g * r.area}}};
}

}  // namespace slackwater
