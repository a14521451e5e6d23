// What the kernels of a second-order stage share.
#pragma once

#include "kernels/line/second_order/arrays.hpp"
#include "kernels/line/strip.hpp"
#include "kernels/physics/stages.hpp"

namespace slackwater {

// U1 waits in the buffer that U' will overwrite.
SLACKWATER_INLINE int buffer_at(Stage stage, const StepInput& input) {
  return stage == Stage::predictor ? input.buffer : 1 - input.buffer;
}

template <class Real>
SLACKWATER_INLINE const EndFace& end_face(const Strip<Real>& strip, int side) {
  return strip.batch.end_faces(2 * strip.slot + side);
}

// What the sources that `count` add to a cell during the step. In a unit width that is a depth.
template <class Real, class Counts>
SLACKWATER_INLINE Real source_rise(const Batch& batch, int slot, Real cell, const Counts& counts) {
  const auto sources = static_cast<int>(batch.source_spans.extent(0));
  Real rise = 0.0;
  for (int i = 0; i < sources; ++i) {
    const SourceSpan span = batch.source_spans(i);
    if (!counts(span)) continue;
    const Real covered = max(min(cell + 1.0, span.to) - max(cell, span.from), 0.0);
    rise = rise + covered * (batch.inputs(slot).step * batch.source_rates(std::int64_t{slot} * sources + i));
  }
  return rise;
}

template <class Real>
SLACKWATER_INLINE Real source_rise(const Batch& batch, int slot, Real cell) {
  return source_rise(batch, slot, cell, [](const SourceSpan& /*span*/) SLACKWATER_STAGE { return true; });
}

// The corrector leaves the mean of both stages.
template <class Real>
SLACKWATER_INLINE void store_mass_flux(const Strip<Real>& strip, Row row, Stage stage, Real mass) {
  strip.store(work::mass_flux, row,
              stage == Stage::predictor ? mass : 0.5 * (strip.load_own(work::mass_flux, row) + mass));
}

// `predicted_change` is that of the discharge, from before the step to this stage.
template <class Real>
SLACKWATER_INLINE void store_momentum(const Strip<Real>& strip, Row row, Stage stage, bool implicit,
                                      MomentumRow<Real> momentum, Real predicted_change) {
  const bool has_drag = strip.batch.drag != Drag::none;
  Real weight = 0.5;
  if (has_drag) {
    if (stage == Stage::corrector)
      weight = predictor_weight(max(momentum.stiffness, strip.load_own(work::stiffness, row)));
    strip.store(work::stiffness, row, momentum.stiffness);
  }
  if (stage == Stage::corrector)
    momentum.impulse =
        corrector_impulse(strip.load_own(work::impulse, row), momentum.impulse, weight, predicted_change);
  strip.store(work::impulse, row, momentum.impulse);
  if (implicit || has_drag) strip.store(work::coupling, row, momentum.coupling);
}

// Fills `batch.end_faces`.
void evaluate_ends(const Batch& batch, Stage stage);

}  // namespace slackwater
