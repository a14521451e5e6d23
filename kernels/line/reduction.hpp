// What a strip contributes to the output of a step, and to the maxima of a run.
#pragma once

#include "kernels/base/fold.hpp"
#include "kernels/line/strip.hpp"
#include "kernels/physics/state.hpp"

namespace slackwater {

SLACKWATER_INLINE void merge(StepOutput& into, const StepOutput& other) {
  merge(into.wave, other.wave);
  merge(into.flow, other.flow);
  merge(into.slope, other.slope);
  merge(into.overdraw, other.overdraw);
  merge(into.error, other.error);
  into.impedance = max(into.impedance, other.impedance);
  into.deepest = max(into.deepest, other.deepest);
  for (int term = 0; term < 3; ++term) into.gained[term] += other.gained[term];
}

template <class Real>
class MaxLoc {
 public:
  SLACKWATER_INLINE void see(Real value, Row row) {
    row_ = select(value > value_, Real(row.index), row_);
    value_ = max(value, value_);
  }
  SLACKWATER_INLINE Extreme peak(const Strip<Real>& strip) const {
    const Real cell = min(strip.cell(0) + row_, static_cast<double>(strip.batch.layout.cells - 1));
    Extreme best;
    for (int i = 0; i < lanes_of<Real>; ++i)
      merge(best, {lane(value_, i), static_cast<std::int64_t>(lane(cell, i))});
    return best;
  }

 private:
  Real value_ = 0.0;
  Real row_ = 0.0;
};

template <class Real>
struct Reduction {
  MaxLoc<Real> wave, flow, slope, overdraw, error;
  Real impedance = 0.0;
  Real deepest = 0.0;
  Real west_flux = 0.0;  // mass, through the first and last faces of the strip
  Real east_flux = 0.0;
  Real source_rise = 0.0;

  SLACKWATER_INLINE void submit(const Strip<Real>& strip) const {
    const Batch& batch = strip.batch;
    StepOutput output{wave.peak(strip), flow.peak(strip), slope.peak(strip), overdraw.peak(strip),
                      error.peak(strip)};
    for (int i = 0; i < lanes_of<Real>; ++i) {
      output.impedance = max(output.impedance, lane(impedance, i));
      output.deepest = max(output.deepest, lane(deepest, i));
      output.gained[2] += lane(source_rise, i) * batch.cell_width;
    }
    if (!batch.periodic() && strip.item == 0) output.gained[west] = strip.input.step * lane(west_flux, 0);
    if (!batch.periodic() && strip.item == batch.items - 1) {
      output.gained[east] = -strip.input.step * lane(east_flux, lanes_of<Real> - 1);
    }
    batch.partial_outputs(std::int64_t{strip.slot} * batch.items + strip.item) = output;
  }
};

// Notes an `overdraw` of 1 or more, and an infinite one unless the discharge is finite and the depth is
// finite and above `floor`. Both are rare, so the reduction's peak needs no registers.
template <class Real>
SLACKWATER_INLINE void check_cell(Reduction<Real>& found, Row row, Real overdraw, Real depth, Real discharge,
                                  double floor) {
  const auto sound = depth > floor && depth + abs(discharge) < infinity;
  if (SLACKWATER_RARELY(!all(sound && overdraw < 1.0)))
    found.overdraw.see(select(sound, overdraw, infinity), row);
}

// Takes the state that a step starts from, since only that one is known to be accepted.
// Storing only a new maximum keeps most of these two arrays clean in the cache.
template <class Real>
SLACKWATER_INLINE void record_maxima(const Strip<Real>& strip, Row row, Real depth, Real discharge) {
  const Real deepest = strip.load_own(field::max_depth, row);
  const Real fastest = strip.load_own(field::max_speed, row);
  if (any(depth > deepest || abs(discharge) * (1 + threshold::speed_margin) > fastest * depth)) {
    strip.store(field::max_depth, row, max(depth, deepest));
    strip.store(field::max_speed, row, max(reported_speed(depth, discharge), fastest));
  }
}

template <class Real>
SLACKWATER_INLINE void record_maxima_with_speed(const Strip<Real>& strip, Row row, Real depth, Real speed) {
  const Real deepest = strip.load_own(field::max_depth, row);
  const Real fastest = strip.load_own(field::max_speed, row);
  if (any(depth > deepest || speed > fastest)) {
    strip.store(field::max_depth, row, max(depth, deepest));
    strip.store(field::max_speed, row, max(speed, fastest));
  }
}

}  // namespace slackwater
