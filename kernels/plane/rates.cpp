#include "kernels/plane/rates.hpp"

#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

// A cell's two momentum equations, which share one friction.
class Momentum {
 public:
  // Pairs of sheets.
  static constexpr int loss = 0, rise = 2, arrays = 4;
  using Held = Sheets<double, 0, 0, 1>;

  SLACKWATER_INLINE Momentum(const Basin& basin, const Held& sheets) : basin_(basin), sheets_(sheets) {}

  SLACKWATER_INLINE void take(int axis, const Spot& spot, const AxialForces& forces) const {
    const std::int64_t at = Held::at(spot);
    const auto add = [&](int component, Real part) SLACKWATER_STAGE {
      sheets_[loss + component].set(at, axis == 0 ? part : sheets_[loss + component].at<Real>(at) + part);
    };
    add(axis, forces.loss);
    add(1 - axis, forces.loss_across);
    sheets_[rise + axis].set(at, forces.rise);
  }

  SLACKWATER_INLINE void store(const Spot& spot) const {
    const std::int64_t at = spot.at;
    const Real depth = basin_.present().depth().at<Real>(at);
    MomentumRow<Real> rows[2];
    Real discharge[2];
    Real start[2];
    for (int axis = 0; axis < 2; ++axis) {
      rows[axis] = MomentumRow<Real>::frictionless(sheets_[loss + axis].at<Real>(Held::at(spot)),
                                                   sheets_[rise + axis].at<Real>(Held::at(spot)),
                                                   basin_.ratio, basin_.gravity);
      discharge[axis] = basin_.present().discharge(axis).at<Real>(at);
      start[axis] = basin_.before().discharge(axis).at<Real>(at);
    }
    Real stiffness = 0.0;
    Real weight = 0.5;
    Real scale = 1.0;
    if (basin_.drag != Drag::none) {
      const Real drag = basin_.step * resistance(basin_.drag, basin_.roughness.at<Real>(at), depth);
      const Real size = magnitude(discharge[0], discharge[1]);
      stiffness =
          friction_stiffness(drag, size, magnitude(start[0] + rows[0].impulse, start[1] + rows[1].impulse));
      if (!basin_.predicting())
        weight = predictor_weight(max(stiffness, basin_.work(work::friction).at<Real>(at)));
      if (basin_.keeps_stiffness()) {
        basin_.stiffness().set(at, stiffness);
      } else {
        scale = inverse(1.0 + stiffness);
      }
      for (int axis = 0; axis < 2; ++axis) {
        rows[axis] = braked(rows[axis], basin_.drag, drag, {depth, discharge[axis]}, size, stiffness);
        basin_.coupling(axis).set(at, scale * rows[axis].coupling);
      }
    }
    for (int axis = 0; axis < 2; ++axis) {
      const Field impulse = basin_.work(work::impulse + axis);
      impulse.set(at, basin_.predicting()
                          ? rows[axis].impulse
                          : scale * corrector_impulse(impulse.at<Real>(at), rows[axis].impulse, weight,
                                                      discharge[axis] - start[axis]));
    }
    if (basin_.implicit)
      basin_.work(work::mobility).set(at, inverse((1.0 + stiffness) * max(depth, dry_depth)));
  }

 private:
  const Basin& basin_;
  Held sheets_;
};

template <bool implicit>
struct Rates {
  using AlongX = AxialRates<0, implicit>;
  using AlongY = AxialRates<1, implicit>;
  // A GPU has finished with one axis when it starts on the other.
  static constexpr std::size_t cells_offset = Momentum::Held::bytes(Momentum::arrays);
  static constexpr std::size_t x_offset = cells_offset + CellSheets::scratch_bytes;
  static constexpr std::size_t y_offset = x_offset + (SLACKWATER_GPU ? 0 : AlongX::scratch_bytes);
  static constexpr std::size_t scratch_bytes = y_offset + AlongY::scratch_bytes;
  static_assert(AlongY::scratch_bytes >= AlongX::scratch_bytes);
  static constexpr const char* name = "plane_rates";
  Basin basin;

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const Momentum momentum(basin, Momentum::Held(swath));
    const CellSheets both(basin, CellSheets::Held(swath, cells_offset));
    const AlongX x(basin, both, typename AlongX::Held(swath, x_offset));
    const AlongY y(basin, both, typename AlongY::Held(swath, y_offset));
    const Box cells = swath.vectors();
    const auto profiles = [&](const auto& line, int axis) SLACKWATER_STAGE {
      return by_vectors(cells.widened(axis, 1, 1), [&](const Spot& spot) SLACKWATER_STAGE { line.reconstruct(spot); });
    };
    const auto faces = [&](const auto& line, int axis) SLACKWATER_STAGE {
      return by_halves<PosedFace>(
          cells.widened(axis, 0, 1), [&](const Spot& spot, PosedFace& face) SLACKWATER_STAGE { line.pose_face(spot, face); },
          [&](const Spot& spot, const PosedFace& face) SLACKWATER_STAGE { line.solve_face(spot, face); });
    };
    const auto forces = [&](const auto& line, int axis) SLACKWATER_STAGE {
      return by_vectors(cells, [&, axis](const Spot& spot) SLACKWATER_STAGE { momentum.take(axis, spot, line.find_forces(spot)); });
    };
    take_rounds(swath, by_vectors(cells.with_ring(2), [&](const Spot& spot) SLACKWATER_STAGE { both.fill(spot); }),
                profiles(x, 0), faces(x, 0), forces(x, 0), profiles(y, 1), faces(y, 1), forces(y, 1),
                by_vectors(cells, [&](const Spot& spot) SLACKWATER_STAGE { momentum.store(spot); }));
  }
};

void evaluate_rates(const Swaths& swaths, const Basin& basin) {
  if (basin.implicit) return launch_swaths(swaths, Rates<true>{basin});
  launch_swaths(swaths, Rates<false>{basin});
}

}  // namespace slackwater::plane
