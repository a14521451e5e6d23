// The conditions of ../boundaries.hpp, for a section of any shape. Each root is a depth, found by search.
#pragma once

#include "kernels/physics/boundaries.hpp"
#include "kernels/physics/reach/root.hpp"
#include "kernels/physics/reach/wetted.hpp"

namespace slackwater {

// The section at an end: the end cell's, times a scale that continues the channel's widening.
template <class Section>
struct EndSection {
  Section section;
  double scale;

  SLACKWATER_OUTLINED Wetted<double> at(double depth) const {
    const Wetted<double> own = section.at(depth);
    return {scale * own.stored,       scale * own.active,     scale * own.flow_area,  scale * own.top_width,
            scale * own.active_width, scale * own.flow_width, own.inverse_conveyance, own.conveyance_growth};
  }
};

// Water at an end, or on either side of it.
template <class Section>
struct ReachInner {
  const EndSection<Section>& section;
  double depth, velocity, gravity;
  Wetted<double> wetted = section.at(depth);

  // The velocity at which Fr is 1.
  SLACKWATER_INLINE double critical(const Wetted<double>& at) const {
    return sqrt(gravity * at.active / max(min(at.flow_width, at.top_width), tiny));
  }
  SLACKWATER_INLINE double discharge() const { return wetted.flow_area * velocity; }
  SLACKWATER_INLINE bool leaves_supercritical() const {
    return depth > dry_depth && velocity <= -critical(wetted);
  }

  // The integral of c / A over the area, up to another depth, which stands for 2 (c - c_inner). This form is
  // exact in a rectangle, and of third order in any section.
  SLACKWATER_INLINE double invariant_to(double other, const Wetted<double>& there) const {
    const double size = 2 * sqrt(gravity * abs((other - depth) * (there.stored - wetted.stored))) /
                        max(sqrt(wetted.active) + sqrt(there.active), tiny);
    return other < depth ? -size : size;
  }
  // The velocity at another depth, on the wave that leaves the channel.
  SLACKWATER_INLINE double velocity_at(double other, const Wetted<double>& there) const {
    return velocity + invariant_to(other, there);
  }
  // The gain of hydrostatic push up to another depth, by Simpson's rule, which is exact in a trapezoid.
  SLACKWATER_INLINE double thrust_to(double other, const Wetted<double>& there) const {
    const double middle = section.at(0.5 * (depth + other)).active;
    return gravity * (other - depth) * (wetted.active + 4 * middle + there.active) / 6;
  }
  // About the change of depth that changes the discharge by this much, but never far beyond the depth.
  SLACKWATER_INLINE double reach_for(double change) const {
    const double admittance = sqrt(gravity * wetted.active * wetted.top_width);
    return min(2 * abs(change) / max(admittance, tiny), depth + threshold::first_search);
  }
  SLACKWATER_INLINE double uniform_flow(Drag /*law*/, double k, double pull, double other) const {
    return sqrt(pull / k) / section.at(other).inverse_conveyance;
  }
  SLACKWATER_INLINE ReachInner with(double other, double speed) const {
    return {section, other, speed, gravity};
  }
};

template <class Section>
SLACKWATER_INLINE Boundary undisturbed(const ReachInner<Section>& in) {
  return {in.depth, in.velocity, Reflection::copy};
}

// Critical flow on the leaving wave, which is the most that the channel can deliver.
template <class Section>
SLACKWATER_OUTLINED Boundary overfall(const ReachInner<Section>& in) {
  if (in.leaves_supercritical()) return undisturbed(in);
  const auto excess = [&](double depth) {
    const Wetted<double> there = in.section.at(depth);
    return in.velocity_at(depth, there) + in.critical(there);
  };
  const Sample dry{0, excess(0)};
  if (in.depth <= dry_depth || dry.value >= 0) return {0, 0, Reflection::none};
  const double depth = root_between(dry, {in.depth, in.velocity + in.critical(in.wetted)}, excess);
  return {depth, in.velocity_at(depth, in.section.at(depth)), Reflection::none};
}

template <class Section>
KOKKOS_INLINE_FUNCTION Boundary held_depth(const ReachInner<Section>& in, double depth) {
  const Wetted<double> there = in.section.at(depth);
  const double c = in.critical(there);
  if (depth <= in.depth) {
    const double velocity = in.velocity_at(depth, there);
    if (in.leaves_supercritical() || velocity < -c) return overfall(in);
    return {depth, min(velocity, c), Reflection::holds_level};
  }
  // A bore, which a fast enough outflow sweeps away.
  const double velocity =
      in.velocity + sqrt(in.thrust_to(depth, there) * abs(there.stored - in.wetted.stored) /
                         max(there.active * in.wetted.active, tiny));
  if (in.leaves_supercritical() && there.flow_area * velocity < in.discharge()) return undisturbed(in);
  return velocity > c ? Boundary{depth, c, Reflection::none}
                      : Boundary{depth, velocity, Reflection::holds_level};
}

// The depth at which the leaving wave meets an `outflow(depth)` that never falls. Negative if the channel
// cannot deliver that much.
template <class Section, class Outflow>
KOKKOS_INLINE_FUNCTION double depth_meeting(const ReachInner<Section>& in, const Outflow& outflow) {
  const auto excess = [&](double depth) {
    const Wetted<double> there = in.section.at(depth);
    return outflow(depth) + there.flow_area * in.velocity_at(depth, there);
  };
  const Sample own{in.depth, outflow(in.depth) + in.discharge()};
  if (own.value <= 0) return root_above(own, in.reach_for(own.value), excess);
  const double lower = max(in.depth - in.reach_for(own.value), 0.5 * in.depth);
  Sample low{lower, excess(lower)};
  if (low.value > 0) {
    low.at = overfall(in).depth;
    low.value = excess(low.at);
  }
  return low.value > 0 ? -1 : root_between(low, own, excess);
}

template <class Section>
SLACKWATER_OUTLINED Boundary held_discharge(const ReachInner<Section>& in, double discharge) {
  if (discharge < 0 && in.leaves_supercritical() && discharge <= in.discharge())
    return {in.depth, in.velocity, Reflection::none};
  double depth = depth_meeting(in, [&](double /*depth*/) { return -discharge; });
  if (depth < 0) {
    const Boundary most = overfall(in);
    return {most.depth, most.velocity, Reflection::none};
  }
  // Without a given depth, water enters no faster than critical.
  const auto room = [&](double at) {
    const Wetted<double> there = in.section.at(at);
    return there.flow_area * in.critical(there) - discharge;
  };
  if (const Sample found{depth, room(depth)}; found.value < 0)
    depth = root_above(found, depth + threshold::first_search, room);
  return {depth, depth > dry_depth ? discharge / in.section.at(depth).flow_area : 0,
          Reflection::holds_discharge};
}

// Whether water of this depth would push a standing jump up into the fast flow.
template <class Section>
KOKKOS_INLINE_FUNCTION double jump_push(const ReachInner<Section>& fast, double depth) {
  const Wetted<double> there = fast.section.at(depth);
  return fast.thrust_to(depth, there) +
         fast.discharge() * (fast.discharge() / there.flow_area - fast.velocity);
}

template <class Section>
KOKKOS_INLINE_FUNCTION Boundary supercritical_inlet(const ReachInner<Section>& in, double discharge,
                                                    double depth) {
  const Boundary drowned = held_discharge(in, discharge);
  if (discharge <= 0 || depth <= dry_depth) return drowned;
  const ReachInner<Section> jet = in.with(depth, discharge / in.section.at(depth).flow_area);
  if (jet.velocity < jet.critical(jet.wetted) || (drowned.depth > depth && jump_push(jet, drowned.depth) > 0))
    return drowned;
  return {depth, jet.velocity, Reflection::holds_discharge};
}

template <class Section>
SLACKWATER_OUTLINED Boundary absorbing(const ReachInner<Section>& in, double outer_depth,
                                       double outer_velocity, Reflection subcritical = Reflection::none) {
  if (in.leaves_supercritical()) return undisturbed(in);
  const ReachInner<Section> outer = in.with(outer_depth, outer_velocity);
  if (outer_velocity > outer.critical(outer.wetted)) return {outer_depth, outer_velocity, Reflection::none};
  const auto entering = [&](double depth, const Wetted<double>& there) {
    return outer_velocity - outer.invariant_to(depth, there);
  };
  const auto mismatch = [&](double depth) {
    const Wetted<double> there = in.section.at(depth);
    return in.velocity_at(depth, there) - entering(depth, there);
  };
  // Beside dry land, the entering wave meets none that leaves.
  double depth = 0;
  if (in.depth > dry_depth) {
    if (outer_depth <= dry_depth) return overfall(in);
    const Sample own{in.depth, mismatch(in.depth)};
    const Sample dry{0, mismatch(0)};
    if (own.value <= 0) {
      depth = root_above(own, in.reach_for(own.value * in.wetted.active), mismatch);
    } else if (dry.value < 0) {
      depth = root_between(dry, own, mismatch);
    }
    const Wetted<double> there = in.section.at(depth);
    const double velocity = in.velocity_at(depth, there);
    if (velocity < -in.critical(there)) return overfall(in);
    if (velocity <= in.critical(there)) return {depth, velocity, subcritical};
  }
  // The outer water falls in, as the mirror image of an overfall.
  const Boundary falling = overfall(in.with(outer_depth, -outer_velocity));
  return {falling.depth, -falling.velocity, Reflection::none};
}

template <class Section>
KOKKOS_INLINE_FUNCTION Boundary incoming_wave(const ReachInner<Section>& in, double depth, double outer_depth,
                                              double outer_velocity) {
  const Wetted<double> there = in.section.at(depth);
  const double velocity = in.with(outer_depth, outer_velocity).velocity_at(depth, there);
  return absorbing(in, depth, min(velocity, max(in.critical(there), outer_velocity)), Reflection::incoming);
}

template <class Section, class Outflow>
KOKKOS_INLINE_FUNCTION Boundary rated_outlet(const ReachInner<Section>& arriving, const Outflow& outflow) {
  double inner_depth = arriving.depth;
  double inner_velocity = arriving.velocity;
  // Supercritical flow jumps if the outlet would hold it above its conjugate depth.
  if (arriving.leaves_supercritical()) {
    const auto push = [&](double depth) { return jump_push(arriving, depth); };
    const double start = (1 + threshold::rating_nudge) * arriving.depth;
    if (const Sample low{start, push(start)}; low.value < 0)
      inner_depth = root_above(low, arriving.depth, push);
    if (outflow(inner_depth) >= -arriving.discharge()) return undisturbed(arriving);
    inner_velocity = arriving.discharge() / arriving.section.at(inner_depth).flow_area;
  }
  const ReachInner<Section> in = arriving.with(inner_depth, inner_velocity);
  const double depth = in.depth > dry_depth ? depth_meeting(in, outflow) : -1;
  if (depth < 0) return overfall(in);
  const double nudge = threshold::rating_nudge * depth + dry_depth;
  const double rate = outflow(depth);
  return {depth, -rate / max(in.section.at(depth).flow_area, tiny), Reflection::rated,
          (outflow(depth + nudge) - rate) / nudge};
}

}  // namespace slackwater
