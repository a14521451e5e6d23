// The flux of ../flux.hpp, between two pipes.
//
// A pipe has its cell's area where the face's weight is 1, and the face's own where it is 0. Each side's
// discharge is weighted by the other's area, as at a junction of pipes. So a jump in width of any size is
// stable.
#pragma once

#include "kernels/physics/hydrostatic.hpp"
#include "kernels/physics/reach/reconstruction.hpp"
#include "kernels/physics/reach/throat.hpp"

namespace slackwater {

// What a face gives the cell on one side.
template <class Real>
struct FaceSide {
  Real momentum;  // less the hydrostatic push of this side's own water
  Real passable;  // the area above the higher bed
  Real depth;     // likewise
  Real pipe;      // the area in J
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

// The flux between two sides. With `in_throat`, the face's own section counts wherever the weight is under 1.
template <bool in_throat, class Real>
class PipeFlux {
 public:
  SLACKWATER_INLINE PipeFlux(const Side<Real>& l, const Side<Real>& r, Real weight, double g)
      : l_(l), r_(r), weight_(weight), g_(g) {
    const Real sill = max(l.level() - l.depth, r.level() - r.depth);
    CutStates<Real> cut{max(l.level() - sill, 0.0), max(r.level() - sill, 0.0), 0.0, 0.0};
    if constexpr (in_throat) cut.keep_land_dry(in_unit_width(l.centre), in_unit_width(r.centre), g);
    depth_[0] = cut.left_depth;
    depth_[1] = cut.right_depth;
  }

  template <class Section>
  SLACKWATER_INLINE void find_throat(const Section& left, const Section& right) {
    throat_.find(left, right, depth_, g_);
  }

  SLACKWATER_INLINE const auto& cut_depths() const { return depth_; }
  SLACKWATER_INLINE Real blocked() const { return throat_.blocked; }
  SLACKWATER_INLINE Real discharge(int side) const {
    const Side<Real>& water = side == 0 ? l_ : r_;
    if constexpr (in_throat)
      return weighted(weight_, water.discharge, water.velocity * throat_.flow_area[side]);
    return water.discharge;
  }

  SLACKWATER_INLINE ReachFlux<Real> solve(double least_damping = threshold::slow_damping) const {
    const Real ul = l_.velocity, ur = r_.velocity, ql = discharge(0), qr = discharge(1);
    const auto wet = max(depth_[0], depth_[1]) > dry_depth;
    const Real jump = depth_[1] - depth_[0];
    const Real square = celerity_squared();
    const Real slowness = inverse_sqrt(square);
    const Real c = square * slowness;
    constexpr double drift = threshold::counter_wave_drift;
    const Real slowest = min(min(min(ul, ur), drift * min(ul, ur)) - c, 0.0);
    const Real fastest = max(max(max(ul, ur), drift * max(ul, ur)) + c, 0.0);

    const Real own[2] = {swollen_area(l_, depth_[0], 0.5 * jump), swollen_area(r_, depth_[1], -0.5 * jump)};
    Real al = own[0], ar = own[1];
    if constexpr (in_throat) {
      const Real mean = 0.5 * (throat_.area[0] + throat_.area[1]);
      al = max(weighted(weight_, al, mean), least_area);
      ar = max(weighted(weight_, ar, mean), least_area);
    }
    // A side's share is its wave's speed, times the other side's area.
    const Real scale = select(wet, inverse(fastest * ar - slowest * al), 0.0);
    const Real from_left = fastest * ar * ql;
    const Real from_right = -slowest * al * qr;
    const Real push = g_ * al * ar * jump * scale;
    const Real viscosity = slowest * fastest;
    Real stored = push * (slowness * slowness);
    Real damped = qr - ql;
    if constexpr (in_throat) {
      // The level is damped over no more width than J has. That leaves out the flow's part of c, or a fast
      // cell would take its neighbour's discharge without its water.
      const Real still = max(max(square - max(ul * ul, ur * ur), throat_.celerity_squared), least_area);
      const Real most = g_ * max(throat_.area[0], throat_.area[1]) / still * jump;
      stored =
          weighted(weight_, stored,
                   select(wet, clamp(most, -throat_.storage, throat_.storage) / (fastest - slowest), 0.0));
      damped = weighted(weight_, damped, min(throat_.flow_area[0], throat_.flow_area[1]) * (ur - ul));
    }
    const Real mass = multiply_add(viscosity, stored, (from_left + from_right) * scale);
    const Real carried = multiply_add(from_left, ul, from_right * ur) * scale;
    const Real spared = (c - clamp(max(abs(ul), abs(ur)), least_damping * c, c)) * min(fastest, -slowest);
    const Real wave = 0.5 * (fastest - slowest);
    const Real damping =
        select(wet, multiply_add(viscosity, qr - ql, spared * damped) * inverse((al + ar) * wave), 0.0);
    return {mass,
            weight_,
            select(wet, c, 0.0),
            select(mass > 0.0, ul, select(mass < 0.0, ur, 0.0)),
            select(wet, wave, 0.0),
            side_of(0, multiply_add(al, damping, multiply_add(-slowest, push, carried)), own[0]),
            side_of(1, multiply_add(ar, damping, multiply_add(-fastest, push, carried)), own[1])};
  }

 private:
  // Its square times a celerity is still a normal number.
  static constexpr double least_area = 1e-100;

  SLACKWATER_INLINE static Flow<Real> in_unit_width(const Pipe<Real>& water) {
    return {water.depth, water.level, water.velocity * water.depth};
  }
  SLACKWATER_INLINE static Real swollen_area(const Side<Real>& water, Real depth, Real to_middle) {
    const Pipe<Real>& centre = water.centre;
    return clamp(
        multiply_add(centre.width, swell_of(water.rise, depth - centre.depth) + to_middle, centre.area),
        (1 / threshold::most_swell) * centre.area, threshold::most_swell * centre.area);
  }

  SLACKWATER_INLINE Real celerity_squared() const {
    const Real of_cells = max(l_.centre.celerity_squared, r_.centre.celerity_squared);
    if constexpr (!in_throat) return of_cells;
    const auto cut = [](const Pipe<Real>& centre, Real depth) SLACKWATER_STAGE {
      return centre.celerity_squared * min(depth / max(centre.depth, dry_depth), 1.0);
    };
    return max(
        weighted(weight_, of_cells,
                 max(throat_.celerity_squared, max(cut(l_.centre, depth_[0]), cut(r_.centre, depth_[1])))),
        least_area);
  }

  // A cell borrows only what its side lacks. With half of the whole area, a ripple grows in a thin V.
  SLACKWATER_INLINE FaceSide<Real> side_of(int side, Real momentum, Real own_area) const {
    const Real deeper = max(depth_[0], depth_[1]);
    const auto wet = deeper > dry_depth;
    if constexpr (!in_throat) return {momentum, 0.0, depth_[side], select(wet, own_area, 0.0), 0.0, 0.0};
    const Real widest = max(throat_.area[0], throat_.area[1]);
    const Real lacking = select(wet, 0.5 * (1.0 - weight_) * (widest - throat_.area[side]), 0.0);
    return {momentum,     throat_.area[side],
            depth_[side], select(wet, weighted(weight_, own_area, widest), 0.0),
            lacking,      lacking / max(deeper, dry_depth)};
  }

  const Side<Real>&l_, &r_;
  Real weight_;
  double g_;
  Real depth_[2];
  Throat<Real> throat_;
};

}  // namespace slackwater
