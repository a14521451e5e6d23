// What each kind of end does: to the water there, and to a wave in the implicit step.
// An east end is mirrored into a west one, as boundaries.hpp expects.
#pragma once

#include "kernels/physics/boundaries.hpp"
#include "kernels/physics/linear_waves.hpp"
#include "kernels/physics/rating.hpp"
#include "kernels/physics/reconstruction.hpp"

namespace slackwater {

// Small waves at an end. In a unit width these are c / g, c and u.
struct EndWaves {
  double impedance;
  double admittance;  // the discharge of a wave, for each metre of its height
  double carried;     // and that which the flow carries
};

// One end during one stage. Levels in `forcing` and `rating` are absolute, and the rest lie above `datum`.
struct EndCondition {
  EndKind kind = EndKind::wall;
  Stage stage = Stage::predictor;
  double inward = 1;  // along x: -1 at an east end
  EndForcing forcing;
  double datum = 0;
  double outer_level = 0, outer_velocity = 0;  // undisturbed, beyond an end that absorbs
  double rain = 0;                             // metres in this step, beyond an open end
  Drag law = Drag::none;                       // with `k`, for a normal depth
  double k = 0;
  RatingCurve rating;

  SLACKWATER_INLINE bool predicting() const { return stage == Stage::predictor; }
  SLACKWATER_INLINE double value() const { return predicting() ? forcing.before : forcing.after; }

  // The inflow of an end that `delivers`. The mean of the two stages is the series' exact mean over the step.
  SLACKWATER_INLINE double delivered() const {
    return inward * (forcing.mean + (predicting() ? 0.5 : -0.5) * (forcing.before - forcing.after));
  }

  // A held level can stand well above the foot of a steep end cell. That pool is too short for the grid,
  // and would push water back in for ever. So the cell's foot is lifted towards it, at most to the flat.
  SLACKWATER_INLINE double backwater_lift(const Profile<double>& profile) const {
    if (kind != EndKind::level && kind != EndKind::depth) return 0;
    const Flow<double> foot = profile.at(-0.5);
    const double above = kind == EndKind::depth ? value() - foot.depth : value() - datum - foot.level;
    const double fall = min(profile.slope.level, profile.slope.level - profile.slope.depth);
    return clamp(above - threshold::backwater_from * foot.depth, 0.0, 0.5 * max(fall, 0.0));
  }

  // For every kind but a wall and an open end, which need no more than their cells.
  // `Water` is an Inner, or its counterpart in a reach.
  template <class Water>
  SLACKWATER_INLINE Boundary water(const Water& inner, double inner_level, double lift) const {
    const auto depth_below = [&](double level) { return max(inner.depth + (level - inner_level), 0.0); };
    switch (kind) {
      case EndKind::level:
        return held_depth(inner, depth_below(value() - datum));
      case EndKind::depth:
        return held_depth(inner, max(value() - lift, 0.0));
      case EndKind::discharge:
        return held_discharge(inner, inward * value());
      case EndKind::inlet:
        return supercritical_inlet(inner, inward * value(),
                                   predicting() ? forcing.inlet_depth[0] : forcing.inlet_depth[1]);
      case EndKind::absorbing:
        return absorbing(inner, depth_below(outer_level), outer_velocity);
      case EndKind::incoming_wave:
        return incoming_wave(inner, depth_below(value() - datum), depth_below(outer_level), outer_velocity);
      case EndKind::normal_depth: {
        const double pull = inner.gravity * value();
        return rated_outlet(inner, [&](double h) { return inner.uniform_flow(law, k, pull, h); });
      }
      case EndKind::rating: {
        const double bed = datum + (inner_level - inner.depth);
        return rated_outlet(inner, [&](double h) { return rating.outflow(bed + h); });
      }
      default:
        return undisturbed(inner);
    }
  }

  SLACKWATER_INLINE Closure<double> closure(const Boundary& at_end, double celerity, double g) const {
    return closure(at_end, {celerity * (1 / g), celerity, at_end.velocity});
  }

  // The predictor starts from the forcing before the step, so its change enters as a wave.
  SLACKWATER_INLINE Closure<double> closure(const Boundary& at_end, const EndWaves& waves) const {
    const double impedance = inward * waves.impedance;
    const double admittance = waves.admittance;
    const double change = predicting() ? forcing.after - forcing.before : 0;
    // The inflow changes by `gain`, less `slope` times the rise of the level.
    const auto yielding = [&](double slope, double gain) -> Closure<double> {
      if (admittance == 0) return {};
      const double reflected = (admittance - slope) / (admittance + slope);
      return {reflected, -reflected * impedance, 2 * gain / (admittance + slope)};
    };
    switch (at_end.reflection) {
      case Reflection::copy:
        return {1, impedance, 0};
      case Reflection::rain:
        return {0, 0, predicting() ? rain : 0};
      case Reflection::incoming:
        // The wave x + Z v has equal parts of level and of velocity.
        return {0, 0, 2 * change};
      case Reflection::holds_level:
        return {-1, impedance, 2 * change};
      case Reflection::holds_discharge:
        // J leaves the flux u x out at inner faces. Unless the predictor does so here too, the end
        // cell is first order. The corrector must not, since the volume delivered is exact.
        return yielding(predicting() ? max(waves.carried, -threshold::most_reflected_froude * admittance) : 0,
                        inward * change);
      case Reflection::rated:
        // Likewise here, or the end cell's error estimate would set the step.
        return yielding(max(at_end.rating_slope + waves.carried, 0.0), 0);
      case Reflection::none:
        break;
    }
    return delivers(kind) ? yielding(0, 0) : Closure<double>{};
  }
};

}  // namespace slackwater
