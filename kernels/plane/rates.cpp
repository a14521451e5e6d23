#include "kernels/plane/rates.hpp"

#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

// Turns the forces of both axes into the cell's two momentum equations, which share one friction.
SLACKWATER_INLINE void store_momentum(const Basin& basin, const Tile& tile, const Spot& spot) {
  const Real depth = basin.present().depth().at<Real>(spot.at);
  MomentumRow<Real> rows[2];
  Real discharge[2];
  Real start[2];
  for (int axis = 0; axis < 2; ++axis) {
    rows[axis] = MomentumRow<Real>::frictionless(tile.scratch(held::loss + axis).at<Real>(spot.local),
                                                 tile.scratch(held::rise + axis).at<Real>(spot.local),
                                                 basin.ratio, basin.gravity);
    discharge[axis] = basin.present().discharge(axis).at<Real>(spot.at);
    start[axis] = basin.before().discharge(axis).at<Real>(spot.at);
  }
  Real stiffness = 0.0;
  Real weight = 0.5;
  if (basin.drag != Drag::none) {
    const Real drag = basin.step * resistance(basin.drag, basin.field(field::drag).at<Real>(spot.at), depth);
    const Real size = magnitude(discharge[0], discharge[1]);
    stiffness =
        friction_stiffness(drag, size, magnitude(start[0] + rows[0].impulse, start[1] + rows[1].impulse));
    if (!basin.predicting())
      weight = predictor_weight(max(stiffness, basin.work(work::stiffness).at<Real>(spot.at)));
    basin.work(work::stiffness).set(spot.at, stiffness);
    for (int axis = 0; axis < 2; ++axis) {
      rows[axis] = braked(rows[axis], basin.drag, drag, {depth, discharge[axis]}, size, stiffness);
      basin.work(work::coupling + axis).set(spot.at, rows[axis].coupling);
    }
  }
  for (int axis = 0; axis < 2; ++axis) {
    const Field impulse = basin.work(work::impulse + axis);
    impulse.set(spot.at, basin.predicting() ? rows[axis].impulse
                                            : corrector_impulse(impulse.at<Real>(spot.at), rows[axis].impulse,
                                                                weight, discharge[axis] - start[axis]));
  }
  if (basin.implicit)
    basin.work(work::mobility).set(spot.at, inverse((1.0 + stiffness) * max(depth, dry_depth)));
}

struct Rates {
  static constexpr const char* name = "plane_rates";
  static constexpr std::size_t scratch = scratch_for(held::count);
  Basin basin;

  SLACKWATER_INLINE void run(const Tile& tile) const {
    SLACKWATER_ROLLED
    for (int axis = 0; axis < 2; ++axis) {
      const AxialRates line(basin, tile, axis);
      tile.each(tile.cells().widened(axis, 1, 1),
                [&](const Spot& spot) SLACKWATER_STAGE { line.reconstruct(spot); });
      tile.barrier();
      tile.each(tile.cells().widened(axis, 0, 1),
                [&](const Spot& spot) SLACKWATER_STAGE { line.solve_face(spot); });
      tile.barrier();
      tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE { line.add_forces(spot); });
      tile.barrier();
    }
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE { store_momentum(basin, tile, spot); });
  }
};

void evaluate_rates(const Tiles& tiles, const Basin& basin) { launch_tiles(tiles, Rates{basin}); }

}  // namespace slackwater::plane
