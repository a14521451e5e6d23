// The water at an end, from the end's condition and the wave that leaves the channel.
// All is written for a west end: velocity and discharge are positive into the channel.
#pragma once

#include "kernels/physics/friction.hpp"

namespace slackwater {

// The reconstructed state just inside the end.
struct Inner {
  double depth, velocity, celerity, gravity;

  SLACKWATER_INLINE Inner(double h, double u, double g)
      : depth(max(h, 0.0)), velocity(u), celerity(sqrt(g * depth)), gravity(g) {}

  SLACKWATER_INLINE bool leaves_supercritical() const { return depth > dry_depth && velocity <= -celerity; }
  // Written from the change, so that no change gives this depth exactly.
  SLACKWATER_INLINE double depth_after(double celerity_change) const {
    return max(depth + celerity_change * (2 * celerity + celerity_change) / gravity, 0.0);
  }
  // The discharge at which friction balances `pull`, which is g times the slope.
  SLACKWATER_INLINE static double uniform_flow(Drag law, double k, double pull, double h) {
    return sqrt(pull * h / resistance(law, k, h));
  }
};

// How the end answers a small wave in the implicit step.
enum class Reflection {
  copy,             // zero gradient
  none,             // the wave leaves
  rain,             // it leaves, and the rain that falls beyond the end lifts the one that enters
  incoming,         // it leaves, and a given wave enters
  holds_level,      // it returns inverted
  holds_discharge,  // it returns upright
  rated,            // in between, by `rating_slope`
};

struct Boundary {
  double depth, velocity;
  Reflection reflection;
  double rating_slope = 0;  // d(outflow)/d(depth)
};

SLACKWATER_INLINE Boundary undisturbed(const Inner& in) { return {in.depth, in.velocity, Reflection::copy}; }

// The most that the channel can deliver: critical flow on the leaving invariant u - 2c.
SLACKWATER_INLINE Boundary overfall(const Inner& in) {
  if (in.leaves_supercritical()) return undisturbed(in);
  const double c = max(2 * in.celerity - in.velocity, 0.0) / 3;
  return {c * c / in.gravity, -c, Reflection::none};
}

SLACKWATER_INLINE Boundary held_depth(const Inner& in, double depth) {
  const double c = sqrt(in.gravity * depth);
  if (depth <= in.depth) {
    const double velocity = in.velocity + 2 * (c - in.celerity);
    if (in.leaves_supercritical() || velocity < -c) return overfall(in);
    return {depth, min(velocity, c), Reflection::holds_level};
  }
  // A bore, which a fast enough outflow sweeps away.
  const double jump = sqrt(in.gravity * (depth + in.depth) / (2 * depth * max(in.depth, dry_depth)));
  if (in.velocity + depth * jump < 0) return undisturbed(in);
  const double velocity = in.velocity + (depth - in.depth) * jump;
  return velocity > c ? Boundary{depth, c, Reflection::none}
                      : Boundary{depth, velocity, Reflection::holds_level};
}

// Solves c^2 (u_inner + 2 (c - c_inner)) = g Q. Newton's method falls to the root from above.
SLACKWATER_INLINE Boundary held_discharge(const Inner& in, double discharge) {
  const double target = in.gravity * discharge;
  if (discharge < 0) {
    const Boundary most = overfall(in);
    if (discharge <= most.depth * most.velocity) return {most.depth, most.velocity, Reflection::none};
  }
  const double critical = discharge > 0 ? ::cbrt(target) : 0;
  double change = max(-0.5 * in.velocity, -in.celerity) + critical;
  for (int pass = 0; pass < threshold::newton_passes && discharge != 0; ++pass) {
    const double c = in.celerity + change;
    const double velocity = in.velocity + 2 * change;
    const double fall = (c * c * velocity - target) / (2 * c * (c + velocity));
    if (!(fall > threshold::newton_tolerance * c)) break;
    change -= fall;
  }
  // Without a given depth, water enters no faster than critical.
  const double depth = max(in.depth_after(change), critical * critical / in.gravity);
  return {depth, depth > dry_depth ? discharge / depth : 0, Reflection::holds_discharge};
}

// The depth after a standing jump.
SLACKWATER_INLINE double conjugate_depth(double depth, double velocity, double gravity) {
  return 0.5 * depth * (sqrt(1 + 8 * (velocity * velocity / (gravity * depth))) - 1);
}

// The given depth holds until the water downstream passes its conjugate depth.
SLACKWATER_INLINE Boundary supercritical_inlet(const Inner& in, double discharge, double depth) {
  const Boundary drowned = held_discharge(in, discharge);
  if (discharge <= 0 || depth <= dry_depth) return drowned;
  const double velocity = discharge / depth;
  if (velocity * velocity < in.gravity * depth ||
      drowned.depth > conjugate_depth(depth, velocity, in.gravity))
    return drowned;
  return {depth, velocity, Reflection::holds_discharge};
}

// The entering invariant u + 2c is that of the undisturbed water outside.
SLACKWATER_INLINE Boundary absorbing(const Inner& in, double outer_depth, double outer_velocity,
                                     Reflection subcritical = Reflection::none) {
  if (in.leaves_supercritical()) return undisturbed(in);
  const double outer_celerity = sqrt(in.gravity * outer_depth);
  if (outer_velocity > outer_celerity) return {outer_depth, outer_velocity, Reflection::none};
  const double change = 0.25 * (outer_velocity - in.velocity) + 0.5 * (outer_celerity - in.celerity);
  const double velocity = in.velocity + 2 * change;
  const double c = in.celerity + change;
  if (velocity < -c) return overfall(in);
  if (velocity <= c) return {in.depth_after(change), velocity, subcritical};
  const double critical = max(outer_velocity + 2 * outer_celerity, 0.0) / 3;
  return {critical * critical / in.gravity, critical, Reflection::none};
}

// The water outside is a simple wave of this depth on the undisturbed water: u = u0 + 2 (c - c0).
// On shallows and dry land that would be a jet with up to three times the head, so it stops at critical flow.
SLACKWATER_INLINE Boundary incoming_wave(const Inner& in, double depth, double outer_depth,
                                         double outer_velocity) {
  const double c = sqrt(in.gravity * depth);
  const double velocity = outer_velocity + 2 * (c - sqrt(in.gravity * outer_depth));
  return absorbing(in, depth, min(velocity, max(c, outer_velocity)), Reflection::incoming);
}

// An outlet whose `outflow(depth)` never falls with depth. The root lies between the overfall and
// the depth that stops the flow, and regula falsi (Illinois) finds it.
template <class Outflow>
SLACKWATER_INLINE Boundary rated_outlet(const Inner& arriving, const Outflow& outflow) {
  Inner in = arriving;
  // Supercritical flow jumps if the outlet would hold it above its conjugate depth.
  if (in.leaves_supercritical()) {
    const double discharge = in.depth * in.velocity;
    const double conjugate = conjugate_depth(in.depth, in.velocity, in.gravity);
    if (outflow(conjugate) >= -discharge) return undisturbed(in);
    in = Inner(conjugate, discharge / conjugate, in.gravity);
  }
  const Boundary most = overfall(in);
  if (outflow(most.depth) >= -most.depth * most.velocity) return most;
  const auto excess = [&](double change) {
    const double depth = in.depth_after(change);
    return outflow(depth) + depth * (in.velocity + 2 * change);
  };
  double low = -most.velocity - in.celerity;
  double change = -0.5 * in.velocity;
  double low_excess = excess(low);
  double change_excess = excess(change);
  const double close_enough = -threshold::falsi_tolerance * low_excess;
  for (int pass = 0;
       pass < threshold::falsi_passes && abs(change_excess) > close_enough && change_excess != low_excess;
       ++pass) {
    const double next = change - change_excess * (change - low) / (change_excess - low_excess);
    const double next_excess = excess(next);
    const bool crossed = (next_excess > 0) != (change_excess > 0);
    low = crossed ? change : low;
    low_excess = crossed ? change_excess : 0.5 * low_excess;
    change = next;
    change_excess = next_excess;
  }
  const double depth = in.depth_after(change);
  const double nudge = threshold::rating_nudge * depth + dry_depth;
  const double rate = outflow(depth);
  return {depth, -rate / max(depth, dry_depth), Reflection::rated, (outflow(depth + nudge) - rate) / nudge};
}

}  // namespace slackwater
