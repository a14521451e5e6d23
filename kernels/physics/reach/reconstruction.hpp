// The reconstruction in a reach: limited slopes about the steady flow.
//
// From a cell's centre to a face, steady flow drops by
//
//   d = w (Q^2 d(1/M) / (2 g A) + dx S_f / 2)
//
// The limiter sees only what remains of the level's jump. So a steady flow has one discharge, and solves the
// standard-step equation, on any grid. The weight w is 1 in slow flow of even depth. Where it is 0, a cell
// carries its velocity to the face in place of its discharge.
#pragma once

#include "kernels/physics/limiter.hpp"
#include "kernels/physics/reach/wetted.hpp"

namespace slackwater {

// With u = Q / M:  c^2 = (g A + u^2 (T - M')) / T  and  Fr^2 = u^2 M' / (g A).
template <class Real>
struct SectionFlow {
  Real inverse_flow_area, velocity, celerity_squared, froude_squared;
  Real head;  // Q^2 / (g A)

  SLACKWATER_INLINE static SectionFlow of(const Wetted<Real>& wetted, Real discharge, double g) {
    const Real inverse_flow_area = inverse(wetted.flow_area);
    const Real inverse_weight = inverse(wetted.active) * (1 / g);
    const Real u = discharge * inverse_flow_area;
    const Real flow_width = min(wetted.flow_width, wetted.top_width);
    return {inverse_flow_area, u,
            multiply_add(u * u, wetted.top_width - flow_width, g * wetted.active) * inverse(wetted.top_width),
            u * u * flow_width * inverse_weight, discharge * discharge * inverse_weight};
  }
};

// What a face needs of the water at a cell's centre.
template <class Real>
struct Pipe {
  Real depth, level, discharge, velocity;
  Real area, width;  // active
  Real celerity_squared;
};

template <class Real>
struct ReachCell {
  Pipe<Real> water;
  Real inverse_flow_area, froude_squared, head;
  Real half_loss;  // dx S_f / 2

  // `wetted` is at `dry_depth` or more. `resistance` is k / K^2.
  SLACKWATER_INLINE static ReachCell of(const Flow<Real>& flow, const Wetted<Real>& wetted, Real resistance,
                                        double cell_width, double g) {
    const auto moving = SectionFlow<Real>::of(wetted, flow.discharge, g);
    return {{flow.depth, flow.level, flow.discharge, moving.velocity, wetted.active,
             min(wetted.active_width, wetted.top_width), moving.celerity_squared},
            moving.inverse_flow_area,
            moving.froude_squared,
            moving.head,
            (0.5 * cell_width / g) * resistance * flow.discharge * abs(flow.discharge)};
  }
};

// 1 while two depths are alike, and 0 where they differ widely or are dry.
template <class Real>
SLACKWATER_INLINE Real likeness(Real a, Real b) {
  const Real deeper = max(max(a, b), dry_depth);
  Real share = 1.0;
  if (SLACKWATER_RARELY(any(min(a, b) < threshold::like_depths * deeper)))
    share = ramp(min(a, b) / deeper, threshold::unlike_depths, threshold::like_depths);
  return share;
}

template <class Real>
SLACKWATER_INLINE Real slowness(Real froude_squared) {
  return ramp(froude_squared, 1, threshold::steady_slopes_up_to);
}

// What the slopes of two cells need of the face between them.
template <class Real>
struct Joint {
  Real weight;
  Real gap;                                // half the rise of 1 / M
  Real left_drop, right_drop;              // of steady flow, within each cell
  Real level, depth, discharge, velocity;  // jumps; that of the level is what the drops leave

  SLACKWATER_INLINE static Joint between(const ReachCell<Real>& left, const ReachCell<Real>& right) {
    const Pipe<Real>&l = left.water, &r = right.water;
    const Real weight = likeness(l.depth, r.depth) * slowness(max(left.froude_squared, right.froude_squared));
    const Real gap = 0.5 * (right.inverse_flow_area - left.inverse_flow_area);
    const Real left_drop = weight * multiply_add(left.head, gap, left.half_loss);
    const Real right_drop = weight * multiply_add(right.head, gap, right.half_loss);
    return {weight,
            gap,
            left_drop,
            right_drop,
            (r.level - l.level) + (left_drop + right_drop),
            r.depth - l.depth,
            r.discharge - l.discharge,
            r.velocity - l.velocity};
  }

  // No slope is taken across a weir. Friction still tilts `cell`, as much as towards its other face.
  template <class Condition>
  SLACKWATER_INLINE Joint parted(Condition at_weir, const ReachCell<Real>& cell, Real other_weight) const {
    const Real drop = other_weight * cell.half_loss;
    const auto unless_weir = [&](Real value) SLACKWATER_STAGE { return select(at_weir, 0.0, value); };
    return {select(at_weir, other_weight, weight),
            unless_weir(gap),
            select(at_weir, drop, left_drop),
            select(at_weir, drop, right_drop),
            unless_weir(level),
            unless_weir(depth),
            unless_weir(discharge),
            unless_weir(velocity)};
  }
};

// All are changes from the centre to the east face, but `west_rise`.
template <class Real>
struct ReachSlopes {
  Real west_rise, east_rise;  // of the level
  Real tilt;                  // the part of that which steady flow does not explain
  Real depth, discharge, velocity;

  // `steady` may be true only if every lane's two weights are 1. Nothing then needs the slope of velocity.
  SLACKWATER_INLINE static ReachSlopes between(const Joint<Real>& w, const Joint<Real>& e, bool steady) {
    const Real tilt = 0.5 * limited(w.level, e.level);
    ReachSlopes slopes{w.right_drop - tilt,
                       tilt - e.left_drop,
                       tilt,
                       0.5 * limited(w.depth, e.depth),
                       0.5 * limited(w.discharge, e.discharge),
                       0.0};
    if (SLACKWATER_RARELY(!steady)) slopes.velocity = 0.5 * limited(w.velocity, e.velocity);
    return slopes;
  }

  template <class Condition>
  SLACKWATER_INLINE static ReachSlopes beside_weirs(const ReachCell<Real>& cell, const Joint<Real>& w,
                                                    const Joint<Real>& e, Condition west_weir,
                                                    Condition east_weir) {
    return between(w.parted(west_weir, cell, select(east_weir, 0.0, e.weight)),
                   e.parted(east_weir, cell, select(west_weir, 0.0, w.weight)), false);
  }
};

// A cell's water at one of its faces.
template <class Real>
struct Side {
  Pipe<Real> centre;
  Real rise;  // of the level, from the centre
  Real depth, discharge, velocity;

  // `direction` is 1 for the east face, and -1 for the west one. `inverse_flow_area` is the face's.
  SLACKWATER_INLINE static Side of(const Pipe<Real>& centre, const ReachSlopes<Real>& slopes,
                                   double direction, Real weight, Real inverse_flow_area) {
    const Real discharge = centre.discharge + direction * slopes.discharge;
    return {centre, direction > 0 ? slopes.east_rise : slopes.west_rise,
            max(centre.depth + direction * slopes.depth, 0.0), discharge,
            multiply_add(weight, discharge * inverse_flow_area,
                         (1.0 - weight) * (centre.velocity + direction * slopes.velocity))};
  }
  SLACKWATER_INLINE Real level() const { return centre.level + rise; }
  // How far the cell's area follows the level to a face of this depth. Without that, bores run slow.
  SLACKWATER_INLINE Real swell(Real cut_depth) const { return minmod(rise, cut_depth - centre.depth); }
};

}  // namespace slackwater
