// The shore bound, on the velocity of water that is thin beside its neighbours.
//
// Where depths differ widely, q and h come from different neighbours and q/h can be anything.
// The exact solution keeps u - 2c and u + 2c within the range of the water around, apart from
// what the slope adds; friction in turn caps what a slope can sustain.
#pragma once

#include "kernels/physics/state.hpp"

namespace slackwater {

// The depths of a cell before and after a stage, and of its neighbours before.
template <class Real>
struct NearbyDepths {
  Real to_west, to_east, before, after;

  SLACKWATER_INLINE auto need_bound() const {
    return threshold::shore_contrast * min(min(to_west, to_east), min(before, after)) <
           max(max(to_west, to_east), max(before, after));
  }
  // The part of the cell's error estimate that counts.
  SLACKWATER_INLINE Real counted(Real error, double deepest) const {
    const auto thin = min(min(to_west, to_east), after) < threshold::shore_depth * deepest;
    return select(need_bound() && thin, threshold::shore_error * error, error);
  }
};

// A cell before the step, or the water at an end.
template <class Real>
struct ShoreWater {
  Real velocity, celerity, level;

  SLACKWATER_INLINE static ShoreWater of(Real depth, Real discharge, Real bed, double g) {
    return {velocity_of(depth, discharge), sqrt(g * depth), depth + bed};
  }
  // The water at an end stands in for a neighbour, at the level of the end cell.
  template <class Condition>
  SLACKWATER_INLINE ShoreWater unless_at_end(Condition at_end, double end_velocity, double end_celerity,
                                             Real own_level) const {
    return {select(at_end, end_velocity, velocity), select(at_end, end_celerity, celerity),
            select(at_end, own_level, level)};
  }
};

template <class Real>
class ShoreBound {
 public:
  SLACKWATER_INLINE explicit ShoreBound(const ShoreWater<Real>& own)
      : level_(own.level),
        slowest_(own.velocity - 2.0 * own.celerity),
        fastest_(own.velocity + 2.0 * own.celerity),
        speed_(abs(own.velocity)) {}

  SLACKWATER_INLINE void include(const ShoreWater<Real>& neighbour) {
    slowest_ = min(slowest_, neighbour.velocity - 2.0 * neighbour.celerity);
    fastest_ = max(fastest_, neighbour.velocity + 2.0 * neighbour.celerity);
    speed_ = max(speed_, abs(neighbour.velocity));
    // A dry bank above the water pushes nothing.
    drop_ =
        max(drop_, select(neighbour.celerity > 0.0, abs(neighbour.level - level_), level_ - neighbour.level));
  }

  // The discharge, with min(u - 2c) - gain <= q / h <= max(u + 2c) + gain.
  SLACKWATER_INLINE Real within_invariants(const Conserved<Real>& water, double ratio, double g) const {
    // In one step the water falls past one cell at most.
    const Real gain = min(ratio * g * drop_, sqrt(2.0 * g * drop_));
    return clamp(water.discharge, water.depth * (slowest_ - gain), water.depth * (fastest_ + gain));
  }

  // The discharge, no faster than the water around or than uniform flow: resistance q^2 = g h drop / dx.
  SLACKWATER_INLINE Real within_friction(const Conserved<Real>& water, Real resistance, double cell_width,
                                         double g) const {
    const Real sustained = sqrt(g * water.depth * drop_ / max(cell_width * resistance, tiny));
    const Real most = max(sustained, water.depth * speed_);
    return clamp(water.discharge, -most, most);
  }

 private:
  Real level_, slowest_, fastest_, speed_;
  Real drop_ = 0.0;
};

}  // namespace slackwater
