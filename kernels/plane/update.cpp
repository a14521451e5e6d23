// The end of a stage: apply the fluxes without overdrawing any cell, and survey the result.
#include "kernels/physics/cell_update.hpp"
#include "kernels/plane/shore_cells.hpp"
#include "kernels/plane/stage.hpp"
#include "kernels/plane/survey.hpp"

namespace slackwater::plane {

template <Stage stage>
struct Update {
  using Shares = Sheets<double, 1, 1, 4>;
  static constexpr bool last = stage == Stage::corrector;
  static constexpr const char* name = "plane_update";
  static constexpr std::size_t scratch_bytes =
      std::max(Shares::bytes(1) + Survey::Gaps::bytes(1), last ? Survey::merging_bytes : 0);
  Basin basin;
  Tally* by_swath;
  bool estimates_error;

  SLACKWATER_INLINE Real granted_inflow(const Spot& spot, Field shares, int axis) const {
    const auto share = [&](int along) SLACKWATER_STAGE {
      return shares.at<Real>(axis == 0 ? Shares::at(spot, along, 0) : Shares::at(spot, 0, along));
    };
    const Field flux = basin.asked_flux(axis);
    return granted_flux(flux.at<Real>(spot.at), share(-1), share(0)) -
           granted_flux(flux.at<Real>(spot.at + basin.stride(axis)), share(0), share(1));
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
      const MomentumRow<Real> momentum{change, basin.coupling(axis).at<Real>(at),
                                       basin.keeps_stiffness() ? basin.stiffness().at<Real>(at) : 0.0};
      change = momentum.solve(basin.present().depth().at<Real>(at), depth);
    }
    return basin.present().discharge(axis).at<Real>(at) + change;
  }

  // A drying cell is often asked for more than it holds, and so is one at an edge by its boundary.
  // Any other that lacks much shows a step that is too long.
  SLACKWATER_INLINE Real overdraw(std::int64_t at) const {
    if (basin.deepest <= dry_depth) return 0.0;
    const Demand<Real> demand = basin.demand<Real>(at);
    Real shortfall = (demand.outflow - demand.held) * (1 / threshold::most_shortfall / basin.deepest);
    if (any(shortfall > 0.0))
      basin.edges.each_of(at, lanes,
                          [&](int /*edge*/, int i) SLACKWATER_STAGE { set_lane(shortfall, i, 0); });
    return shortfall;
  }

  SLACKWATER_INLINE void advance(const Swath& swath, const Spot& spot, Field shares, const Survey::Gaps& gaps,
                                 Survey& survey) const {
    const std::int64_t at = spot.at;
    const Condition own = swath.owns(spot) && basin.field(field::bed).at<Real>(at) < 0.5 * outside_bed;
    const Real before = basin.before().depth().at<Real>(at);
    const Real share = shares.at<Real>(Shares::at(spot));
    Real depth = multiply_add(Real(basin.ratio),
                              granted_inflow(spot, shares, 0) + granted_inflow(spot, shares, 1), before);
    const Supply<Real> supply = basin.sourced() ? basin.supply<Real>(at) : Supply<Real>();
    const Budget<Real> budget{before, 0.0, basin.sourced() ? supply.rise() : 0.0, share};
    Real discharge[2];
    for (int axis = 0; axis < 2; ++axis) discharge[axis] = advanced_discharge(at, axis, depth + budget.rise);
    if (basin.sourced()) {
      for (Real& component : discharge)
        component = with_source<Real>({depth, component}, budget.granted_rise()).discharge;
      depth = depth + budget.granted_rise();
    }
    if (last && SLACKWATER_RARELY(!all(abs(depth) + abs(discharge[0]) + abs(discharge[1]) < infinity))) {
      const Condition finite = abs(depth) + abs(discharge[0]) + abs(discharge[1]) < infinity;
      survey.overdraw.see(select(own, select(finite, Real(0.0), Real(infinity)), 0.0), at);
    }
    depth = select(own, max(depth, 0.0), 0.0);

    const Shore shore{basin};
    if (SLACKWATER_RARELY(any(shore.depths(at, before, depth, false).need_bound())))
      shore.bound(at, before, depth, discharge);

    if (last && SLACKWATER_RARELY(any(share < 1.0))) survey.overdraw.see(select(own, overdraw(at), 0.0), at);
    if (last && basin.sourced()) {
      const Real counted = select(own, Real(1.0), Real(0.0));
      const Real unmet = counted * (budget.granted_rise() - budget.rise);
      survey.see_supply(spot, {counted * supply.rain, counted * supply.inflow, counted * supply.infiltration},
                        unmet);
      // Both stages may deny a pump the water that is there, and so agree.
      if (estimates_error) survey.error.see(min(unmet, depth), at);
    }
    if (last && estimates_error)
      gaps[0].set(Survey::Gaps::at(spot), depth - basin.after().depth().at<Real>(at));
    basin.after().depth().set(at, depth);
    for (int axis = 0; axis < 2; ++axis)
      basin.after().discharge(axis).set(at, at_rest_if_dry<Real>({depth, discharge[axis]}).discharge);
  }

  // The rows of a ragged swath are too short for a CPU to see them coming.
  SLACKWATER_INLINE void foresee(std::int64_t at) const {
    const std::int64_t next = at + basin.pitch;
    basin.before().depth().foresee(next);
    basin.asked_flux(0).foresee(next);
    basin.asked_flux(1).foresee(next + basin.pitch);
    basin.field(field::bed).foresee(at);
    basin.after().depth().foresee(at);
    for (int axis = 0; axis < 2; ++axis) {
      basin.work(work::impulse + axis).foresee(at);
      basin.present().discharge(axis).foresee(at);
      if (!last || basin.drag != Drag::none) basin.coupling(axis).foresee(at);
    }
  }

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const Field shares = Shares(swath)[0];
    const Survey::Gaps gaps(swath, Shares::bytes(1));
    const Box cells = swath.vectors();
    Survey survey;
    const auto limiting = by_vectors(cells.with_ring(1), [&](const Spot& spot) SLACKWATER_STAGE {
      foresee(spot.at);
      shares.set(Shares::at(spot), basin.granted_share<Real>(spot.at));
    });
    const auto advancing = by_vectors(
        cells, [&](const Spot& spot) SLACKWATER_STAGE { advance(swath, spot, shares, gaps, survey); });
    if constexpr (last) {
      const double root_gravity = sqrt(basin.gravity);
      take_rounds(swath, limiting, advancing, by_vectors(cells, [&](const Spot& spot) SLACKWATER_STAGE {
                    survey.see_water(basin.after(), spot.at, root_gravity);
                  }));
      if (estimates_error) survey.average_gaps(swath, gaps);
      survey.submit(swath, basin, by_swath[swath.item]);
    } else {
      take_rounds(swath, limiting, advancing);
    }
  }
};

void update_cells(const Swaths& swaths, const Basin& basin, Halo& halo, Tally* by_swath,
                  bool estimates_error) {
  if (!basin.implicit) halo.refresh(basin.work(work::mass), 2);
  if (basin.predicting()) {
    launch_swaths(swaths, Update<Stage::predictor>{basin, by_swath, estimates_error});
  } else {
    launch_swaths(swaths, Update<Stage::corrector>{basin, by_swath, estimates_error});
  }
  halo.refresh(basin.after().depth(), field::per_buffer);
}

}  // namespace slackwater::plane
