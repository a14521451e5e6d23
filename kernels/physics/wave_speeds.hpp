// The speeds that bound the step of exex2 and imex2.
#pragma once

#include "kernels/physics/state.hpp"

namespace slackwater {

template <class Real>
struct WaveSpeeds {
  Real wave;  // |u| + c, for an explicit step
  Real flow;  // |u| + c min(2, Fr^4): near critical flow, the waves cannot be told from the transport

  SLACKWATER_INLINE static WaveSpeeds of(const Conserved<Real>& water, double root_gravity) {
    const Real root = inverse_sqrt(max(water.depth, dry_depth));
    const Real speed = abs(water.discharge) * (root * root);
    const Real celerity = root_gravity * water.depth * root;
    const Real froude = min(speed * root * (1 / root_gravity), threshold::most_counted_froude);
    return {speed + celerity, multiply_add(celerity * (froude * froude), froude * froude, speed)};
  }

  SLACKWATER_INLINE static WaveSpeeds in_reach(Real velocity, Real celerity_squared, Real froude_squared) {
    const Real celerity = celerity_squared * inverse_sqrt(celerity_squared);
    const Real counted = min(froude_squared, threshold::most_counted_froude * threshold::most_counted_froude);
    return {abs(velocity) + celerity, multiply_add(celerity * counted, counted, abs(velocity))};
  }

  // On a plane, the speeds along the two axes add up.
  SLACKWATER_INLINE static WaveSpeeds on_plane(Real depth, Real discharge_x, Real discharge_y,
                                               double root_gravity) {
    const Real root = inverse_sqrt(max(depth, dry_depth));
    const Real u = discharge_x * (root * root);
    const Real v = discharge_y * (root * root);
    const Real celerities = (2 * root_gravity) * depth * root;
    const Real froude_squared = min((u * u + v * v) * (root * root) * (1 / (root_gravity * root_gravity)),
                                    threshold::most_counted_froude * threshold::most_counted_froude);
    const Real speed = abs(u) + abs(v);
    return {speed + celerities, multiply_add(celerities * froude_squared, froude_squared, speed)};
  }
};

}  // namespace slackwater
