// exex-loc, exex-glob, imex-loc and imex-glob: an acoustic step, then transport.
#include "kernels/grid/launch.hpp"
#include "kernels/paper/projection.hpp"
#include "kernels/scan/segment.hpp"
#include "kernels/scan/tree.hpp"
#include "kernels/schemes.hpp"

namespace slackwater {
namespace {

template <bool global>
struct ExplicitStep {
  static constexpr const char* name = "exex";

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    AcousticMarch<Real, global> faces(strip);
    faces.next(-3, load_water(strip, -3));
    AcousticFace<Real> w = faces.next(-2, load_water(strip, -2));
    auto acoustics = [&](int row) {
      Water<Real> held = faces.last_cell().water;
      if (row >= 0 && row < strip.rows) record_maxima(strip, row, held.depth, held.discharge);
      const AcousticFace<Real> e = faces.next(row + 1, load_water(strip, row + 1));
      held.discharge = multiply_add(Real(-strip.ratio), acoustic_force(w, e), held.discharge);
      const MovedCell<Real> cell{held, w.speed, e.speed};
      w = e;
      return cell;
    };
    project<false, global>(strip, acoustics);
  }
};

// The acoustic step for the increments of pressure (x) and velocity (v), which are zero at rest.
template <class Real, bool global, bool sweeping>
class AcousticSystem {
 public:
  SLACKWATER_INLINE explicit AcousticSystem(const Strip<Real>& strip)
      : strip_(strip), faces_(strip), inverse_ratio_(1 / strip.ratio) {
    faces_.next(-1, load_water(strip, -1));
  }

  SLACKWATER_INLINE Link<Real> link(int row) {
    depth_ = faces_.last_cell().water.depth;
    west_ = east_;
    east_ = faces_.next(row, load_water(strip_, row));
    if (sweeping) {
      strip_.store(field::face_speed, row, east_.speed);
      strip_.store(field::moved_velocity, row, faces_.last_cell().velocity);
    }
    return {east_.impedance, east_.admittance, 0.5, 0.5};
  }

  SLACKWATER_INLINE Node<Real> node(int /*row*/, const Link<Real>& w, const Link<Real>& e) const {
    const Real inertia = depth_ * inverse_ratio_;
    const Real inverse_impedance = 2.0 * min(w.admittance, e.admittance);
    return {inertia * inverse_impedance * inverse_impedance, 0.0, inertia, west_.speed - east_.speed,
            -acoustic_force(west_, east_)};
  }

  SLACKWATER_INLINE Closure<Real> closure(int side, Real impedance) const {
    return ghost_closure(strip_.batch.ends[side], side, impedance);
  }
  SLACKWATER_INLINE void solved_face(int row, Real flow) const { add(field::face_speed, row, flow); }
  SLACKWATER_INLINE void solved_cell(int row, const Unknowns<Real>& cell) const {
    add(field::moved_velocity, row, cell.v);
  }

 private:
  SLACKWATER_INLINE void add(int array, int row, Real increment) const {
    strip_.store(array, row, strip_.load_own(array, row) + increment);
  }

  const Strip<Real>& strip_;
  AcousticMarch<Real, global> faces_;
  double inverse_ratio_;
  Real depth_ = 1.0;
  AcousticFace<Real> west_{}, east_{};
};

template <bool global>
struct Reduce {
  static constexpr const char* name = "imex_reduce";

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    reduce_segment(strip, AcousticSystem<Real, global, false>(strip));
  }
};

template <bool global>
struct Sweep {
  static constexpr const char* name = "imex_sweep";

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    sweep_segment(strip, AcousticSystem<Real, global, true>(strip));
  }
};

template <bool global>
struct Transport {
  static constexpr const char* name = "imex_transport";

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    // A step of zero length has no acoustic step to read.
    const bool moving = strip.plan.step > 0;
    Real west_speed = moving ? strip.load(field::face_speed, -2) : Real(0.0);
    auto acoustics = [&](int row) {
      Water<Real> held = load_water(strip, row);
      if (row >= 0 && row < strip.rows) record_maxima(strip, row, held.depth, held.discharge);
      if (moving) held.discharge = held.depth * strip.load(field::moved_velocity, row);
      const MovedCell<Real> cell{held, west_speed,
                                 moving ? strip.load(field::face_speed, row + 1) : Real(0.0)};
      west_speed = cell.east_speed;
      return cell;
    };
    project<true, global>(strip, acoustics);
  }
};

template <bool global>
void step(const Batch& batch) {
  if (!batch.numerics.implicit) return for_each_strip(batch, ExplicitStep<global>{});
  if (batch.implicit_plans > 0) {
    for_each_strip(batch, Reduce<global>{});
    solve_tree(batch);
    for_each_strip(batch, Sweep<global>{});
  }
  for_each_strip(batch, Transport<global>{});
}

}  // namespace

void step_lagrange_projection(const Batch& batch) {
  batch.numerics.global_impedance ? step<true>(batch) : step<false>(batch);
}

}  // namespace slackwater
