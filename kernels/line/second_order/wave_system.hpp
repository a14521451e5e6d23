// Gives the scan the equations of physics/jacobian.hpp, and keeps their solution.
#pragma once

#include "kernels/line/scan/segment.hpp"
#include "kernels/line/second_order/stage.hpp"
#include "kernels/physics/jacobian.hpp"

namespace slackwater {

// A cell's equations. Sources add `rise` to its water, which was in `before`, and in `predicted` after the
// predictor.
template <class Real>
SLACKWATER_INLINE Node<Real> node_of(const Strip<Real>& strip, Row row, Stage stage,
                                     const DischargeChange<Real>& change, Real rise, ArrayId before,
                                     ArrayId predicted, double inverse_ratio) {
  if (stage == Stage::corrector) rise = rise - (strip.load_own(predicted, row) - strip.load_own(before, row));
  const Real inflow = strip.load_own(work::mass_flux, row) - strip.load_own(work::mass_flux, row + 1);
  const MomentumRow<Real> momentum{
      strip.load_own(work::impulse, row), strip.load_own(work::coupling, row),
      strip.batch.drag == Drag::none ? Real(0.0) : strip.load_own(work::stiffness, row)};
  return gravity_node(change, momentum, inflow, rise, inverse_ratio);
}

template <class Real, Stage stage>
class WaveSystem {
 public:
  using Change = DischargeChange<Real>;

  SLACKWATER_INLINE explicit WaveSystem(const Strip<Real>& strip)
      : strip_(strip), inverse_ratio_(1 / strip.ratio), inverse_gravity_(1 / strip.gravity) {}

  SLACKWATER_INLINE Change load(Row face) const {
    return face.index > 0 ? change_of(face - 1) : Change{0.0, 0.0};
  }

  SLACKWATER_INLINE Terms<Real> terms(Row face, const Change& change) const {
    const Real c = strip_.load_own(work::celerity, face);
    const Real u = strip_.load_own(work::face_velocity, face);
    return {face.index > 0 ? node(face - 1, change) : Node<Real>{}, gravity_link(c, u, inverse_gravity_)};
  }

  SLACKWATER_INLINE Closure<Real> closure(int side, Real /*impedance*/) const {
    const Closure<double>& end = end_face(strip_, side).closure;
    return {end.by_level, end.by_velocity, end.source};
  }
  SLACKWATER_INLINE void solved_face(Row row, Real flow) const {
    strip_.store(work::solved_flux, row, strip_.load_own(work::mass_flux, row) + flow);
  }
  SLACKWATER_INLINE void solved_cell(Row row, const Unknowns<Real>& cell) const {
    strip_.store(work::solved_impulse, row, change_of(row).at(cell.x, cell.v));
  }

 private:
  SLACKWATER_INLINE Node<Real> node(Row row, const Change& change) const {
    return node_of(strip_, row, stage, change, source_rise(strip_.batch, strip_.slot, strip_.cell(row)),
                   field::depth(strip_.old_buffer()), field::depth(strip_.new_buffer()), inverse_ratio_);
  }

  SLACKWATER_INLINE Change change_of(Row row) const {
    const int buffer = buffer_at(stage, strip_.input);
    const Real depth = strip_.load_own(field::depth(buffer), row);
    const Real c = max(strip_.load_own(work::celerity, row), strip_.load_own(work::celerity, row + 1));
    return Change::of({depth, strip_.load_own(field::discharge(buffer), row)}, c, inverse_gravity_);
  }

  const Strip<Real>& strip_;
  double inverse_ratio_, inverse_gravity_;
};

}  // namespace slackwater
