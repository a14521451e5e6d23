// The explicit part of a stage: face fluxes, each cell's impulse, and the coefficients of J.
#pragma once

#include "kernels/line/march.hpp"
#include "kernels/line/reduction.hpp"
#include "kernels/line/second_order/stage.hpp"
#include "kernels/physics/bed_force.hpp"
#include "kernels/physics/friction.hpp"
#include "kernels/physics/riemann.hpp"

namespace slackwater {

template <class Real>
SLACKWATER_INLINE void impose_end_slopes(const Strip<Real>& strip, Row row, Profile<Real>& cell) {
  for (int side = west; side <= east; ++side) {
    const EndFace& end = end_face(strip, side);
    const auto here = strip.is_end_cell(side, row);
    cell.slope = {select(here, end.slope.depth, cell.slope.depth),
                  select(here, end.slope.level, cell.slope.level),
                  select(here, end.slope.discharge, cell.slope.discharge)};
    cell.by_discharge = select(here, end.by_discharge, cell.by_discharge);
    cell.coarseness = select(here, end.coarseness, cell.coarseness);
  }
}

template <class Real>
SLACKWATER_INLINE void impose_end_fluxes(const Strip<Real>& strip, Row row, FaceFlux<Real>& flux) {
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
SLACKWATER_INLINE void store_face(const Strip<Real>& strip, Row row, const FaceFlux<Real>& flux) {
  store_mass_flux(strip, row, stage, flux.mass);
  if (implicit) {
    strip.store(work::celerity, row, flux.celerity);
    strip.store(work::face_velocity, row, flux.velocity);
  }
}

// What acts on a cell.
template <class Real>
struct Forces {
  Real depth, momentum_loss, bed_rise;
  Real drag;  // dt times the resistance
};

template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE void store_cell(const Strip<Real>& strip, Row row, const Forces<Real>& cell) {
  const Drag law = strip.batch.drag;
  const Real discharge = strip.load_own(field::discharge(buffer_at(stage, strip.input)), row);
  const Real start = strip.load_own(field::discharge(strip.old_buffer()), row);
  auto momentum =
      MomentumRow<Real>::frictionless(cell.momentum_loss, cell.bed_rise, strip.ratio, strip.gravity);
  if (law != Drag::none) momentum = with_friction(momentum, law, cell.drag, {cell.depth, discharge}, start);
  store_momentum(strip, row, stage, implicit, momentum, discharge - start);
}

// A face, and the cell to its west.
template <class Real>
struct EastFace {
  RiemannProblem<Real> problem;
  WaterColumn<Real> cell;
};

// A profile needs the next cell, and a cell's forces need its east face.
template <Stage stage, bool implicit, class Real>
SLACKWATER_INLINE void evaluate_rates(const Strip<Real>& strip) {
  const double g = strip.gravity;
  const int buffer = buffer_at(stage, strip.input);
  const auto load = [&](Row row) SLACKWATER_STAGE {
    const Real depth = strip.load(field::depth(buffer), row);
    const Real discharge = strip.load(field::discharge(buffer), row);
    if (stage == Stage::predictor && strip.has_row(row)) record_maxima(strip, row, depth, discharge);
    return Cell<Real>::of(depth, discharge, strip.load(field::bed, row));
  };

  const double inverse_gravity = 1 / g;
  Cell<Real> behind{};
  Cell<Real> here{};
  const auto reconstruct = [&](Row row, const Cell<Real>& ahead) SLACKWATER_STAGE {
    Profile<Real> profile = Profile<Real>::of(behind, here, ahead, inverse_gravity);
    if (strip.may_touch_end(row)) impose_end_slopes(strip, row, profile);
    behind = here;
    here = ahead;
    return profile;
  };

  Profile<Real> left{};
  const auto pose = [&](Row /*face*/, const Profile<Real>& right) SLACKWATER_STAGE {
    EastFace<Real> face{RiemannProblem<Real>::of(left, right, g), WaterColumn<Real>::of(left)};
    left = right;
    return face;
  };

  FaceFlux<Real> w{};
  const auto solve = [&](Row row, const EastFace<Real>& face) SLACKWATER_STAGE {
    FaceFlux<Real> e = face.problem.solve(g);
    if (strip.may_touch_end(row)) impose_end_fluxes(strip, row, e);
    if (row.index >= 0) store_face<stage, implicit>(strip, row, e);
    const Real from_bed = bed_force(face.cell, w, e, face.problem.coarse, inverse_gravity);
    Forces<Real> cell{face.cell.depth, momentum_loss(w, e, from_bed, g), bed_rise(face.cell, w, e), 0.0};
    w = e;
    return cell;
  };

  const auto resist = [&](Row row, Forces<Real> cell) SLACKWATER_STAGE {
    if (strip.batch.drag == Drag::none || row.index < 0) return cell;
    cell.drag = strip.input.step * resistance(strip.batch.drag, strip.load_own(work::drag, row), cell.depth);
    return cell;
  };
  const auto store = [&](Row row, const Forces<Real>& cell) SLACKWATER_STAGE {
    if (row.index >= 0) store_cell<stage, implicit>(strip, row, cell);
  };
  march(strip, -2, strip.rows + 1, load, trailing(reconstruct), pose, solve, trailing(resist), store);
}

}  // namespace slackwater
