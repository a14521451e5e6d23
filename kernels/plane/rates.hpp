// The explicit part of a stage: face fluxes, each cell's impulse, and the coefficients of J.
//
// Each axis is taken as the line is, with west and east for its two directions.
#pragma once

#include "kernels/physics/riemann.hpp"
#include "kernels/plane/activity.hpp"
#include "kernels/plane/basin.hpp"

namespace slackwater::plane {

// The scratch arrays of a tile.
namespace held {
enum : int {
  // Of cells. The tilt is that of the west face.
  depth_slope,
  level_slope,
  discharge_slope,
  by_discharge,
  coarseness,
  across,
  across_slope,
  tilt,
  // Of faces.
  mass,
  left_momentum,
  right_momentum,
  left_depth,
  right_depth,
  celerity,
  velocity,
  sideways,
  stiffness,
  jump,
  central_left,
  central_right,
  weight,
  // Of cells, in pairs.
  loss,
  rise = loss + 2,
  count = rise + 2
};
}

SLACKWATER_INLINE Flow<Real> either(Condition condition, const Flow<Real>& yes, const Flow<Real>& no) {
  return {select(condition, yes.depth, no.depth), select(condition, yes.level, no.level),
          select(condition, yes.discharge, no.discharge)};
}

// A cell along one axis, with its discharge across it.
struct AxialCell {
  Cell<Real> cell;
  Real across;

  SLACKWATER_INLINE Real velocity_across() const { return across * cell.inverse_depth; }
  SLACKWATER_INLINE void mirror(Condition wall, const AxialCell& other) {
    const Flow<Real>& flow = other.cell.flow;
    cell = {either(wall, {flow.depth, flow.level, -flow.discharge}, cell.flow),
            select(wall, other.cell.inverse_depth, cell.inverse_depth)};
    across = select(wall, other.across, across);
  }
};

// A cell's profile along one axis, with the velocity across it at one face.
struct FaceSide {
  Profile<Real> profile;
  Real across;

  SLACKWATER_INLINE void mirror(Condition wall, const FaceSide& other) {
    const auto& [centre, slope, by_discharge, coarseness] = other.profile;
    profile = {either(wall, {centre.depth, centre.level, -centre.discharge}, profile.centre),
               either(wall, {-slope.depth, -slope.level, slope.discharge}, profile.slope),
               select(wall, by_discharge, profile.by_discharge),
               select(wall, coarseness, profile.coarseness)};
    across = select(wall, other.across, across);
  }
};

class AxialRates {
 public:
  SLACKWATER_INLINE AxialRates(const Basin& basin, const Tile& tile, int axis)
      : basin_(basin),
        tile_(tile),
        axis_(axis),
        stride_(basin.stride(axis)),
        local_stride_(axis == 0 ? 1 : scratch_pitch),
        inverse_gravity_(1 / basin.gravity),
        depth_(basin.present().depth()),
        along_(basin.present().discharge(axis)),
        across_(basin.present().discharge(1 - axis)),
        bed_(basin.bed()) {}

  // Dry land is passed over, since its slopes matter only beside water.
  SLACKWATER_INLINE void reconstruct(const Spot& spot) const {
    const Real deepest = max(depth_.at<Real>(spot.at),
                             max(depth_.at<Real>(spot.at - stride_), depth_.at<Real>(spot.at + stride_)));
    const bool on_rim =
        any(is_outside(max(bed_.at<Real>(spot.at - stride_), bed_.at<Real>(spot.at + stride_))));
    if (any(deepest > moving_depth)) {
      find_slopes(spot, on_rim);
    } else {
      clear(held::depth_slope, held::mass, spot.local);
    }
    if (SLACKWATER_RARELY(on_rim && basin_.edges_of_cell != nullptr)) impose_edge_slopes(spot);
  }

  SLACKWATER_INLINE void solve_face(const Spot& spot) const {
    const bool on_rim = any(is_outside(max(bed_.at<Real>(spot.at - stride_), bed_.at<Real>(spot.at))));
    if (any(max(depth_.at<Real>(spot.at - stride_), depth_.at<Real>(spot.at)) > moving_depth)) {
      find_flux(spot, on_rim);
    } else {
      clear(held::mass, basin_.implicit ? held::loss : held::stiffness, spot.local);
    }
    if (SLACKWATER_RARELY(on_rim && basin_.edges_of_cell != nullptr)) impose_edge_fluxes(spot);
  }

  SLACKWATER_INLINE void add_forces(const Spot& spot) const {
    const int west_face = spot.local;
    const int east_face = spot.local + local_stride_;
    const FaceFlux<Real> w = flux_at(west_face);
    const FaceFlux<Real> e = flux_at(east_face);
    const WaterColumn<Real> cell{depth_.at<Real>(spot.at), kept(held::level_slope, spot.local),
                                 kept(held::coarseness, spot.local)};
    const Real from_bed = bed_force(cell, w, e, any(cell.coarseness > 0.0), inverse_gravity_);
    Real loss = momentum_loss(w, e, from_bed, basin_.gravity);
    if (basin_.implicit) {
      const CentralFlux<Real> central_w = central_at(west_face);
      const CentralFlux<Real> central_e = central_at(east_face);
      loss = loss + central_loss(cell, w, e, central_w, central_e, from_bed, basin_.gravity);
      put(work::weight, spot, central_w.weight);
      put(work::conductance, spot, central_w.damping(w.celerity));
      put(work::flux, spot, w.mass);
      put(work::jump, spot, central_w.stiffness * central_w.jump);
      put(work::face_stiffness, spot, central_w.stiffness);
    } else {
      const Field mass = basin_.work(work::mass + axis_);
      mass.set(spot.at, basin_.predicting() ? w.mass : 0.5 * (mass.at<Real>(spot.at) + w.mass));
    }
    // J holds the pressure of a rise in an implicit step, which leaves the weight of that rise on the slope.
    keep(held::rise + axis_, spot.local, basin_.implicit ? cell.level_slope : bed_rise(cell, w, e));
    add_loss(axis_, spot.local, loss);
    add_loss(1 - axis_, spot.local, kept(held::sideways, east_face) - kept(held::sideways, west_face));
  }

 private:
  SLACKWATER_INLINE void find_slopes(const Spot& spot, bool on_rim) const {
    AxialCell w = cell_at(spot.at - stride_);
    const AxialCell c = cell_at(spot.at);
    AxialCell e = cell_at(spot.at + stride_);
    if (basin_.tilted) {
      const Real tilt = tilt_between(w, c);
      keep(held::tilt, spot.local, tilt);
      w.cell.flow.level = w.cell.flow.level + tilt;
      e.cell.flow.level = e.cell.flow.level - tilt_between(c, e);
    }
    if (SLACKWATER_RARELY(on_rim)) {
      w.mirror(is_outside(w.cell.flow.level), c);
      e.mirror(is_outside(e.cell.flow.level), c);
    }
    const auto profile = Profile<Real>::of(w.cell, c.cell, e.cell, inverse_gravity_);
    const Real across = c.velocity_across();
    keep_slopes(spot.local, profile.slope, profile.by_discharge, profile.coarseness);
    keep(held::across, spot.local, across);
    keep(held::across_slope, spot.local, limited(across - w.velocity_across(), e.velocity_across() - across));
  }

  SLACKWATER_INLINE void find_flux(const Spot& spot, bool on_rim) const {
    FaceSide left = side_at(spot.at - stride_, spot.local - local_stride_, 0.5);
    FaceSide right = side_at(spot.at, spot.local, -0.5);
    if (basin_.tilted) right.profile.centre.level = right.profile.centre.level - kept(held::tilt, spot.local);
    if (SLACKWATER_RARELY(on_rim)) {
      left.mirror(is_outside(left.profile.centre.level), right);
      right.mirror(is_outside(right.profile.centre.level), left);
    }
    const auto problem = RiemannProblem<Real>::of(left.profile, right.profile, basin_.gravity);
    FaceFlux<Real> flux = problem.solve(basin_.gravity);
    if (basin_.implicit) {
      const auto central = CentralFlux<Real>::of(left.profile.centre, right.profile.centre, problem.cut,
                                                 flux.celerity, basin_.ratio, basin_.gravity);
      keep_central(spot.local, central);
      flux.mass = central.blended_mass(flux.mass);
    }
    keep_flux(spot.local, flux);
    keep(held::sideways, spot.local, flux.mass * select(flux.mass > 0.0, left.across, right.across));
  }

  SLACKWATER_INLINE Real kept(int array, int local) const { return tile_.scratch(array).at<Real>(local); }
  template <class Number>
  SLACKWATER_INLINE void keep(int array, int local, Number value) const {
    tile_.scratch(array).set(local, value);
  }
  SLACKWATER_INLINE void clear(int first, int end, int local) const {
    for (int array = first; array < end; ++array) keep(array, local, Real(0.0));
  }
  SLACKWATER_INLINE void put(int pair, const Spot& spot, Real value) const {
    basin_.work(pair + axis_).set(spot.at, value);
  }
  SLACKWATER_INLINE void add_loss(int component, int local, Real loss) const {
    keep(held::loss + component, local, axis_ == 0 ? loss : kept(held::loss + component, local) + loss);
  }

  SLACKWATER_INLINE AxialCell cell_at(std::int64_t at) const {
    return {Cell<Real>::of(depth_.at<Real>(at), along_.at<Real>(at), bed_.at<Real>(at)),
            across_.at<Real>(at)};
  }
  SLACKWATER_INLINE Real tilt_between(const AxialCell& left, const AxialCell& right) const {
    return basin_.body_force(axis_).tilt(left.cell.flow.depth, right.cell.flow.depth, left.across,
                                         right.across);
  }
  SLACKWATER_INLINE FaceSide side_at(std::int64_t at, int local, double offset) const {
    const Real depth = depth_.at<Real>(at);
    return {
        {{depth, depth + bed_.at<Real>(at), along_.at<Real>(at)},
         {kept(held::depth_slope, local), kept(held::level_slope, local), kept(held::discharge_slope, local)},
         kept(held::by_discharge, local),
         kept(held::coarseness, local)},
        kept(held::across, local) + offset * kept(held::across_slope, local)};
  }
  SLACKWATER_INLINE FaceFlux<Real> flux_at(int local) const {
    return {kept(held::mass, local),           kept(held::left_momentum, local),
            kept(held::right_momentum, local), kept(held::left_depth, local),
            kept(held::right_depth, local),    kept(held::celerity, local),
            kept(held::velocity, local)};
  }
  SLACKWATER_INLINE CentralFlux<Real> central_at(int local) const {
    return {kept(held::stiffness, local),    kept(held::jump, local),          0.0,
            kept(held::central_left, local), kept(held::central_right, local), kept(held::weight, local)};
  }

  template <class Number>
  SLACKWATER_INLINE void keep_slopes(int local, const Flow<Number>& slope, Number by_discharge,
                                     Number coarseness) const {
    keep(held::depth_slope, local, slope.depth);
    keep(held::level_slope, local, slope.level);
    keep(held::discharge_slope, local, slope.discharge);
    keep(held::by_discharge, local, by_discharge);
    keep(held::coarseness, local, coarseness);
  }
  template <class Number>
  SLACKWATER_INLINE void keep_flux(int local, const FaceFlux<Number>& flux) const {
    keep(held::mass, local, flux.mass);
    keep(held::left_momentum, local, flux.left_momentum);
    keep(held::right_momentum, local, flux.right_momentum);
    keep(held::left_depth, local, flux.left_depth);
    keep(held::right_depth, local, flux.right_depth);
    keep(held::celerity, local, flux.celerity);
    keep(held::velocity, local, flux.velocity);
  }
  template <class Number>
  SLACKWATER_INLINE void keep_central(int local, const CentralFlux<Number>& flux) const {
    keep(held::stiffness, local, flux.stiffness);
    keep(held::jump, local, flux.jump);
    keep(held::central_left, local, flux.left_momentum);
    keep(held::central_right, local, flux.right_momentum);
    keep(held::weight, local, flux.weight);
  }

  SLACKWATER_INLINE void impose_edge_slopes(const Spot& spot) const {
    for (int i = 0; i < 2 * lanes; ++i) {
      const int edge = basin_.edge_at(spot.at + i / 2, 2 * axis_ + i % 2);
      if (edge < 0) continue;
      const EndFace& end = basin_.edge_fluxes[edge].end;
      keep_slopes(spot.local + i / 2, end.slope, end.by_discharge, end.coarseness);
    }
  }
  SLACKWATER_INLINE void impose_edge_fluxes(const Spot& spot) const {
    for (int i = 0; i < lanes; ++i) {
      const int edge = basin_.edge_between(spot.at + i - stride_, spot.at + i, axis_);
      if (edge < 0) continue;
      const EdgeFlux& flux = basin_.edge_fluxes[edge];
      const EndFace& end = flux.end;
      keep_flux<double>(spot.local + i, {end.mass, end.momentum, end.momentum, end.depth, end.depth,
                                         end.celerity, end.velocity});
      keep_central(spot.local + i, flux.central);
      keep(held::sideways, spot.local + i, flux.sideways);
    }
  }

  const Basin& basin_;
  const Tile& tile_;
  int axis_, stride_, local_stride_;
  double inverse_gravity_;
  Field depth_, along_, across_;
  Bed bed_;
};

}  // namespace slackwater::plane
