// Poses the equation of level_equation.hpp, and turns its solution into face fluxes.
// The new depth comes from those, so a solve that stops early loses no water.
#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

SLACKWATER_INLINE Condition is_on_rim(const Basin& basin, std::int64_t face, int axis) {
  return basin.lies_outside<Real>(face - basin.stride(axis)) || basin.lies_outside<Real>(face);
}

// The scheme is second order for any J, so it takes the conductance as single precision rounds it.
struct PoseFaces {
  static constexpr const char* name = "plane_pose_faces";
  static constexpr std::size_t scratch_bytes = 0;
  Basin basin;
  bool is_own_neighbour[2];

  SLACKWATER_INLINE void pose(std::int64_t at, int axis) const {
    const WaveCell<Real> left = basin.wave_cell<Real>(at - basin.stride(axis), 2 * axis + 1);
    const WaveCell<Real> right = basin.wave_cell<Real>(at, 2 * axis);
    const double ratio = basin.ratio;
    const double g = basin.gravity;
    const Field flux = basin.work(work::flux + axis);
    const Field first = basin.work(work::mass + axis);
    const SingleField conductance = basin.single(single::conductance + axis);
    const Real jump = basin.work(work::jump + axis).at<Real>(at);
    const Real smoothing = 0.5 * (left.smoothing(jump, ratio, g) + right.smoothing(jump, ratio, g));
    Real mass = flux.at<Real>(at) + basin.single(single::face_stiffness + axis).at<Real>(at) * smoothing;
    if (basin.predicting()) first.set(at, mass);
    mass = 0.5 * (first.at<Real>(at) + mass) + 0.5 * (left.gained() + right.gained());
    const Real passing =
        conductance.at<Real>(at) + 0.5 * (left.conductance(ratio, g) + right.conductance(ratio, g));
    const Condition closed = is_on_rim(basin, at, axis);
    flux.set(at, select(closed, 0.0, mass));
    conductance.set(at, select(closed, 0.0, (is_own_neighbour[axis] ? 0 : ratio) * passing));
  }

  SLACKWATER_INLINE void run(const Swath& swath) const {
    swath.each_vector([&](const Spot& spot) SLACKWATER_STAGE {
      pose(spot.at, 0);
      pose(spot.at, 1);
    });
  }
};

// A cell with no conductance is no part of the equation, and its rise stays 0.
struct PoseCells {
  static constexpr const char* name = "plane_pose_cells";
  static constexpr std::size_t scratch_bytes = 0;
  Basin basin;

  // The conductance of the cell's edges.
  SLACKWATER_INLINE Real leak_at(std::int64_t at) const {
    Real leak = 0.0;
    const Condition on_rim = basin.lies_outside<Real>(at - 1) || basin.lies_outside<Real>(at + 1) ||
                             basin.lies_outside<Real>(at - basin.pitch) ||
                             basin.lies_outside<Real>(at + basin.pitch);
    if (!SLACKWATER_RARELY(any(on_rim))) return leak;
    basin.edges.each_of(at, lanes, [&](int edge, int i) SLACKWATER_STAGE {
      set_lane(leak, i, lane(leak, i) + basin.ratio * basin.edge_fluxes[edge].response.conductance);
    });
    return leak;
  }

  SLACKWATER_INLINE void run(const Swath& swath) const {
    swath.each_vector([&](const Spot& spot) SLACKWATER_STAGE {
      const Real leak = basin.edges.count > 0 ? leak_at(spot.at) : 0.0;
      Real conductance = leak;
      Real outflow = 0.0;
      for (int axis = 0; axis < 2; ++axis) {
        const std::int64_t next = spot.at + basin.stride(axis);
        const SingleField k = basin.single(single::conductance + axis);
        const Field flux = basin.work(work::flux + axis);
        conductance = conductance + (k.at<Real>(spot.at) + k.at<Real>(next));
        outflow = outflow + (flux.at<Real>(next) - flux.at<Real>(spot.at));
      }
      const Real depth = basin.before().depth().at<Real>(spot.at);
      Real gain = (depth - basin.present().depth().at<Real>(spot.at)) - basin.ratio * outflow;
      if (basin.sourced()) gain = gain + max(basin.supply<Real>(spot.at).rise(), -depth);
      const Condition coupled = conductance > 0.0 && swath.owns(spot);
      basin.work(work::diagonal).set(spot.at, select(coupled, 1.0 + leak, 0.0));
      basin.work(work::residual).set(spot.at, select(coupled, gain, 0.0));
      basin.single(single::residual).set(spot.at, select(coupled, gain, 0.0));
      basin.single(single::inverse_diagonal).set(spot.at, select(coupled, inverse(1.0 + conductance), 0.0));
      basin.single(single::correction).set(spot.at, select(coupled, Real(1.0), Real(0.0)));
    });
  }
};

struct ApplyRise {
  static constexpr const char* name = "plane_apply_rise";
  static constexpr std::size_t scratch_bytes = 0;
  Basin basin;

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const Field rise = basin.work(work::rise);
    const double inverse_ratio = 1 / basin.ratio;
    swath.each_vector([&](const Spot& spot) SLACKWATER_STAGE {
      for (int axis = 0; axis < 2; ++axis) {
        const Real jump = select(is_on_rim(basin, spot.at, axis), 0.0,
                                 rise.at<Real>(spot.at) - rise.at<Real>(spot.at - basin.stride(axis)));
        const Real conductance = basin.single(single::conductance + axis).at<Real>(spot.at);
        const Field flux = basin.work(work::flux + axis);
        basin.work(work::jump + axis).set(spot.at, jump);
        flux.set(spot.at, flux.at<Real>(spot.at) - inverse_ratio * conductance * jump);
      }
    });
  }
};

void pose_level_equation(const Swaths& swaths, const Rim& rim, const Basin& basin, Halo& halo) {
  halo.refresh(basin.work(work::impulse), 2);
  halo.refresh(basin.work(work::mobility), work::flux - work::mobility);  // and the weights and jumps
  launch_swaths(swaths, PoseFaces{basin, {halo.is_own_neighbour(0), halo.is_own_neighbour(1)}});
  pose_edges(rim, basin);
  halo.refresh(basin.work(work::flux), 2);
  halo.refresh(basin.single(single::conductance), 2);
  launch_swaths(swaths, PoseCells{basin});
}

void apply_rise(const Swaths& swaths, const Rim& rim, const Basin& basin, Halo& halo) {
  halo.refresh(basin.work(work::rise));
  launch_swaths(swaths, ApplyRise{basin});
  apply_rise_at_edges(rim, basin);
  halo.refresh(basin.work(work::jump), work::rise - work::jump);  // and the fluxes
}

}  // namespace slackwater::plane
