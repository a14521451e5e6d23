// The flux of ../flux.hpp, between two pipes.
//
// A pipe has its cell's area where the face's weight is 1, and the face's own where it is 0. Each side's
// discharge is weighted by the other's area, as at a junction of pipes. So a jump in width of any size is
// stable.
#pragma once

#include "kernels/physics/hydrostatic.hpp"
#include "kernels/physics/reach/reconstruction.hpp"

namespace slackwater {

// What a face gives the cell on one side.
template <class Real>
struct FaceSide {
  Real momentum;  // less the hydrostatic push of this side's own water
  Real passable;  // the area above the higher bed
  Real swell;
  Real pipe;  // the area in J
  // What J lends a cell that this face floods.
  Real lacking_area, lacking_width;
};

template <class Real>
struct ReachFlux {
  Real mass, weight;
  Real celerity, velocity;  // in J
  Real wave;                // the speed that bounds an explicit step
  FaceSide<Real> left, right;
};

// A face has the mean of its cells' areas, but hardly more than the narrower one's, which it would overdraw.
template <class Real>
SLACKWATER_INLINE Real narrowed(Real left, Real right) {
  return min(0.5 * (left + right), threshold::widest_face * min(left, right));
}

// The face's own section, at the depths cut on its two sides.
template <class Real>
struct Throat {
  Real area[2], flow_area[2];
  Real storage;  // between the two depths
  Real celerity_squared;

  template <class Section>
  SLACKWATER_INLINE static Throat of(const Section& left, const Section& right, const Real (&depth)[2],
                                     double g) {
    Throat throat;
    throat.celerity_squared = 0.0;
    Real gain[2] = {0.0, 0.0};
    for (int side = 0; side < 2; ++side) {
      const Wetted<Real> l = left.at(depth[side]);
      const Wetted<Real> r = right.at(depth[side]);
      throat.area[side] = narrowed(l.active, r.active);
      throat.flow_area[side] = narrowed(l.flow_area, r.flow_area);
      throat.celerity_squared =
          max(throat.celerity_squared, g * throat.area[side] / max(narrowed(l.top_width, r.top_width), tiny));
      gain[0] = l.stored - gain[0];
      gain[1] = r.stored - gain[1];
    }
    throat.storage = narrowed(abs(gain[0]), abs(gain[1]));
    return throat;
  }
};

// Posing and solving are two calls, so that a CPU can overlap those of neighbouring faces.
template <class Real>
class PipeJunction {
 public:
  // `steady` may be true only if the weight is 1 at this face and at the next on either side, in every lane.
  // Otherwise `throat_at(depths)` gives the Throat.
  template <class ThroatAt>
  SLACKWATER_INLINE void pose(const Side<Real>& l, const Side<Real>& r, Real weight, bool steady, double g,
                              const ThroatAt& throat_at) {
    const Real sill = max(l.level() - l.depth, r.level() - r.depth);
    Real depth[2] = {max(l.level() - sill, 0.0), max(r.level() - sill, 0.0)};
    if (SLACKWATER_RARELY(!steady)) keep_land_dry(l.centre, r.centre, depth, g);
    weight_ = weight;
    steady_ = steady;
    deeper_ = max(depth[0], depth[1]);
    jump_ = depth[1] - depth[0];
    take_side(0, l, depth[0], 0.5 * jump_);
    take_side(1, r, depth[1], -0.5 * jump_);
    celerity_squared_ = max(l.centre.celerity_squared, r.centre.celerity_squared);
    if (SLACKWATER_RARELY(!steady)) {
      throat_ = throat_at(depth);
      const Real cut = max(throat_.celerity_squared, max(cut_celerity_squared(l.centre, depth[0]),
                                                         cut_celerity_squared(r.centre, depth[1])));
      celerity_squared_ = mixed(celerity_squared_, cut);
      for (int side = 0; side < 2; ++side)
        discharge_[side] = mixed(discharge_[side], velocity_[side] * throat_.flow_area[side]);
    }
  }

  SLACKWATER_INLINE ReachFlux<Real> solve(double g, double least_damping = threshold::slow_damping) const {
    const Real &ul = velocity_[0], &ur = velocity_[1], &ql = discharge_[0], &qr = discharge_[1];
    const auto wet = deeper_ > dry_depth;
    const Real square = max(celerity_squared_, tiny);
    const Real slowness = inverse_sqrt(square);
    const Real c = square * slowness;
    constexpr double drift = threshold::counter_wave_drift;
    const Real slowest = min(min(min(ul, ur), drift * min(ul, ur)) - c, 0.0);
    const Real fastest = max(max(max(ul, ur), drift * max(ul, ur)) + c, 0.0);
    const Real spread = inverse(fastest - slowest);
    const Real left_lean = fastest * spread;
    const Real right_lean = -slowest * spread;
    const Real viscosity = slowest * left_lean;

    Real al = area_[0], ar = area_[1];
    if (SLACKWATER_RARELY(!steady_)) {
      const Real mean = 0.5 * (throat_.area[0] + throat_.area[1]);
      al = max(mixed(al, mean), tiny);
      ar = max(mixed(ar, mean), tiny);
    }
    const Real scale = inverse(multiply_add(left_lean, ar, right_lean * al));
    const Real from_left = left_lean * ar * scale * ql;
    const Real from_right = right_lean * al * scale * qr;
    const Real push = g * al * (ar * scale) * jump_;
    Real storage = push * (slowness * slowness);
    Real damped = qr - ql;
    if (SLACKWATER_RARELY(!steady_)) {
      const Real most = g * max(throat_.area[0], throat_.area[1]) * (slowness * slowness) * jump_;
      storage = mixed(storage, clamp(most, -throat_.storage, throat_.storage));
      damped = mixed(damped, min(throat_.flow_area[0], throat_.flow_area[1]) * (ur - ul));
    }
    const Real spared = (c - clamp(max(abs(ul), abs(ur)), least_damping * c, c)) * min(left_lean, right_lean);
    const Real damping = 2.0 * multiply_add(viscosity, qr - ql, spared * damped) * inverse(al + ar);
    const Real carried = multiply_add(from_left, ul, from_right * ur);
    const auto if_wet = [&](Real value) SLACKWATER_STAGE { return select(wet, value, 0.0); };
    const Real mass = if_wet(multiply_add(viscosity, storage, from_left + from_right));
    ReachFlux<Real> flux{mass,
                         weight_,
                         if_wet(c),
                         select(mass > 0.0, ul, select(mass < 0.0, ur, 0.0)),
                         if_wet(0.5 * (fastest - slowest)),
                         {if_wet(multiply_add(al, damping, multiply_add(right_lean, push, carried))), 0.0,
                          swell_[0], if_wet(al), 0.0, 0.0},
                         {if_wet(multiply_add(ar, damping, multiply_add(-left_lean, push, carried))), 0.0,
                          swell_[1], if_wet(ar), 0.0, 0.0}};
    if (SLACKWATER_RARELY(!steady_)) {
      open_throat(0, flux.left);
      open_throat(1, flux.right);
    }
    return flux;
  }

  SLACKWATER_INLINE Real left_discharge() const { return discharge_[0]; }

 private:
  SLACKWATER_INLINE static void keep_land_dry(const Pipe<Real>& l, const Pipe<Real>& r, Real (&depth)[2],
                                              double g) {
    CutStates<Real> cut{depth[0], depth[1], 0.0, 0.0};
    cut.keep_land_dry({l.depth, l.level, l.velocity * l.depth}, {r.depth, r.level, r.velocity * r.depth}, g);
    depth[0] = cut.left_depth;
    depth[1] = cut.right_depth;
  }
  SLACKWATER_INLINE static Real cut_celerity_squared(const Pipe<Real>& centre, Real depth) {
    return centre.celerity_squared * min(depth / max(centre.depth, dry_depth), 1.0);
  }
  // Exact at both weights, whatever the sizes of the two.
  SLACKWATER_INLINE Real mixed(Real of_cell, Real of_face) const {
    return multiply_add(weight_, of_cell, (1.0 - weight_) * of_face);
  }

  SLACKWATER_INLINE void take_side(int side, const Side<Real>& water, Real depth, Real to_middle) {
    const Pipe<Real>& centre = water.centre;
    swell_[side] = water.swell(depth);
    area_[side] = clamp(multiply_add(centre.width, swell_[side] + to_middle, centre.area),
                        (1 / threshold::most_swell) * centre.area, threshold::most_swell * centre.area);
    discharge_[side] = water.discharge;
    velocity_[side] = water.velocity;
  }

  // A cell borrows only what its side lacks. With half of the whole area, a ripple grows in a thin V.
  SLACKWATER_INLINE void open_throat(int side, FaceSide<Real>& face) const {
    const auto wet = deeper_ > dry_depth;
    const Real widest = max(throat_.area[0], throat_.area[1]);
    face.passable = throat_.area[side];
    face.pipe = select(wet, mixed(area_[side], widest), 0.0);
    face.lacking_area = select(wet, 0.5 * (1.0 - weight_) * (widest - throat_.area[side]), 0.0);
    face.lacking_width = face.lacking_area / max(deeper_, dry_depth);
  }

  Real weight_, deeper_, jump_, celerity_squared_;
  Real area_[2], swell_[2], discharge_[2], velocity_[2];
  bool steady_;
  Throat<Real> throat_;  // set unless steady
};

}  // namespace slackwater
