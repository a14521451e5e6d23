// The flux of exex2 and imex2, between depths cut at the higher bed.
#pragma once

#include "kernels/physics/hydrostatic.hpp"

namespace slackwater {

template <class Real>
struct FaceFlux {
  Real mass;
  Real left_momentum, right_momentum;  // each less the hydrostatic push of its own cut depth
  Real left_depth, right_depth;        // cut
  Real celerity, velocity;
};

// In slow flow this is the paper's relaxation flux, with u* and Pi* from one impedance. It weighs
// the two sides as HLL does, so that it turns fully upwind in fast flow. With U = (b, b u),
// F = (b u, b u^2 + g b^2 / 2), and the slowest and fastest waves s- <= 0 <= s+,
//
//   flux = (s+ F_left - s- F_right + s+ s- (U_right - U_left) + (0, relief)) / (s+ - s-)
template <class Real>
SLACKWATER_INLINE FaceFlux<Real> face_flux(const CutStates<Real>& cut, double g,
                                           double least_damping = threshold::slow_damping) {
  const auto& [bl, br, ul, ur] = cut;
  const Real deeper = max(bl, br);
  const auto wet = deeper > dry_depth;
  const Real c = select(wet, g * deeper * inverse_sqrt(g * deeper), 0.0);
  constexpr double drift = threshold::counter_wave_drift;
  const Real slowest = min(min(min(ul, ur), drift * min(ul, ur)) - c, 0.0);
  const Real fastest = max(max(max(ul, ur), drift * max(ul, ur)) + c, 0.0);
  const Real weight = select(wet, inverse(fastest - slowest), 0.0);
  const Real ql = bl * ul;
  const Real qr = br * ur;
  const Real push = 0.5 * g * (br - bl) * (br + bl);
  // Of the damping c b du / 2, all but the Froude number's share is given back.
  const Real spared = c - clamp(max(abs(ul), abs(ur)), least_damping * c, c);
  const Real relief = spared * min(bl, br) * (ur - ul) * min(fastest, -slowest);
  const Real viscosity = slowest * fastest;
  const Real mass = multiply_add(viscosity, br - bl, fastest * ql - slowest * qr) * weight;
  const Real momentum = (multiply_add(viscosity, qr - ql, relief) +
                         (fastest * ql * ul - slowest * multiply_add(qr, ur, push))) *
                        weight;
  // A closed face has no upwind side.
  const Real velocity = select(mass > 0.0, ul, select(mass < 0.0, ur, 0.0));
  return {mass, momentum, select(wet, momentum - push, 0.0), bl, br, c, velocity};
}

}  // namespace slackwater
