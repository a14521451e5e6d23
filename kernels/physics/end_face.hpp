// The face at an end of a channel: its fluxes, and its place in the implicit step.
#pragma once

#include "kernels/physics/end_cells.hpp"
#include "kernels/physics/end_condition.hpp"
#include "kernels/physics/flux.hpp"

namespace slackwater {

// Slopes, fluxes and velocities are along x.
struct EndFace {
  // Of the end cell's profile.
  Flow<double> slope{};
  double by_discharge = 0;
  double coarseness = 0;

  double mass = 0;
  double momentum = 0;  // less the hydrostatic push of `depth`
  double depth = 0;
  double celerity = 0;
  double velocity = 0;
  Closure<double> closure{};
  double level = 0, discharge = 0;  // as a gauge there reads them
};

SLACKWATER_INLINE Profile<double> end_profile(EndKind kind, const EndCells& cells) {
  if (kind == EndKind::wall) return cells.mirrored();
  return kind == EndKind::open ? cells.open() : cells.extrapolated();
}

// `Condition` is an EndCondition, which may have a closure of its own.
template <class Condition>
SLACKWATER_INLINE EndFace solve_end(const Condition& end, const EndCells& cells, double g) {
  Profile<double> profile = end_profile(end.kind, cells);
  const double lift = end.backwater_lift(profile);
  profile.slope.level -= 2 * lift;
  const Flow<double> at_end = profile.at(-0.5);
  const double velocity = profile.velocity(at_end, at_end.depth);
  EndFace face{{end.inward * profile.slope.depth, end.inward * profile.slope.level, profile.slope.discharge},
               profile.by_discharge,
               cells.coarseness()};
  Boundary water{0, 0, Reflection::holds_discharge};
  if (end.kind == EndKind::wall) {
    face.momentum = face_flux<double>({at_end.depth, at_end.depth, -velocity, velocity}, g).right_momentum;
    face.depth = water.depth = at_end.depth;
  } else if (end.kind == EndKind::open) {
    // The end passes the water that its cell has at the other face, and makes up for the damping
    // spared there. The entering wave then stays constant; otherwise it can grow.
    const CutStates<double> other = CutStates<double>::of(profile, cells.neighbour());
    // A copy in the implicit step would leave the level free, to drift at large steps.
    water = {other.left_depth, other.left_velocity, Reflection::rain};
    face.depth = water.depth;
    face.mass = water.depth * water.velocity;
    face.momentum = face.mass * water.velocity +
                    (face_flux(other, g).left_momentum - face_flux(other, g, 1).left_momentum);
  } else {
    const Inner inner(at_end.depth, velocity, g);
    water = end.water(inner, at_end.level, lift);
    face.depth = inner.depth;
    face.mass = delivers(end.kind) ? end.delivered() : water.depth * water.velocity;
    face.momentum = water.depth * water.velocity * water.velocity +
                    0.5 * g * (water.depth - inner.depth) * (water.depth + inner.depth);
  }
  const double deeper = max(face.depth, water.depth);
  face.celerity = deeper > dry_depth ? sqrt(g * deeper) : 0;
  face.closure = end.closure(water, face.celerity, g);
  face.mass *= end.inward;
  face.level = at_end.level + (water.depth - (end.kind == EndKind::open ? water.depth : at_end.depth));
  face.discharge = end.inward * water.depth * water.velocity;
  face.velocity = end.inward * water.velocity;
  return face;
}

}  // namespace slackwater
