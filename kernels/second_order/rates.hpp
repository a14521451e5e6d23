// The explicit part of a stage: face fluxes, each cell's impulse, and the coefficients of J.
#pragma once

#include "kernels/second_order/flux.hpp"
#include "kernels/second_order/friction.hpp"
#include "kernels/second_order/stage.hpp"

namespace slackwater {

template <class Real>
SLACKWATER_INLINE void impose_end_slopes(const Strip<Real>& strip, int row, Flow<Real>& slope) {
  for (int side = west; side <= east; ++side) {
    const EndFace& end = end_face(strip, side);
    const auto here = strip.is_end_cell(side, row);
    slope = {select(here, end.depth_slope, slope.depth), select(here, end.level_slope, slope.level),
             select(here, end.velocity_slope, slope.velocity)};
  }
}

template <class Real>
SLACKWATER_INLINE void impose_end_fluxes(const Strip<Real>& strip, int row, FaceFlux<Real>& flux) {
  for (int side = west; side <= east; ++side) {
    const EndFace& end = end_face(strip, side);
    const auto here = strip.is_end_face(side, row);
    flux = {select(here, end.mass, flux.mass),
            select(here, end.momentum, flux.left_momentum),
            select(here, end.momentum, flux.right_momentum),
            select(here, end.depth, flux.left_depth),
            select(here, end.depth, flux.right_depth),
            select(here, end.celerity, flux.celerity),
            select(here, end.velocity, flux.velocity)};
  }
}

template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE void store_face(const Strip<Real>& strip, int row, const FaceFlux<Real>& flux) {
  strip.store(
      field::mass_flux, row,
      stage == Stage::predictor ? flux.mass : 0.5 * (strip.load_own(field::mass_flux, row) + flux.mass));
  if (implicit) {
    strip.store(field::celerity, row, flux.celerity);
    strip.store(field::face_velocity, row, flux.velocity);
  }
}

// Stores the right-hand side of the momentum equation. `impulse` is dt F without friction.
// `level_rise` is the part of the level's slope that the faces' depths do not account for.
template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE void store_cell(const Strip<Real>& strip, int row, const Flow<Real>& flow, Real impulse,
                                  Real level_rise) {
  const Drag law = strip.batch.drag;
  const Real discharge = strip.load(field::discharge + buffer_at(stage, strip.plan), row);
  const Real start =
      stage == Stage::predictor ? discharge : strip.load(field::discharge + strip.old_buffer(), row);
  if (stage == Stage::predictor) record_maxima(strip, row, flow.depth, discharge);
  Real coupling = strip.ratio * strip.gravity * level_rise;
  Real weight = 0.5;
  if (law != Drag::none) {
    const Real drag = strip.plan.step * resistance(law, strip.load_own(field::drag, row), flow.depth);
    const Real stiffness = friction_stiffness(drag, discharge, start + impulse);
    // The trapezoid would overshoot stiff friction and reverse the flow, so it leans to backward Euler.
    if (stage == Stage::corrector) {
      const Real stiffest = max(stiffness, strip.load_own(field::stiffness, row));
      if (any(stiffest > 2.0)) weight = inverse(max(stiffest, 2.0));
    }
    strip.store(field::stiffness, row, stiffness);
    const Real braking = drag * abs(discharge);
    impulse = multiply_add(-braking, discharge, impulse);
    coupling = coupling - depth_exponent(law) * braking * flow.velocity;
  }
  if (stage == Stage::corrector) {
    impulse =
        multiply_add(weight, strip.load_own(field::impulse, row) - impulse, impulse) - (discharge - start);
  }
  strip.store(field::impulse, row, impulse);
  if (implicit) strip.store(field::coupling, row, coupling);
}

template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE void evaluate_rates(const Strip<Real>& strip) {
  const double g = strip.gravity;
  const int buffer = buffer_at(stage, strip.plan);
  const auto load_flow = [&](int row) {
    const Real depth = strip.load(field::depth + buffer, row);
    return Flow<Real>{depth, depth + strip.load(field::bed, row),
                      velocity_of(depth, strip.load(field::discharge + buffer, row))};
  };
  Flow<Real> behind = load_flow(-2);
  Flow<Real> here = load_flow(-1);
  Flow<Real> behind_slope{0.0, 0.0, 0.0};
  FaceFlux<Real> w{0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0};
  // Each pass finds the slope of cell `row`, the flux at its west face, and the rates of the cell behind.
  for (int row = -1; row <= strip.rows; ++row) {
    const Flow<Real> ahead = load_flow(row + 1);
    Flow<Real> slope = limited(difference(behind, here), difference(here, ahead));
    if (strip.may_touch_end(row)) impose_end_slopes(strip, row, slope);
    FaceFlux<Real> e =
        relaxation_flux(along(behind, behind_slope, Real(0.5)), along(here, slope, Real(-0.5)), g);
    if (strip.may_touch_end(row)) impose_end_fluxes(strip, row, e);
    if (row >= 0) store_face<stage, implicit>(strip, row, e);
    if (row >= 1) {
      const Real force =
          multiply_add(g * behind.depth, behind_slope.level, e.left_momentum - w.right_momentum);
      store_cell<stage, implicit>(strip, row - 1, behind, -strip.ratio * force,
                                  behind_slope.level - (e.left_depth - w.right_depth));
    }
    behind = here;
    here = ahead;
    behind_slope = slope;
    w = e;
  }
}

}  // namespace slackwater
