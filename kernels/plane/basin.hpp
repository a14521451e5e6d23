// What every kernel of the plane sees: one member, during one stage.
#pragma once

#include "kernels/physics/body_force.hpp"
#include "kernels/plane/arrays.hpp"
#include "kernels/plane/edge.hpp"
#include "kernels/plane/step.hpp"
#include "kernels/plane/tile.hpp"

namespace slackwater::plane {

// The bed outside the domain, and in the margin.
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

  const Edge* edges;
  EdgeFlux* edge_fluxes;
  const std::int32_t* edges_of_cell;  // null without edges
  const SourceRates* patches;         // null without sources
  const std::int32_t* patch_of_cell;  // null with one patch

  double cell_width, gravity, datum;
  double step, ratio;  // dt, and dt / dx
  double deepest;
  BodyForce along_x, along_y;
  Drag drag;
  Stage stage;
  bool implicit, tilted, infiltrates;

  SLACKWATER_INLINE Field field(int array) const { return {fields + array * size}; }
  SLACKWATER_INLINE Field work(int array) const { return {work_arrays + array * size}; }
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

  SLACKWATER_INLINE int stride(int axis) const { return axis == 0 ? 1 : pitch; }
  SLACKWATER_INLINE BodyForce body_force(int axis) const { return axis == 0 ? along_x : along_y; }
  SLACKWATER_INLINE bool sourced() const { return patches != nullptr || infiltrates; }

  // The edge on one side of a cell, or -1.
  SLACKWATER_INLINE int edge_at(std::int64_t at, int side) const { return edge_on(edges_of_cell[at], side); }

  SLACKWATER_INLINE int edge_between(std::int64_t left, std::int64_t right, int axis) const {
    if (edges_of_cell == nullptr) return -1;
    const int edge = edge_at(right, 2 * axis);
    return edge < 0 ? edge_at(left, 2 * axis + 1) : edge;
  }

  // A cell, as the face on this side of it sees it.
  template <class Number>
  SLACKWATER_INLINE WaveCell<Number> wave_cell(std::int64_t at, int side) const {
    const int axis = side / 2;
    const std::int64_t near = side % 2 == 0 ? at : at + stride(axis);
    const std::int64_t far = side % 2 == 0 ? at + stride(axis) : at;
    // A face on the rim may lie in no tile. Its weight is the cell's depth.
    const auto is_last = is_outside(bed().at<Number>(side % 2 == 0 ? far : at - stride(axis)));
    return {work(work::weight + axis).at<Number>(near),
            select(is_last, present().depth().at<Number>(at), work(work::weight + axis).at<Number>(far)),
            work(work::mobility).at<Number>(at), work(work::impulse + axis).at<Number>(at),
            work(work::jump + axis).at<Number>(far)};
  }

  template <class Number>
  SLACKWATER_INLINE Supply<Number> supply(std::int64_t at) const {
    Supply<Number> supply;
    if (patch_of_cell != nullptr) {
      for (int i = 0; i < lanes_of<Number>; ++i) {
        const SourceRates& rates = patches[patch_of_cell[at + i]];
        set_lane(supply.rain, i, rates.rain);
        set_lane(supply.inflow, i, rates.inflow);
      }
    } else if (patches != nullptr) {
      supply.rain = patches->rain;
      supply.inflow = patches->inflow;
    }
    if (infiltrates) supply.infiltration = -field(field::infiltration).at<Number>(at);
    const Number time = select(is_outside(bed().at<Number>(at)), Number(0.0), Number(step));
    return {time * supply.rain, time * supply.inflow, time * supply.infiltration};
  }
};

}  // namespace slackwater::plane
