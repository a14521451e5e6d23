// I - dt J of imex2 on a plane, with the momentum eliminated.
//
// A cell answers an impulse by its mobility, and its faces pass on the velocity that it gains. What is left
// is one symmetric equation for the rise e of the level, with a conductance k at each face:
//
//   e - (dt / dx) div(k jump(e)) = lag + sources - (dt / dx) div(flux)
#pragma once

#include "kernels/physics/central_flux.hpp"
#include "kernels/physics/end_condition.hpp"

namespace slackwater {

// A cell, as one of its faces sees it. The far face is the opposite one.
template <class Real>
struct WaveCell {
  Real near_weight, far_weight;
  Real mobility;  // 1 / (h (1 + friction's stiffness))
  Real impulse;
  Real far_jump;  // of the level, times that face's stiffness

  // These three give a face its share of the discharge, and a face takes the mean of its two cells'.
  SLACKWATER_INLINE Real gained() const { return near_weight * mobility * impulse; }
  // For each metre of the face's own jump, as if the far face had the same.
  SLACKWATER_INLINE Real conductance(double ratio, double g) const {
    return (0.5 * ratio * g) * near_weight * mobility * (near_weight + far_weight);
  }
  // The wide gradient of the level less the compact one. The central flux alone cannot see a chequerboard.
  SLACKWATER_INLINE Real smoothing(Real jump, double ratio, double g) const {
    return (0.5 * ratio * g) * near_weight * mobility * far_weight * (far_jump - jump);
  }
};

// Here the discharge is itself an unknown, so an end's closure needs no term for the velocity there.
struct RimCondition : EndCondition {
  SLACKWATER_INLINE Closure<double> closure(Boundary at_end, double celerity, double g) const {
    at_end.velocity = 0;
    return EndCondition::closure(at_end, celerity, g);
  }
};

// A held level gives entering water its speed for nothing, so a jet that spreads inside would feed itself.
// Water that enters faster than its fair share of the side's flow pays for the excess with this much level.
SLACKWATER_INLINE double jet_head(double velocity, double fair_velocity, double g) {
  const double fair = max(fair_velocity, 0.0);
  return max(velocity - fair, 0.0) * (velocity + fair) * (0.5 / g);
}

// A face on the open rim, where the level rises by an unknown d. Its inflow m must obey both the water inside
// and the boundary condition, which reflects a wave by R:
//
//   m = free - K (e - d)        (1 + R) (m - rated) + c (1 - R) d = c source
struct RimResponse {
  double inflow, conductance;  // m = inflow - conductance e
  double lift, following;      // d = lift + following e

  SLACKWATER_INLINE static RimResponse of(const Closure<double>& closure, double celerity, double free,
                                          double rated, double inner_conductance) {
    const double by_inflow = 1 + closure.by_level;
    const double by_level = celerity * (1 - closure.by_level);
    const double sum = by_inflow * inner_conductance + by_level;
    if (!(sum > 0)) return {rated, 0, 0, 1};
    const double driven = celerity * closure.source + by_inflow * rated;
    return {(by_level * free + inner_conductance * driven) / sum, inner_conductance * by_level / sum,
            (driven - by_inflow * free) / sum, by_inflow * inner_conductance / sum};
  }

  // An open edge has no water beyond it to go by, so its entering wave m + c e must stay exactly as it is.
  // Any error would feed on itself. Its cell's discharge then follows m.
  SLACKWATER_INLINE void pin(double share, double entering, double celerity) {
    inflow += share * (entering - inflow);
    conductance += share * (celerity - conductance);
  }
};

}  // namespace slackwater
