// The explicit part of a stage along one axis: face fluxes, and the force on each cell.
//
// An axis is taken as the line is, with west and east for its two directions. Which cells share a vector
// depends on the swaths, so no shortcut for a whole vector may change a lane's result.
#pragma once

#include "kernels/plane/activity.hpp"
#include "kernels/plane/axial.hpp"

namespace slackwater::plane {

template <int axis, bool implicit>
class AxialRates {
 public:
  using Held = Sheets<double, 1 - axis, axis, 1 + axis>;
  static constexpr int arrays = implicit ? held::end : held::stiffness;
  static constexpr std::size_t scratch_bytes = Held::bytes(arrays);

  SLACKWATER_INLINE AxialRates(const Basin& basin, const CellSheets& cells, const Held& sheets)
      : basin_(basin),
        cells_(cells),
        sheets_(sheets),
        stride_(basin.stride(axis)),
        inverse_gravity_(1 / basin.gravity),
        depth_(basin.present().depth()),
        along_(basin.present().discharge(axis)),
        across_(basin.present().discharge(1 - axis)) {}

  // Dry land is passed over, since its slopes matter only beside water.
  SLACKWATER_INLINE void reconstruct(const Spot& spot) const {
    const Real w = depth_.at<Real>(spot.at - stride_);
    const Real c = depth_.at<Real>(spot.at);
    const Real e = depth_.at<Real>(spot.at + stride_);
    const bool ashore = !all(min(c, min(w, e)) > dry_depth);
    const auto wet = [&]() SLACKWATER_STAGE { return max(c, max(w, e)) > moving_depth; };
    if (!SLACKWATER_RARELY(ashore) || any(wet())) find_slopes(spot, ashore);
    if (!SLACKWATER_RARELY(ashore)) return;
    clear_unless(wet(), held::depth_slope, held::mass, local(spot));
    if (basin_.edges.count > 0 && meets_rim(spot.at - stride_, spot.at + stride_)) impose_edge_slopes(spot);
  }

  SLACKWATER_INLINE void pose_face(const Spot& spot, PosedFace& face) const {
    const bool ashore = !all(min(depth_.at<Real>(spot.at - stride_), depth_.at<Real>(spot.at)) > dry_depth);
    face.ashore = ashore;
    face.flows = !SLACKWATER_RARELY(ashore) || any(is_wet_face(spot));
    if (!face.flows) return;
    FaceSide left = side_at(spot, -1, held::across_at_east);
    FaceSide right = side_at(spot, 0, held::across_at_west);
    if (basin_.tilted)
      right.profile.centre.level = right.profile.centre.level - kept(held::tilt, local(spot));
    if (SLACKWATER_RARELY(ashore)) {
      left.mirror(is_outside(left.profile.centre.level), right);
      right.mirror(is_outside(right.profile.centre.level), left);
    }
    face.left_across = left.across;
    face.right_across = right.across;
    if (implicit) face.left = left.profile.centre;
    if (implicit) face.right = right.profile.centre;
    face.problem.pose(left.profile, right.profile, basin_.gravity, ashore);
  }

  SLACKWATER_INLINE void solve_face(const Spot& spot, const PosedFace& face) const {
    foresee(spot);
    if (face.flows) find_flux(local(spot), face);
    if (!SLACKWATER_RARELY(face.ashore)) return;
    clear_unless(is_wet_face(spot), held::mass, arrays, local(spot));
    if (basin_.edges.count > 0 && meets_rim(spot.at - stride_, spot.at)) impose_edge_fluxes(spot);
  }

  // It also stores the cell's west face.
  SLACKWATER_INLINE AxialForces find_forces(const Spot& spot) const {
    const std::int64_t west_face = local(spot);
    const std::int64_t east_face = local(spot, 1);
    const FaceFlux<Real> w = flux_at(west_face);
    const FaceFlux<Real> e = flux_at(east_face);
    const WaterColumn<Real> cell{depth_.at<Real>(spot.at), kept(held::level_slope, west_face),
                                 kept(held::coarseness, west_face)};
    const Real from_bed = bed_force(cell, w, e, any(cell.coarseness > 0.0), inverse_gravity_);
    AxialForces forces{momentum_loss(w, e, from_bed, basin_.gravity),
                       kept(held::sideways, east_face) - kept(held::sideways, west_face),
                       bed_rise(cell, w, e)};
    if constexpr (implicit) {
      const CentralFlux<Real> central_w = central_at(west_face);
      forces.loss =
          forces.loss + central_loss(cell, w, e, central_w, central_at(east_face), from_bed, basin_.gravity);
      // J holds the pressure of a rise, which leaves the weight of that rise on the slope.
      forces.rise = cell.level_slope;
      basin_.work(work::weight + axis).set(spot.at, central_w.weight);
      basin_.work(work::flux + axis).set(spot.at, w.mass);
      basin_.work(work::jump + axis).set(spot.at, central_w.stiffness * central_w.jump);
      basin_.single(single::conductance + axis).set(spot.at, central_w.damping(w.celerity));
      basin_.single(single::face_stiffness + axis).set(spot.at, central_w.stiffness);
    } else {
      const Field mass = basin_.work(work::mass + axis);
      mass.set(spot.at, basin_.predicting() ? w.mass : 0.5 * (mass.at<Real>(spot.at) + w.mass));
    }
    return forces;
  }

 private:
  SLACKWATER_INLINE void find_slopes(const Spot& spot, bool ashore) const {
    AxialCell w = cell_at(spot, -1);
    const AxialCell c = cell_at(spot, 0);
    AxialCell e = cell_at(spot, 1);
    if (basin_.tilted) {
      const Real tilt = tilt_between(w, c);
      keep(held::tilt, local(spot), tilt);
      w.cell.flow.level = w.cell.flow.level + tilt;
      e.cell.flow.level = e.cell.flow.level - tilt_between(c, e);
    }
    if (SLACKWATER_RARELY(ashore)) {
      w.mirror(is_outside(w.cell.flow.level), c);
      e.mirror(is_outside(e.cell.flow.level), c);
    }
    const Real across = c.velocity_across();
    const Real across_slope = limited(across - w.velocity_across(), e.velocity_across() - across);
    keep(held::across_at_west, local(spot), multiply_add(across_slope, Real(-0.5), across));
    keep(held::across_at_east, local(spot), multiply_add(across_slope, Real(0.5), across));
    const auto profile = Profile<Real>::of(w.cell, c.cell, e.cell, inverse_gravity_);
    keep_slopes(local(spot), profile.slope, profile.by_discharge, profile.coarseness);
  }

  // The Riemann solver leaves the memory idle, so it fetches what the lighter rounds would wait for.
  SLACKWATER_INLINE void foresee(const Spot& spot) const {
    if (axis == 0) {
      const std::int64_t ahead = spot.at + std::int64_t{halo} * basin_.pitch;
      depth_.foresee(ahead);
      along_.foresee(ahead);
      across_.foresee(ahead);
      basin_.field(field::bed).foresee(ahead);
    } else {
      for (int i = 0; i < 2; ++i) {
        basin_.before().discharge(i).foresee(spot.at);
        basin_.work(work::impulse + i).foresee(spot.at);
        basin_.asked_flux(i).foresee(spot.at);
        if (basin_.drag != Drag::none) basin_.coupling(i).foresee(spot.at);
        if (implicit) basin_.work(work::weight + i).foresee(spot.at);
        if (implicit) basin_.work(work::jump + i).foresee(spot.at);
      }
    }
  }

  SLACKWATER_INLINE Condition is_wet_face(const Spot& spot) const {
    return max(depth_.at<Real>(spot.at - stride_), depth_.at<Real>(spot.at)) > moving_depth;
  }

  SLACKWATER_INLINE void find_flux(std::int64_t index, const PosedFace& face) const {
    FaceFlux<Real> flux = face.problem.solve(basin_.gravity);
    if constexpr (implicit) {
      const auto central = CentralFlux<Real>::of(face.left, face.right, face.problem.cut, flux.celerity,
                                                 basin_.ratio, basin_.gravity);
      keep_central(index, central);
      flux.mass = central.blended_mass(flux.mass);
    }
    keep_flux(index, flux);
    keep(held::sideways, index, flux.mass * select(flux.mass > 0.0, face.left_across, face.right_across));
  }

  // In the sheets, so many cells along the axis from a spot.
  SLACKWATER_INLINE static std::int64_t local(const Spot& spot, int along = 0) {
    return Held::at(spot, along * (1 - axis), along * axis);
  }
  SLACKWATER_INLINE Real kept(int array, std::int64_t index) const {
    return sheets_[array].template at<Real>(index);
  }
  template <class Number>
  SLACKWATER_INLINE void keep(int array, std::int64_t index, Number value) const {
    sheets_[array].set(index, value);
  }
  SLACKWATER_INLINE void clear_unless(Condition wet, int first, int end, std::int64_t index) const {
    if (all(wet)) return;
    for (int array = first; array < end; ++array)
      keep(array, index, any(wet) ? select(wet, kept(array, index), Real(0.0)) : Real(0.0));
  }
  SLACKWATER_INLINE bool meets_rim(std::int64_t one, std::int64_t other) const {
    return any(basin_.lies_outside<Real>(one) || basin_.lies_outside<Real>(other));
  }

  SLACKWATER_INLINE Flow<Real> flow_at(const Spot& spot, int along) const {
    const std::int64_t at = spot.at + along * stride_;
    return {depth_.at<Real>(at), cells_.level(spot, along * (1 - axis), along * axis), along_.at<Real>(at)};
  }
  SLACKWATER_INLINE AxialCell cell_at(const Spot& spot, int along) const {
    return {{flow_at(spot, along), cells_.inverse_depth(spot, along * (1 - axis), along * axis)},
            across_.at<Real>(spot.at + along * stride_)};
  }
  SLACKWATER_INLINE Real tilt_between(const AxialCell& left, const AxialCell& right) const {
    return basin_.body_force(axis).tilt(left.cell.flow.depth, right.cell.flow.depth, left.across,
                                        right.across);
  }
  SLACKWATER_INLINE FaceSide side_at(const Spot& spot, int along, int across) const {
    const std::int64_t index = local(spot, along);
    return {
        {flow_at(spot, along),
         {kept(held::depth_slope, index), kept(held::level_slope, index), kept(held::discharge_slope, index)},
         kept(held::by_discharge, index),
         kept(held::coarseness, index)},
        kept(across, index)};
  }
  SLACKWATER_INLINE FaceFlux<Real> flux_at(std::int64_t index) const {
    return {kept(held::mass, index),           kept(held::left_momentum, index),
            kept(held::right_momentum, index), kept(held::left_depth, index),
            kept(held::right_depth, index),    kept(held::celerity, index),
            kept(held::velocity, index)};
  }
  SLACKWATER_INLINE CentralFlux<Real> central_at(std::int64_t index) const {
    return {kept(held::stiffness, index),    kept(held::jump, index),          0.0,
            kept(held::central_left, index), kept(held::central_right, index), kept(held::weight, index)};
  }

  template <class Number>
  SLACKWATER_INLINE void keep_slopes(std::int64_t index, const Flow<Number>& slope, Number by_discharge,
                                     Number coarseness) const {
    keep(held::depth_slope, index, slope.depth);
    keep(held::level_slope, index, slope.level);
    keep(held::discharge_slope, index, slope.discharge);
    keep(held::by_discharge, index, by_discharge);
    keep(held::coarseness, index, coarseness);
  }
  template <class Number>
  SLACKWATER_INLINE void keep_flux(std::int64_t index, const FaceFlux<Number>& flux) const {
    keep(held::mass, index, flux.mass);
    keep(held::left_momentum, index, flux.left_momentum);
    keep(held::right_momentum, index, flux.right_momentum);
    keep(held::left_depth, index, flux.left_depth);
    keep(held::right_depth, index, flux.right_depth);
    keep(held::celerity, index, flux.celerity);
    keep(held::velocity, index, flux.velocity);
  }
  template <class Number>
  SLACKWATER_INLINE void keep_central(std::int64_t index, const CentralFlux<Number>& flux) const {
    keep(held::stiffness, index, flux.stiffness);
    keep(held::jump, index, flux.jump);
    keep(held::central_left, index, flux.left_momentum);
    keep(held::central_right, index, flux.right_momentum);
    keep(held::weight, index, flux.weight);
  }

  SLACKWATER_INLINE void impose_edge_slopes(const Spot& spot) const {
    basin_.edges.each_of(spot.at, lanes, [&](int edge, int i) SLACKWATER_STAGE {
      if (basin_.edges[edge].axis() != axis) return;
      const EndFace& end = basin_.edge_fluxes[edge].end;
      keep_slopes(local(spot) + i, end.slope, end.by_discharge, end.coarseness);
    });
  }
  SLACKWATER_INLINE void impose_edge_fluxes(const Spot& spot) const {
    SLACKWATER_ROLLED
    for (int behind = 0; behind < 2; ++behind) {
      basin_.edges.each_of(spot.at - behind * stride_, lanes, [&](int edge, int i) SLACKWATER_STAGE {
        if (basin_.edges[edge].side != 2 * axis + behind) return;
        const EdgeFlux& flux = basin_.edge_fluxes[edge];
        const EndFace& end = flux.end;
        const std::int64_t face = local(spot) + i;
        keep_flux<double>(
            face, {end.mass, end.momentum, end.momentum, end.depth, end.depth, end.celerity, end.velocity});
        if (implicit) keep_central(face, flux.central);
        keep(held::sideways, face, flux.sideways);
      });
    }
  }

  const Basin& basin_;
  CellSheets cells_;
  Held sheets_;
  std::int64_t stride_;
  double inverse_gravity_;
  Field depth_, along_, across_;
};

}  // namespace slackwater::plane
