// Gives the scan the equations of physics/reach/jacobian.hpp, and keeps their solution.
#pragma once

#include "kernels/line/reach/faces.hpp"
#include "kernels/line/reach/imposed.hpp"
#include "kernels/line/second_order/wave_system.hpp"
#include "kernels/physics/reach/jacobian.hpp"

namespace slackwater {

template <class Real>
class ReachWaveSystem {
 public:
  using Change = DischargeChange<Real>;

  SLACKWATER_INLINE ReachWaveSystem(const Strip<Real>& strip, Stage stage)
      : strip_(strip), stage_(stage), inverse_ratio_(1 / strip.ratio) {}

  SLACKWATER_INLINE Change load(Row face) const {
    return face.index > 0 ? change_of(face - 1) : Change{0.0, 0.0};
  }

  SLACKWATER_INLINE Terms<Real, UnevenLink<Real>> terms(Row face, const Change& change) const {
    UnevenLink<Real> link =
        pipe_link(own(work::celerity, face), own(work::face_velocity, face), own(reach::left_pipe, face),
                  own(reach::right_pipe, face), strip_.gravity);
    for_each_weir(strip_, face, [&](auto here, const WeirFace& weir) SLACKWATER_STAGE {
      link = {imposed(here, weir.link.of_left, link.of_left),
              imposed(here, weir.link.of_right, link.of_right)};
    });
    return {face.index > 0 ? node(face - 1, change) : Node<Real>{}, link};
  }

  SLACKWATER_INLINE Closure<Real> closure(int side, Real /*impedance*/) const {
    const Closure<double>& end = reach_end(strip_.batch, strip_.slot, stage_, side).closure;
    return {end.by_level, end.by_velocity, end.source};
  }
  SLACKWATER_INLINE void solved_face(Row row, Real flow) const {
    strip_.store(work::solved_flux, row, own(work::mass_flux, row) + flow);
  }
  SLACKWATER_INLINE void solved_cell(Row row, const Unknowns<Real>& cell) const {
    strip_.store(work::solved_impulse, row, change_of(row).at(cell.x, cell.v));
  }

 private:
  SLACKWATER_INLINE Real own(ArrayId array, Row row) const { return strip_.load_own(array, row); }

  SLACKWATER_INLINE Node<Real> node(Row row, const Change& change) const {
    const Real gain = strip_.batch.source_spans.extent(0) > 0 ? own(reach::source, row) : Real(0.0);
    return between_pipes(node_of(strip_, row, stage_, change, gain, reach::area(strip_.old_buffer()),
                                 reach::area(strip_.new_buffer()), inverse_ratio_),
                         own(reach::storage_width, row), own(reach::right_pipe, row),
                         own(reach::left_pipe, row + 1), strip_.gravity);
  }

  // All that is stored moves at Q / stored, so the discharge changes by that times T x, and by A v.
  SLACKWATER_INLINE Change change_of(Row row) const {
    const int buffer = buffer_at(stage_, strip_.input);
    const Real velocity =
        own(field::discharge(buffer), row) * inverse(max(own(reach::area(buffer), row), tiny));
    return {velocity * own(reach::storage_width, row), own(reach::inertia, row)};
  }

  const Strip<Real>& strip_;
  Stage stage_;
  double inverse_ratio_;
};

}  // namespace slackwater
