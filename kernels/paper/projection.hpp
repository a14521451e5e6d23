// The paper's transport step, and the survey of the new state that sizes the next step.
#pragma once

#include "kernels/grid/tally.hpp"
#include "kernels/paper/acoustics.hpp"

namespace slackwater {

// A cell after the acoustic step. Its depth and discharge are multiplied by its stretch L.
template <class Real>
struct MovedCell {
  Water<Real> held;
  Real west_speed, east_speed;
};

template <bool implicit, bool global, class Real>
SLACKWATER_INLINE void survey(Tally<Real>& tally, const AcousticFace<Real>& face, double root_gravity,
                              int row) {
  const Real root = face.thinner_inverse_root;
  const Real explicit_speed = face.impedance * (root * root);
  const Real celerity = root_gravity * face.deeper * face.deeper_inverse_root;
  tally.flow.see(abs(face.speed), row);
  tally.wave.see(implicit ? celerity : explicit_speed, row);
  if (global) tally.impedance = max(tally.impedance, impedance_margin * face.deeper * celerity);
  if (implicit) {
    // The bed is explicit, which bounds the step. Where it jumps by more than the depth, "loc"
    // needs a quarter of that bound, and "glob" the explicit step.
    const Real speed = root_gravity * root * face.bed_jump;
    const Real tightened = global ? max(4.0 * speed, 2.0 * explicit_speed) : 4.0 * speed;
    tally.slope.see(select(face.bed_jump * (root * root) > 1.0, tightened, speed), row);
  }
}

// `acoustics(row)` gives the moved cell of each row in turn, from row -2.
template <bool implicit, bool global, class Real, class Acoustics>
SLACKWATER_INLINE void project(const Strip<Real>& strip, Acoustics& acoustics) {
  const double ratio = strip.ratio;
  const double root_gravity = sqrt(strip.gravity);
  Tally<Real> tally;
  AcousticMarch<Real, global> new_faces(strip);
  MovedCell<Real> here{{1.0, 0.0, 0.0}, 0.0, 0.0};
  Water<Real> moved = here.held;
  Real mass = 0.0;
  Real momentum = 0.0;
  for (int row = -3; row <= strip.rows; ++row) {
    const MovedCell<Real> next = acoustics(row + 1);
    const Real shrink = inverse(multiply_add(Real(ratio), next.east_speed - next.west_speed, Real(1.0)));
    const Water<Real> next_moved{next.held.depth * shrink, next.held.discharge * shrink, next.held.bed};
    const Sides<Real> sides = with_ghosts(strip, row + 1, moved, next_moved);
    const Real speed = next.west_speed;
    const Water<Real> upwind = select(speed > 0.0, sides.left, sides.right);
    const Real east_mass = speed * upwind.depth;
    const Real east_momentum = speed * upwind.discharge;
    const Water<Real> water{multiply_add(Real(ratio), mass - east_mass, here.held.depth),
                            multiply_add(Real(ratio), momentum - east_momentum, here.held.discharge),
                            here.held.bed};
    const AcousticFace<Real> face = new_faces.next(row, water);
    if (row >= 0) survey<implicit, global>(tally, face, root_gravity, row);
    if (row >= 0 && row < strip.rows) {
      strip.store(field::depth + strip.new_buffer(), row, water.depth);
      strip.store(field::discharge + strip.new_buffer(), row, water.discharge);
      const Real inflow = ratio * (max(here.west_speed, 0.0) - min(speed, 0.0));
      tally.overdraw.see(unless_broken(inflow, water.depth, water.discharge, 0), row);
    }
    if (SLACKWATER_RARELY(row == 0)) tally.west_flux = mass;
    if (SLACKWATER_RARELY(row == strip.rows)) tally.east_flux = mass;
    here = next;
    moved = next_moved;
    mass = east_mass;
    momentum = east_momentum;
  }
  tally.submit(strip);
}

}  // namespace slackwater
