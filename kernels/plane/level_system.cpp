// Poses the equation of level_equation.hpp, and turns its solution into face fluxes.
// The new depth comes from those, so a solve that stops early loses no water.
#include "kernels/plane/halo.hpp"
#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

SLACKWATER_INLINE Condition is_on_rim(const Basin& basin, std::int64_t face, int axis) {
  return is_outside(max(basin.bed().at<Real>(face - basin.stride(axis)), basin.bed().at<Real>(face)));
}

struct PoseFaces {
  static constexpr const char* name = "plane_pose_faces";
  static constexpr std::size_t scratch = scratch_for(0);
  Basin basin;
  // Across a periodic line of one cell, that cell would be its own neighbour.
  bool is_single[2];

  SLACKWATER_INLINE void pose(std::int64_t at, int axis) const {
    const WaveCell<Real> left = basin.wave_cell<Real>(at - basin.stride(axis), 2 * axis + 1);
    const WaveCell<Real> right = basin.wave_cell<Real>(at, 2 * axis);
    const double ratio = basin.ratio;
    const double g = basin.gravity;
    const Field flux = basin.work(work::flux + axis);
    const Field first = basin.work(work::mass + axis);
    const Field conductance = basin.work(work::conductance + axis);
    const Real jump = basin.work(work::jump + axis).at<Real>(at);
    const Real smoothing = 0.5 * (left.smoothing(jump, ratio, g) + right.smoothing(jump, ratio, g));
    Real mass = flux.at<Real>(at) + basin.work(work::face_stiffness + axis).at<Real>(at) * smoothing;
    if (basin.predicting()) first.set(at, mass);
    mass = 0.5 * (first.at<Real>(at) + mass) + 0.5 * (left.gained() + right.gained());
    const Real passing =
        conductance.at<Real>(at) + 0.5 * (left.conductance(ratio, g) + right.conductance(ratio, g));
    const Condition closed = is_on_rim(basin, at, axis);
    flux.set(at, select(closed, 0.0, mass));
    conductance.set(at, select(closed, 0.0, (is_single[axis] ? 0 : ratio) * passing));
  }

  SLACKWATER_INLINE void run(const Tile& tile) const {
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      pose(spot.at, 0);
      pose(spot.at, 1);
    });
  }
};

// A cell with no conductance is no part of the equation, and its rise stays 0.
struct PoseCells {
  static constexpr const char* name = "plane_pose_cells";
  static constexpr std::size_t scratch = scratch_for(0);
  Basin basin;

  SLACKWATER_INLINE void run(const Tile& tile) const {
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      Real conductance = 0.0;
      Real outflow = 0.0;
      for (int axis = 0; axis < 2; ++axis) {
        const std::int64_t next = spot.at + basin.stride(axis);
        const Field k = basin.work(work::conductance + axis);
        const Field flux = basin.work(work::flux + axis);
        conductance = conductance + (k.at<Real>(spot.at) + k.at<Real>(next));
        outflow = outflow + (flux.at<Real>(next) - flux.at<Real>(spot.at));
      }
      const Real depth = basin.before().depth().at<Real>(spot.at);
      Real gain = (depth - basin.present().depth().at<Real>(spot.at)) - basin.ratio * outflow;
      if (basin.sourced()) gain = gain + max(basin.supply<Real>(spot.at).rise(), -depth);
      conductance = select(is_outside(basin.bed().at<Real>(spot.at)), 0.0, conductance);
      const Condition coupled = conductance > 0.0 && tile.owns(spot);
      basin.work(work::storage).set(spot.at, select(coupled, Real(1.0), Real(0.0)));
      basin.work(work::inverse_diagonal).set(spot.at, select(coupled, inverse(1.0 + conductance), 0.0));
      basin.work(work::residual).set(spot.at, select(coupled, gain, 0.0));
    });
  }
};

struct ApplyRise {
  static constexpr const char* name = "plane_apply_rise";
  static constexpr std::size_t scratch = scratch_for(0);
  Basin basin;

  SLACKWATER_INLINE void run(const Tile& tile) const {
    const Field rise = basin.work(work::rise);
    const double inverse_ratio = 1 / basin.ratio;
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      for (int axis = 0; axis < 2; ++axis) {
        const Real jump = select(is_on_rim(basin, spot.at, axis), 0.0,
                                 rise.at<Real>(spot.at) - rise.at<Real>(spot.at - basin.stride(axis)));
        const Field flux = basin.work(work::flux + axis);
        basin.work(work::jump + axis).set(spot.at, jump);
        flux.set(spot.at, flux.at<Real>(spot.at) -
                              inverse_ratio * basin.work(work::conductance + axis).at<Real>(spot.at) * jump);
      }
    });
  }
};

void pose_level_equation(const Tiles& tiles, const Rim& rim, const Basin& basin) {
  const Layout& layout = tiles.layout;
  refresh_halo(layout, basin.work(work::impulse), work::flux - work::impulse);
  launch_tiles(tiles, PoseFaces{basin, {layout.columns == 1, layout.rows == 1}});
  pose_edges(rim, basin);
  refresh_halo(layout, basin.work(work::flux), work::face_stiffness - work::flux);
  launch_tiles(tiles, PoseCells{basin});
}

void apply_rise(const Tiles& tiles, const Rim& rim, const Basin& basin) {
  refresh_halo(tiles.layout, basin.work(work::rise));
  launch_tiles(tiles, ApplyRise{basin});
  apply_rise_at_edges(rim, basin);
  refresh_halo(tiles.layout, basin.work(work::jump), work::conductance - work::jump);
}

}  // namespace slackwater::plane
