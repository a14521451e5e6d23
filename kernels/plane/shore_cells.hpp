// The shore bound of kernels/physics/shore.hpp, with a cell's four neighbours.
#pragma once

#include "kernels/physics/shore.hpp"
#include "kernels/plane/basin.hpp"

namespace slackwater::plane {

struct Shore {
  const Basin& basin;

  SLACKWATER_INLINE std::int64_t beside(std::int64_t at, int side) const {
    return at + std::int64_t{side % 2 * 2 - 1} * basin.stride(side / 2);
  }

  // Of the four neighbours, the least and the greatest depth. One beyond the rim counts as dry, or as the
  // cell itself if it `is_mirrored`.
  SLACKWATER_INLINE NearbyDepths<Real> depths(std::int64_t at, Real before, Real after,
                                              bool is_mirrored) const {
    NearbyDepths<Real> nearby{before, before, before, after};
    for (int side = west; side <= north; ++side) {
      Real depth = basin.before().depth().at<Real>(beside(at, side));
      if (is_mirrored) depth = select(basin.lies_outside<Real>(beside(at, side)), before, depth);
      nearby.to_west = min(nearby.to_west, depth);
      nearby.to_east = max(nearby.to_east, depth);
    }
    return nearby;
  }

  // The water at the rim on one side, with its velocity square to the rim.
  SLACKWATER_INLINE ShoreWater<Real> rim_water(std::int64_t at, int side, Real level) const {
    ShoreWater<Real> water{0.0, sqrt(basin.gravity * basin.present().depth().at<Real>(at)), level};
    basin.edges.each_of(at, lanes, [&](int edge, int i) SLACKWATER_STAGE {
      if (basin.edges[edge].side != side) return;
      set_lane(water.velocity, i, basin.edge_fluxes[edge].end.velocity);
      set_lane(water.celerity, i, basin.edge_fluxes[edge].end.celerity);
    });
    return water;
  }

  // One component of the discharge, within the shore bound of the water before the step.
  SLACKWATER_INLINE Real bounded_discharge(std::int64_t at, int axis, Conserved<Real> cell) const {
    const auto water_at = [&](std::int64_t place) SLACKWATER_STAGE {
      return ShoreWater<Real>::of(basin.before().depth().at<Real>(place),
                                  basin.before().discharge(axis).at<Real>(place), basin.bed().at<Real>(place),
                                  basin.gravity);
    };
    const ShoreWater<Real> own = water_at(at);
    ShoreBound<Real> bound(own);
    SLACKWATER_ROLLED
    for (int side = west; side <= north; ++side) {
      ShoreWater<Real> water = water_at(beside(at, side));
      if (const Condition rim = is_outside(water.level); SLACKWATER_RARELY(any(rim))) {
        const ShoreWater<Real> there = side / 2 == axis ? rim_water(at, side, own.level) : own;
        water = {select(rim, there.velocity, water.velocity), select(rim, there.celerity, water.celerity),
                 select(rim, own.level, water.level)};
      }
      bound.include(water);
    }
    cell.discharge = bound.within_invariants(cell, basin.ratio, basin.gravity);
    if (basin.drag == Drag::none) return cell.discharge;
    const Real drag = resistance(basin.drag, basin.roughness.at<Real>(at), cell.depth);
    return bound.within_friction(cell, drag, basin.cell_width, basin.gravity);
  }

  SLACKWATER_INLINE void bound(std::int64_t at, Real before, Real depth, Real (&discharge)[2]) const {
    const Condition at_shore = depths(at, before, depth, true).need_bound() && depth > dry_depth;
    if (!any(at_shore)) return;
    SLACKWATER_ROLLED
    for (int axis = 0; axis < 2; ++axis) {
      const Real free = axis == 0 ? discharge[0] : discharge[1];
      const Real bounded = select(at_shore, bounded_discharge(at, axis, {depth, free}), free);
      discharge[0] = axis == 0 ? bounded : discharge[0];
      discharge[1] = axis == 1 ? bounded : discharge[1];
    }
  }
};

}  // namespace slackwater::plane
