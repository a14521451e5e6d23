// The explicit part of a stage: face fluxes, each cell's impulse, and the coefficients of J.
#pragma once

#include "kernels/grid/march.hpp"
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

// A cell's forces, before friction.
template <class Real>
struct Forced {
  Real depth, velocity;
  Real impulse;     // dt F
  Real level_rise;  // the part of the level's slope that the faces' depths do not account for
  Real drag;        // dt times the resistance
};

// Stores the right-hand side of the momentum equation.
template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE void store_cell(const Strip<Real>& strip, int row, const Forced<Real>& cell) {
  const Drag law = strip.batch.drag;
  const Real discharge = strip.load_own(field::discharge + buffer_at(stage, strip.plan), row);
  const Real start = strip.load_own(field::discharge + strip.old_buffer(), row);
  Real impulse = cell.impulse;
  Real coupling = strip.ratio * strip.gravity * cell.level_rise;
  Real weight = 0.5;
  if (law != Drag::none) {
    const Real stiffness = friction_stiffness(cell.drag, discharge, start + impulse);
    // The trapezoid would overshoot stiff friction and reverse the flow, so it leans to backward Euler.
    if (stage == Stage::corrector) {
      const Real stiffest = max(stiffness, strip.load_own(field::stiffness, row));
      if (SLACKWATER_RARELY(any(stiffest > 2.0))) weight = 1.0 / max(stiffest, 2.0);
    }
    strip.store(field::stiffness, row, stiffness);
    const Real braking = cell.drag * abs(discharge);
    impulse = multiply_add(-braking, discharge, impulse);
    coupling = coupling - depth_exponent(law) * braking * cell.velocity;
  }
  if (stage == Stage::corrector) {
    impulse =
        multiply_add(weight, strip.load_own(field::impulse, row) - impulse, impulse) - (discharge - start);
  }
  strip.store(field::impulse, row, impulse);
  if (implicit) strip.store(field::coupling, row, coupling);
}

template <class Real>
struct Reconstruction {
  Flow<Real> centre, slope;
};

// Each stage lags the rows that it needs: slopes and faces by one, and cells by two.
template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE void evaluate_rates(const Strip<Real>& strip) {
  const double g = strip.gravity;
  const int buffer = buffer_at(stage, strip.plan);
  const auto load = [&](int row) {
    const Real depth = strip.load(field::depth + buffer, row);
    const Real discharge = strip.load(field::discharge + buffer, row);
    const Flow<Real> flow{depth, depth + strip.load(field::bed, row), velocity_of(depth, discharge)};
    if (stage == Stage::predictor && strip.has_row(row)) record_maxima(strip, row, depth, discharge);
    return flow;
  };

  Flow<Real> here{};
  Flow<Real> west_step{};
  const auto reconstruct = [&](int row, const Flow<Real>& ahead) {
    const Flow<Real> east_step = difference(here, ahead);
    Reconstruction<Real> cell{here, limited(west_step, east_step)};
    if (strip.may_touch_end(row - 1)) impose_end_slopes(strip, row - 1, cell.slope);
    here = ahead;
    west_step = east_step;
    return cell;
  };

  Reconstruction<Real> left{};
  FaceFlux<Real> w{};
  const auto exchange = [&](int row, const Reconstruction<Real>& right) {
    FaceFlux<Real> e = relaxation_flux(along(left.centre, left.slope, Real(0.5)),
                                       along(right.centre, right.slope, Real(-0.5)), g);
    if (strip.may_touch_end(row - 1)) impose_end_fluxes(strip, row - 1, e);
    if (row >= 1) store_face<stage, implicit>(strip, row - 1, e);
    const Real force =
        multiply_add(g * left.centre.depth, left.slope.level, e.left_momentum - w.right_momentum);
    const Forced<Real> cell{left.centre.depth, left.centre.velocity, -strip.ratio * force,
                            left.slope.level - (e.left_depth - w.right_depth), 0.0};
    left = right;
    w = e;
    return cell;
  };

  const auto resist = [&](int row, Forced<Real> cell) {
    if (strip.batch.drag == Drag::none || row < 2) return cell;
    cell.drag =
        strip.plan.step * resistance(strip.batch.drag, strip.load_own(field::drag, row - 2), cell.depth);
    return cell;
  };
  const auto store = [&](int row, const Forced<Real>& cell) {
    if (row >= 2) store_cell<stage, implicit>(strip, row - 2, cell);
  };
  march<Real>(-2, strip.rows + 1, load, reconstruct, exchange, resist, store);
}

}  // namespace slackwater
