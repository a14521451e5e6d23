#include "kernels/plane/rates.hpp"

#include "kernels/plane/momentum.hpp"
#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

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
      return by_vectors(cells.widened(axis, 1, 1),
                        [&](const Spot& spot) SLACKWATER_STAGE { line.reconstruct(spot); });
    };
    const auto faces = [&](const auto& line, int axis) SLACKWATER_STAGE {
      return by_halves<PosedFace>(
          cells.widened(axis, 0, 1),
          [&](const Spot& spot, PosedFace& face) SLACKWATER_STAGE { line.pose_face(spot, face); },
          [&](const Spot& spot, const PosedFace& face) SLACKWATER_STAGE { line.solve_face(spot, face); });
    };
    const auto forces = [&](const auto& line, int axis) SLACKWATER_STAGE {
      return by_vectors(cells, [&, axis](const Spot& spot)
                                   SLACKWATER_STAGE { momentum.take(axis, spot, line.find_forces(spot)); });
    };
    take_rounds(swath,
                by_vectors(cells.with_ring(2), [&](const Spot& spot) SLACKWATER_STAGE { both.fill(spot); }),
                profiles(x, 0), faces(x, 0), forces(x, 0), profiles(y, 1), faces(y, 1), forces(y, 1),
                by_halves<Friction>(
                    cells,
                    [&](const Spot& spot, Friction& friction)
                        SLACKWATER_STAGE { momentum.find_drag(spot, friction); },
                    [&](const Spot& spot, const Friction& friction)
                        SLACKWATER_STAGE { momentum.store(spot, friction); }));
  }
};

void evaluate_rates(const Swaths& swaths, const Basin& basin) {
  if (basin.implicit) return launch_swaths(swaths, Rates<true>{basin});
  launch_swaths(swaths, Rates<false>{basin});
}

}  // namespace slackwater::plane
