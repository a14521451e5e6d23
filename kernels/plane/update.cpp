// The end of a stage: apply the fluxes without overdrawing any cell, and survey the result.
#include "kernels/physics/cell_update.hpp"
#include "kernels/physics/outflow_limiter.hpp"
#include "kernels/physics/shore.hpp"
#include "kernels/plane/halo.hpp"
#include "kernels/plane/survey.hpp"

namespace slackwater::plane {

SLACKWATER_INLINE Demand<Real> demand_at(const Basin& basin, std::int64_t at, Real rise) {
  Real leaving = 0.0;
  for (int axis = 0; axis < 2; ++axis) {
    const Field flux = basin.asked_flux(axis);
    leaving = leaving + leaving_flux(flux.at<Real>(at), flux.at<Real>(at + basin.stride(axis)));
  }
  return {basin.before().depth().at<Real>(at), basin.ratio * leaving, rise, basin.sourced()};
}

// Beyond the rim there is water enough.
struct LimitOutflow {
  static constexpr const char* name = "plane_limit_outflow";
  static constexpr std::size_t scratch = scratch_for(0);
  Basin basin;

  SLACKWATER_INLINE void run(const Tile& tile) const {
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      const Demand<Real> demand =
          demand_at(basin, spot.at, basin.sourced() ? basin.supply<Real>(spot.at).rise() : 0.0);
      Real share = 1.0;
      if (SLACKWATER_RARELY(any(demand.asked > demand.held)))
        share = select(is_outside(basin.bed().at<Real>(spot.at)), share, demand.share());
      basin.work(work::share).set(spot.at, share);
    });
  }
};

struct Update {
  static constexpr const char* name = "plane_update";
  static constexpr std::size_t scratch = Survey::scratch;
  Basin basin;
  Report report;

  SLACKWATER_INLINE Real granted_inflow(std::int64_t at, int axis) const {
    const int stride = basin.stride(axis);
    const Field flux = basin.asked_flux(axis);
    const Field share = basin.work(work::share);
    return granted_flux(flux.at<Real>(at), share.at<Real>(at - stride), share.at<Real>(at)) -
           granted_flux(flux.at<Real>(at + stride), share.at<Real>(at), share.at<Real>(at + stride));
  }

  SLACKWATER_INLINE Real advanced_discharge(std::int64_t at, int axis, Real depth) const {
    Real change = basin.work(work::impulse + axis).at<Real>(at);
    if (basin.implicit) {
      const Field jump = basin.work(work::jump + axis);
      const Field weight = basin.work(work::weight + axis);
      const std::int64_t next = at + basin.stride(axis);
      change = change - (0.5 * basin.ratio * basin.gravity) * (weight.at<Real>(at) * jump.at<Real>(at) +
                                                               weight.at<Real>(next) * jump.at<Real>(next));
    }
    if (basin.drag != Drag::none) {
      const MomentumRow<Real> momentum{change, basin.work(work::coupling + axis).at<Real>(at),
                                       basin.work(work::stiffness).at<Real>(at)};
      change = momentum.solve(basin.present().depth().at<Real>(at), depth);
    }
    return basin.present().discharge(axis).at<Real>(at) + change;
  }

  SLACKWATER_INLINE std::int64_t beside(std::int64_t at, int side) const {
    return at + std::int64_t{side % 2 * 2 - 1} * basin.stride(side / 2);
  }

  // Of the four neighbours, the least and the greatest depth. Beyond the rim it is the cell's own.
  SLACKWATER_INLINE NearbyDepths<Real> nearby_depths(std::int64_t at, Real before, Real after) const {
    NearbyDepths<Real> nearby{before, before, before, after};
    for (int side = west; side <= north; ++side) {
      const Real depth = select(is_outside(basin.bed().at<Real>(beside(at, side))), before,
                                basin.before().depth().at<Real>(beside(at, side)));
      nearby.to_west = min(nearby.to_west, depth);
      nearby.to_east = max(nearby.to_east, depth);
    }
    return nearby;
  }

  // The water at the rim on one side, with its velocity square to the rim.
  SLACKWATER_INLINE ShoreWater<Real> rim_water(std::int64_t at, int side, Real level) const {
    ShoreWater<Real> water{0.0, sqrt(basin.gravity * basin.present().depth().at<Real>(at)), level};
    for (int i = 0; i < lanes && basin.edges_of_cell != nullptr; ++i) {
      const int edge = basin.edge_at(at + i, side);
      if (edge < 0) continue;
      set_lane(water.velocity, i, basin.edge_fluxes[edge].end.velocity);
      set_lane(water.celerity, i, basin.edge_fluxes[edge].end.celerity);
    }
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
    const Real drag = resistance(basin.drag, basin.field(field::drag).at<Real>(at), cell.depth);
    return bound.within_friction(cell, drag, basin.cell_width, basin.gravity);
  }

  // A drying cell is often asked for more than it holds, and so is one at an edge by its boundary.
  // Any other that lacks much shows a step that is too long.
  SLACKWATER_INLINE Real overdraw(std::int64_t at, Real rise) const {
    if (basin.deepest <= dry_depth) return 0.0;
    const Demand<Real> demand = demand_at(basin, at, rise);
    Real shortfall = demand.outflow - demand.held;
    for (int i = 0; i < lanes && basin.edges_of_cell != nullptr; ++i) {
      if (basin.edges_of_cell[at + i] != 0) set_lane(shortfall, i, 0);
    }
    return shortfall * (1 / threshold::most_shortfall / basin.deepest);
  }

  SLACKWATER_INLINE void advance(const Tile& tile, const Spot& spot, Survey& survey,
                                 double root_gravity) const {
    const std::int64_t at = spot.at;
    const bool last = !basin.predicting();
    const Condition own = tile.owns(spot) && basin.bed().at<Real>(at) < 0.5 * outside_bed;
    const Real before = basin.before().depth().at<Real>(at);
    const Real share = basin.work(work::share).at<Real>(at);
    const Supply<Real> supply = basin.sourced() ? basin.supply<Real>(at) : Supply<Real>();
    const Budget<Real> budget{before, 0.0, supply.rise(), share};

    Real depth = multiply_add(Real(basin.ratio), granted_inflow(at, 0) + granted_inflow(at, 1), before);
    Real discharge[2];
    for (int axis = 0; axis < 2; ++axis) {
      discharge[axis] = advanced_discharge(at, axis, depth + budget.rise);
      if (basin.sourced())
        discharge[axis] = with_source<Real>({depth, discharge[axis]}, budget.granted_rise()).discharge;
    }
    depth = depth + budget.granted_rise();
    if (last && SLACKWATER_RARELY(!all(abs(depth) + abs(discharge[0]) + abs(discharge[1]) < infinity))) {
      const Condition finite = abs(depth) + abs(discharge[0]) + abs(discharge[1]) < infinity;
      survey.overdraw.see(select(own, select(finite, Real(0.0), Real(infinity)), 0.0), at);
    }
    depth = select(own, max(depth, 0.0), 0.0);

    const Condition at_shore = own && nearby_depths(at, before, depth).need_bound() && depth > dry_depth;
    if (SLACKWATER_RARELY(any(at_shore))) {
      SLACKWATER_ROLLED
      for (int axis = 0; axis < 2; ++axis) {
        const Real free = axis == 0 ? discharge[0] : discharge[1];
        const Real bounded = select(at_shore, bounded_discharge(at, axis, {depth, free}), free);
        discharge[0] = axis == 0 ? bounded : discharge[0];
        discharge[1] = axis == 1 ? bounded : discharge[1];
      }
    }
    for (Real& component : discharge) component = at_rest_if_dry<Real>({depth, component}).discharge;

    if (last) {
      if (SLACKWATER_RARELY(any(share < 1.0)))
        survey.overdraw.see(select(own, overdraw(at, budget.rise), 0.0), at);
      if (basin.sourced()) {
        const Real unmet = budget.granted_rise() - budget.rise;
        const Real counted = select(own, Real(1.0), Real(0.0));
        survey.see_supply({counted * supply.rain, counted * supply.inflow, counted * supply.infiltration},
                          counted * unmet);
        // Both stages may deny a pump the water that is there, and so agree.
        if (report.estimates_error) survey.error.see(min(unmet, depth), at);
      }
      if (report.estimates_error) {
        tile.scratch(Survey::gap_array)
            .set(spot.local, select(own, depth - basin.after().depth().at<Real>(at), 0.0));
      }
      survey.see_water(tile, spot, depth, discharge, root_gravity);
    }
    basin.after().depth().set(at, depth);
    for (int axis = 0; axis < 2; ++axis) basin.after().discharge(axis).set(at, discharge[axis]);
  }

  SLACKWATER_INLINE void run(const Tile& tile) const {
    const double root_gravity = sqrt(basin.gravity);
    Survey survey;
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE { advance(tile, spot, survey, root_gravity); });
    if (basin.predicting()) return;
    if (report.estimates_error) survey.average_gaps(tile);
    survey.submit(tile, report, basin.cell_width * basin.cell_width);
  }
};

void update_cells(const Tiles& tiles, const Basin& basin, const Report& report) {
  if (!basin.implicit) refresh_halo(tiles.layout, basin.work(work::mass), 2);
  launch_tiles(tiles, LimitOutflow{basin});
  refresh_halo(tiles.layout, basin.work(work::share));
  launch_tiles(tiles, Update{basin, report});
  refresh_halo(tiles.layout, basin.after().depth(), field::per_buffer);
}

}  // namespace slackwater::plane
