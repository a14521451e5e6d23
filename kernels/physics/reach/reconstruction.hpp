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

#include "kernels/physics/reach/wetted.hpp"
#include "kernels/physics/reconstruction.hpp"

namespace slackwater {

// With u = Q / M:  c^2 = (g A + u^2 (T - M')) / T  and  Fr^2 = u^2 M' / (g A).
template <class Real>
struct SectionFlow {
  Real inverse_flow_area, velocity, celerity_squared, froude_squared;
  Real head;     // Q^2 / (g A)
  Real choking;  // Fr^2 / Q^2

  SLACKWATER_INLINE static SectionFlow of(const Wetted<Real>& wetted, Real discharge, double g) {
    const Real inverse_flow_area = inverse(wetted.flow_area);
    const Real inverse_weight = inverse(wetted.active) * (1 / g);
    const Real u = discharge * inverse_flow_area;
    const Real flow_width = min(wetted.flow_width, wetted.top_width);
    const Real choking = inverse_flow_area * inverse_flow_area * flow_width * inverse_weight;
    return {inverse_flow_area,
            u,
            multiply_add(u * u, wetted.top_width - flow_width, g * wetted.active) * inverse(wetted.top_width),
            discharge * discharge * choking,
            discharge * discharge * inverse_weight,
            choking};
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
  Real inverse_flow_area, choking, head;
  Real half_loss;  // dx S_f / 2

  SLACKWATER_INLINE Real froude_squared() const { return water.discharge * water.discharge * choking; }

  // `wetted` is at `dry_depth` or more. `resistance` is k / K^2.
  SLACKWATER_INLINE static ReachCell of(const Flow<Real>& flow, const Wetted<Real>& wetted, Real resistance,
                                        double cell_width, double g) {
    const auto moving = SectionFlow<Real>::of(wetted, flow.discharge, g);
    return {{flow.depth, flow.level, flow.discharge, moving.velocity, wetted.active,
             min(wetted.active_width, wetted.top_width), moving.celerity_squared},
            moving.inverse_flow_area,
            moving.choking,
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

// Exact at both ends of the weight, whatever the sizes of the two.
template <class Real>
SLACKWATER_INLINE Real weighted(Real weight, Real if_steady, Real otherwise) {
  return multiply_add(weight, if_steady, (1.0 - weight) * otherwise);
}

// What the slopes of two cells need of the face between them.
template <class Real>
struct Joint {
  Real weight;
  Real gap;                                // half the rise of 1 / M
  Real left_drop, right_drop;              // of steady flow, within each cell
  Real level, depth, discharge, velocity;  // jumps; that of the level is what the drops leave

  SLACKWATER_INLINE Real whole_level() const { return level - (left_drop + right_drop); }

  SLACKWATER_INLINE static Joint between(const ReachCell<Real>& left, const ReachCell<Real>& right) {
    const Pipe<Real>&l = left.water, &r = right.water;
    // Either discharge must pass slowly through either cell. Otherwise a wide cell's drop, which grows as
    // Q^2, would drive it into a narrows that cannot take it.
    const Real discharge = max(abs(l.discharge), abs(r.discharge));
    const Real weight =
        likeness(l.depth, r.depth) * slowness(discharge * discharge * max(left.choking, right.choking));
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

  SLACKWATER_INLINE Real level() const { return east_rise - west_rise; }

  // `steady` may be true only if every lane's two weights are 1. Nothing then needs the slope of velocity.
  SLACKWATER_INLINE static ReachSlopes between(const ReachCell<Real>& cell, const Joint<Real>& w,
                                               const Joint<Real>& e, bool steady) {
    ReachSlopes slopes{0.0,
                       0.0,
                       0.5 * limited(w.level, e.level),
                       0.5 * limited(w.depth, e.depth),
                       0.5 * limited(w.discharge, e.discharge),
                       0.0};
    if (SLACKWATER_RARELY(!steady)) {
      slopes.velocity = 0.5 * limited(w.velocity, e.velocity);
      slopes.follow_bed(cell, w, e);
    }
    slopes.west_rise = w.right_drop - slopes.tilt;
    slopes.east_rise = slopes.tilt - e.left_drop;
    return slopes;
  }

  // Where no steady flow guides the slopes, a coarse bed does, as in a unit width. Otherwise the bed that
  // they imply would step up at a face, and hold fast water back while it gains speed for ever.
  SLACKWATER_INLINE void follow_bed(const ReachCell<Real>& cell, const Joint<Real>& w, const Joint<Real>& e) {
    const Real west_level = w.whole_level(), east_level = e.whole_level();
    const CoarseCell<Real> coarse{cell.water.depth, inverse(max(cell.water.depth, dry_depth)),
                                  west_level - w.depth, east_level - e.depth};
    const Real share = 1.0 - max(w.weight, e.weight);
    const Real freed = share * evenness(coarse.inverse_depth, w.depth, e.depth) *
                       coarse.unlimited(w.depth, e.depth, cell.froude_squared());
    depth = depth + freed * (0.25 * (w.depth + e.depth) - depth);
    velocity = velocity + freed * (0.25 * (w.velocity + e.velocity) - velocity);
    const Real level = 2.0 * tilt - (w.right_drop + e.left_drop);
    const Real wanted =
        coarse.level_slope({2.0 * depth, level, 0.0}, minmod(west_level, east_level), cell.froude_squared());
    tilt = tilt + 0.5 * share * (wanted - level);
  }

  template <class Condition>
  SLACKWATER_INLINE static ReachSlopes beside_weirs(const ReachCell<Real>& cell, const Joint<Real>& w,
                                                    const Joint<Real>& e, Condition west_weir,
                                                    Condition east_weir) {
    return between(cell, w.parted(west_weir, cell, select(east_weir, 0.0, e.weight)),
                   e.parted(east_weir, cell, select(west_weir, 0.0, w.weight)), false);
  }
};

// How far a cell's area follows the level to a face. Without that, bores run slow.
template <class Real>
SLACKWATER_INLINE Real swell_of(Real level_rise, Real depth_rise) {
  return minmod(level_rise, depth_rise);
}

// A cell's water at one of its faces.
template <class Real>
struct Side {
  Pipe<Real> centre;
  Real rise;  // of the level, from the centre
  Real depth, discharge, velocity;

  // As where the weight is 1. `direction` is 1 for the east face and -1 for the west one, where 1 / M has
  // this `gap`.
  SLACKWATER_INLINE static Side steady(const ReachCell<Real>& cell, const ReachSlopes<Real>& slopes,
                                       int direction, Real gap) {
    const auto at_face = [&](Real centre, Real slope)
                             SLACKWATER_STAGE { return direction > 0 ? centre + slope : centre - slope; };
    const Real discharge = at_face(cell.water.discharge, slopes.discharge);
    return {cell.water, direction > 0 ? slopes.east_rise : slopes.west_rise,
            max(at_face(cell.water.depth, slopes.depth), 0.0), discharge,
            discharge * at_face(cell.inverse_flow_area, gap)};
  }
  SLACKWATER_INLINE static Side of(const ReachCell<Real>& cell, const ReachSlopes<Real>& slopes,
                                   int direction, Real gap, Real weight) {
    Side side = steady(cell, slopes, direction, gap);
    side.velocity = weighted(weight, side.velocity, cell.water.velocity + direction * slopes.velocity);
    return side;
  }
  SLACKWATER_INLINE Real level() const { return centre.level + rise; }
};

}  // namespace slackwater
