// What every kernel of the plane sees: one member, during one stage.
#pragma once

#include "kernels/physics/body_force.hpp"
#include "kernels/physics/outflow_limiter.hpp"
#include "kernels/plane/arrays.hpp"
#include "kernels/plane/edge.hpp"
#include "kernels/plane/step.hpp"
#include "kernels/plane/swath.hpp"

namespace slackwater::plane {

// The bed outside the domain, where the depth is 0.
constexpr double outside_bed = 1e60;

template <class Number>
SLACKWATER_INLINE auto is_outside(Number bed) {
  return bed > 0.5 * outside_bed;
}

// Above a datum, since levels near 0 keep the digits of a film.
struct Bed {
  Field elevation;
  double datum;

  template <class Number>
  SLACKWATER_INLINE Number at(std::int64_t index) const {
    return elevation.at<Number>(index) - datum;
  }
  SLACKWATER_INLINE double operator[](std::int64_t index) const { return at<double>(index); }
};

// One that is the same in all cells has no array.
struct Coefficient {
  Field by_cell{nullptr};
  double everywhere = 0;

  template <class Number>
  SLACKWATER_INLINE Number at(std::int64_t index) const {
    return by_cell.values == nullptr ? Number(everywhere) : by_cell.at<Number>(index);
  }
  SLACKWATER_INLINE double operator[](std::int64_t index) const { return at<double>(index); }
};

struct Buffer {
  double* values;
  std::int64_t size;

  SLACKWATER_INLINE Field depth() const { return {values}; }
  SLACKWATER_INLINE Field discharge(int axis) const { return {values + (1 + axis) * size}; }
};

// In metres over a step.
template <class Number>
struct Supply {
  Number rain = 0.0, inflow = 0.0, infiltration = 0.0;

  SLACKWATER_INLINE Number rise() const { return rain + inflow + infiltration; }
};

struct Basin {
  std::int64_t size;  // of an array
  int pitch;
  int buffer;  // holds the state that the step starts from
  double* fields;
  double* work_arrays;
  float* single_arrays;
  Coefficient roughness, infiltration;  // k of the friction law, and m/s

  Edges edges;
  EdgeFlux* edge_fluxes;
  const SourceRates* patches;          // null without sources
  const std::uint16_t* patch_of_cell;  // null with one patch

  double cell_width, gravity, datum;
  double step, ratio;  // dt, and dt / dx
  double deepest;
  BodyForce along_x, along_y;
  Drag drag;
  Stage stage;
  bool implicit, tilted, infiltrates;

  SLACKWATER_INLINE Field field(int array) const { return {fields + array * size}; }
  SLACKWATER_INLINE Field work(int array) const { return {work_arrays + array * size}; }
  SLACKWATER_INLINE SingleField single(int array) const { return {single_arrays + array * size}; }
  SLACKWATER_INLINE Bed bed() const { return {field(field::bed), datum}; }
  SLACKWATER_INLINE Buffer before() const { return {field(buffer * field::per_buffer).values, size}; }
  SLACKWATER_INLINE Buffer after() const { return {field((1 - buffer) * field::per_buffer).values, size}; }
  SLACKWATER_INLINE bool predicting() const { return stage == Stage::predictor; }
  // The state at which this stage takes its rates.
  SLACKWATER_INLINE Buffer present() const { return predicting() ? before() : after(); }
  // The mass flux that the stage asks for.
  SLACKWATER_INLINE Field asked_flux(int axis) const {
    return work((implicit ? work::flux : work::mass) + axis);
  }

  // Friction's part of a `MomentumRow`. The predictor's coupling waits where its result will go.
  // An explicit corrector divides its rows by 1 + stiffness instead of keeping that.
  SLACKWATER_INLINE Field coupling(int axis) const {
    return predicting() ? after().discharge(axis) : work(work::friction + axis);
  }
  SLACKWATER_INLINE bool keeps_stiffness() const { return predicting() || implicit; }
  SLACKWATER_INLINE Field stiffness() const { return work(predicting() ? work::friction : work::stiffness); }

  SLACKWATER_INLINE int stride(int axis) const { return axis == 0 ? 1 : pitch; }
  SLACKWATER_INLINE BodyForce body_force(int axis) const { return axis == 0 ? along_x : along_y; }
  SLACKWATER_INLINE bool sourced() const { return patches != nullptr || infiltrates; }
  template <class Number>
  SLACKWATER_INLINE auto lies_outside(std::int64_t at) const {
    return is_outside(field(field::bed).at<Number>(at));
  }

  // A cell, as the face on this side of it sees it.
  template <class Number>
  SLACKWATER_INLINE WaveCell<Number> wave_cell(std::int64_t at, int side) const {
    const int axis = side / 2;
    const std::int64_t near = side % 2 == 0 ? at : at + stride(axis);
    const std::int64_t far = side % 2 == 0 ? at + stride(axis) : at;
    // A face on the rim may lie in no tile. Its weight is the cell's depth.
    const auto is_last = lies_outside<Number>(side % 2 == 0 ? far : at - stride(axis));
    return {work(work::weight + axis).at<Number>(near),
            select(is_last, present().depth().at<Number>(at), work(work::weight + axis).at<Number>(far)),
            work(work::mobility).at<Number>(at), work(work::impulse + axis).at<Number>(at),
            work(work::jump + axis).at<Number>(far)};
  }

  template <class Number>
  SLACKWATER_INLINE Supply<Number> supply(std::int64_t at) const {
    Supply<Number> supply;
    if (patches != nullptr) {
      const int patch = patch_of_cell == nullptr ? 0 : patch_of_cell[at];
      supply.rain = patches[patch].rain;
      supply.inflow = patches[patch].inflow;
      for (int i = 1; i < lanes_of<Number> && patch_of_cell != nullptr; ++i) {
        if (patch_of_cell[at + i] == patch) continue;
        set_lane(supply.rain, i, patches[patch_of_cell[at + i]].rain);
        set_lane(supply.inflow, i, patches[patch_of_cell[at + i]].inflow);
      }
    }
    if (infiltrates) supply.infiltration = -infiltration.at<Number>(at);
    const Number time = select(lies_outside<Number>(at), Number(0.0), Number(step));
    return {time * supply.rain, time * supply.inflow, time * supply.infiltration};
  }

  template <class Number>
  SLACKWATER_INLINE Demand<Number> demand(std::int64_t at) const {
    Number leaving = 0.0;
    for (int axis = 0; axis < 2; ++axis) {
      const Field flux = asked_flux(axis);
      leaving = leaving + leaving_flux(flux.at<Number>(at), flux.at<Number>(at + stride(axis)));
    }
    return {before().depth().at<Number>(at), ratio * leaving, sourced() ? supply<Number>(at).rise() : 0.0,
            sourced()};
  }
  // The share of a cell's outflows that the limiter grants. Beyond the rim there is water enough.
  template <class Number>
  SLACKWATER_INLINE Number granted_share(std::int64_t at) const {
    const Demand<Number> wanted = demand<Number>(at);
    if (!SLACKWATER_RARELY(any(wanted.asked > wanted.held))) return 1.0;
    return select(lies_outside<Number>(at), Number(1.0), wanted.share());
  }
};

}  // namespace slackwater::plane
