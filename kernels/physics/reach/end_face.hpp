// The face at an end of a reach: its fluxes, and its place in the implicit step.
#pragma once

#include "kernels/physics/end_face.hpp"
#include "kernels/physics/reach/boundaries.hpp"
#include "kernels/physics/reach/end_cells.hpp"
#include "kernels/physics/reach/junction.hpp"

namespace slackwater {

// Slopes, fluxes and velocities are along x. Both sides of the flux are the end cell's.
struct ReachEnd {
  ReachSlopes<double> slopes;
  ReachFlux<double> flux;
  Closure<double> closure;
  double level, discharge;  // as a gauge there reads them
};

SLACKWATER_INLINE Side<double> side_at_end(const ReachEndCells& cells, const EndProfile& profile) {
  return Side<double>::of(cells.cell[0], profile.slopes, -1, profile.gap, profile.weight);
}

// An end as a west one. `sections` are those of its first two cells.
template <class Section>
class ReachEndSolver {
 public:
  KOKKOS_FUNCTION ReachEndSolver(const EndCondition& end, const ReachEndCells& cells,
                                 const Section (&sections)[2], double g)
      : end_(end), cells_(cells), section_{sections[0], 1}, next_{sections[1], 1}, g_(g) {}

  KOKKOS_FUNCTION ReachEnd solve() {
    profile_ = end_.kind == EndKind::wall   ? cells_.mirrored()
               : end_.kind == EndKind::open ? cells_.open(g_)
                                            : cells_.extrapolated(g_);
    const double lift = lift_foot();
    const Side<double> side = side_at_end(cells_, profile_);
    ReachEnd face{profile_.slopes, {}, {}, side.level(), 0};
    if (end_.kind == EndKind::wall) {
      close(side, face);
    } else if (end_.kind == EndKind::open) {
      copy(side, face);
    } else {
      drive(side, lift, face);
    }
    return along_x(face);
  }

 private:
  KOKKOS_FUNCTION double lift_foot() {
    const Pipe<double>& centre = cells_.cell[0].water;
    ReachSlopes<double>& slopes = profile_.slopes;
    const double lift = end_.backwater_lift(
        {{centre.depth, centre.level, 0}, {2 * slopes.depth, -2 * slopes.west_rise, 0}, 0});
    slopes.west_rise += lift;
    slopes.east_rise -= lift;
    slopes.tilt -= lift;
    return lift;
  }

  KOKKOS_FUNCTION void close(const Side<double>& side, ReachEnd& face) const {
    Side<double> image = side;
    image.discharge = -side.discharge;
    image.velocity = -side.velocity;
    face.flux = flux_in_throat(image, side, profile_.weight, section_, section_, g_).flux;
    face.flux.mass = face.flux.velocity = 0;
    reflect({0, 0, Reflection::holds_discharge}, 0, face);
  }

  // As in a unit width, the end makes up for the damping spared at the cell's other face.
  KOKKOS_FUNCTION void copy(const Side<double>& side, ReachEnd& face) const {
    const bool parted = cells_.weir[0];
    const Side<double> left =
        Side<double>::of(cells_.cell[0], profile_.slopes, 1, -profile_.gap, profile_.weight);
    const Side<double> right =
        parted ? left
               : Side<double>::of(cells_.cell[1], cells_.neighbour(), -1, -profile_.gap, profile_.weight);
    const auto other = [&](double least_damping) {
      return flux_in_throat(left, right, profile_.weight, section_, parted ? section_ : next_, g_,
                            least_damping);
    };
    const ThroatFlux<double> usual = other(threshold::slow_damping);
    ReachFlux<double>& flux = face.flux = usual.flux;
    const double spared = flux.left.momentum - other(1).flux.left.momentum;
    flux.mass = face.discharge = flux.celerity > 0 ? usual.left_discharge : 0;
    flux.velocity = side.velocity;
    flux.right = {flux.mass * side.velocity + spared, flux.left.passable, side.depth, flux.left.pipe, 0, 0};
    reflect({0, 0, Reflection::rain}, 0, face);
  }

  KOKKOS_FUNCTION void drive(const Side<double>& side, double lift, ReachEnd& face) {
    // With this scale, the side's velocity carries its discharge.
    const double weight = profile_.weight;
    if (weight > 0) {
      const double inverse_flow_area = cells_.cell[0].inverse_flow_area - profile_.gap;
      section_.scale = weight / (inverse_flow_area * section_.at(side.depth).flow_area) + (1 - weight);
    }
    const ReachInner<Section> inner{section_, side.depth, side.velocity, g_};
    const Boundary water = end_.water(inner, side.level(), lift);
    const Wetted<double> there = section_.at(water.depth);
    const double deeper = max(inner.depth, water.depth);
    const double pipe = max(inner.wetted.active, there.active);
    const auto celerity = [&](const Wetted<double>& at) {
      return sqrt(g_ * at.active / max(at.top_width, tiny));
    };
    const double c = deeper > dry_depth ? max(celerity(inner.wetted), celerity(there)) : 0;
    const double lacking = 0.5 * (pipe - inner.wetted.active);
    face.discharge = there.flow_area * water.velocity;
    face.level += water.depth - inner.depth;
    face.flux = {delivers(end_.kind) ? end_.delivered() : face.discharge,
                 weight,
                 c,
                 water.velocity,
                 abs(water.velocity) + c,
                 {},
                 {face.discharge * water.velocity + inner.thrust_to(water.depth, there), inner.wetted.active,
                  inner.depth, c > 0 ? pipe : 0, lacking, lacking / max(deeper, dry_depth)}};
    reflect(water, face.discharge / max(there.stored, tiny) * there.top_width, face);
  }

  KOKKOS_FUNCTION void reflect(const Boundary& water, double carried, ReachEnd& face) const {
    const double c = face.flux.celerity;
    face.closure = end_.closure(water, {c * (1 / g_), c > 0 ? g_ * face.flux.right.pipe / c : 0, carried});
  }

  KOKKOS_FUNCTION ReachEnd along_x(ReachEnd face) const {
    face.flux.left = face.flux.right;
    if (end_.inward > 0) return face;
    const ReachSlopes<double> inwards = face.slopes;
    face.slopes = {inwards.east_rise, inwards.west_rise, -inwards.tilt,
                   -inwards.depth,    inwards.discharge, inwards.velocity};
    face.flux.mass = -face.flux.mass;
    face.flux.velocity = -face.flux.velocity;
    face.discharge = -face.discharge;
    return face;
  }

  const EndCondition& end_;
  const ReachEndCells& cells_;
  EndSection<Section> section_, next_;
  double g_;
  EndProfile profile_{};
};

}  // namespace slackwater
