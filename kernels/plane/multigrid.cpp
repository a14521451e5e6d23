#include "kernels/plane/multigrid.hpp"

#include "kernels/physics/thresholds.hpp"
#include "kernels/plane/halo.hpp"

namespace slackwater::plane {

constexpr int arrays_of_level = 6;
constexpr int red = 0, black = 1;

// Over the coarse level's tiles.
struct Coarsen {
  static constexpr const char* name = "plane_coarsen";
  static constexpr std::size_t scratch = scratch_for(0);
  Layout fine_layout;
  Level fine, coarse;

  // The coarse face before block `along`. Summed faces would be twice too stiff for a block twice as wide.
  SLACKWATER_INLINE double face(int axis, int along, int across) const {
    const int extent = fine_layout.extent(axis);
    if (extent <= 2 && fine_layout.wraps(axis)) return 0;  // the block would be its own neighbour
    const int line = 2 * along < extent ? 2 * along : extent;
    const std::int64_t at = axis == 0 ? fine_layout.at(line, 2 * across) : fine_layout.at(2 * across, line);
    const Field k = axis == 0 ? fine.conductance_x : fine.conductance_y;
    return 0.5 *
           (k[at] + (2 * across + 1 < fine_layout.extent(1 - axis) ? k[at + fine_layout.step(1 - axis)] : 0));
  }

  SLACKWATER_INLINE void run(const Tile& tile) const {
    tile.each_place({0, 0, tile.columns, tile.rows}, [&](int x, int y) SLACKWATER_STAGE {
      const int column = tile.column + x;
      const int row = tile.row + y;
      const std::int64_t at = tile.spot(x, y).at;
      const std::int64_t block = fine_layout.at(2 * column, 2 * row);
      const double storage = (fine.storage[block] + fine.storage[block + 1]) +
                             (fine.storage[block + fine.pitch] + fine.storage[block + fine.pitch + 1]);
      const double k[4] = {face(0, column, row), face(0, column + 1, row), face(1, row, column),
                           face(1, row + 1, column)};
      coarse.storage[at] = storage;
      coarse.inverse_diagonal[at] = storage > 0 ? 1 / (storage + (k[0] + k[1]) + (k[2] + k[3])) : 0;
      coarse.right_side[at] = 0;
      coarse.conductance_x[at] = k[0];
      coarse.conductance_y[at] = k[2];
      if (2 * column + 2 >= fine_layout.columns) coarse.conductance_x[at + 1] = k[1];
      if (2 * row + 2 >= fine_layout.rows) coarse.conductance_y[at + coarse.pitch] = k[3];
    });
  }
};

// The red cells' relaxation from e = 0.
struct StartCycle {
  static constexpr const char* name = "plane_smooth_first";
  static constexpr std::size_t scratch = scratch_for(0);
  Level level;

  SLACKWATER_INLINE void run(const Tile& tile) const {
    Real is_odd = 0.0;
    for (int i = 1; i < lanes; i += 2) set_lane(is_odd, i, 1);
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      const Real is_red = (spot.column + spot.row) % 2 == red ? 1.0 - is_odd : is_odd;
      level.correction.set(
          spot.at, is_red * level.right_side.at<Real>(spot.at) * level.inverse_diagonal.at<Real>(spot.at));
    });
  }
};

// Gauss-Seidel on one colour. Across an odd periodic side like colours meet, and see each other's old values.
struct Smooth {
  static constexpr const char* name = "plane_smooth";
  static constexpr std::size_t scratch = scratch_for(0);
  Level level;
  int colour;

  SLACKWATER_INLINE void run(const Tile& tile) const {
    const Field e = level.correction;
    const int pitch = level.pitch;
    tile.each_place({0, 0, (tile.columns + 1) / 2, tile.rows}, [&](int pair, int y) SLACKWATER_STAGE {
      const std::int64_t at = tile.spot(2 * pair + ((y + colour) & 1), y).at;
      e[at] = level.inverse_diagonal[at] *
              (level.right_side[at] +
               ((level.conductance_x[at] * e[at - 1] + level.conductance_x[at + 1] * e[at + 1]) +
                (level.conductance_y[at] * e[at - pitch] + level.conductance_y[at + pitch] * e[at + pitch])));
    });
  }
};

// These two are over the fine level's tiles. Black cells count only where like colours meet: elsewhere they
// have no residual after their relaxation, and the next one does not read them.
struct Transfer {
  static constexpr std::size_t scratch = scratch_for(0);
  Level fine;
  Layout coarse_layout;
  Field coarse_values;
  bool with_black;

  template <class Body>
  SLACKWATER_INLINE void each_block(const Tile& tile, const Body& body) const {
    tile.each_place({0, 0, (tile.columns + 1) / 2, (tile.rows + 1) / 2}, [&](int x, int y) SLACKWATER_STAGE {
      body(tile.spot(2 * x, 2 * y).at,
           coarse_values[coarse_layout.at(tile.column / 2 + x, tile.row / 2 + y)]);
    });
  }
};

struct Restrict : Transfer {
  static constexpr const char* name = "plane_restrict";

  SLACKWATER_INLINE double residual(std::int64_t at) const {
    return fine.storage[at] > 0 ? fine.right_side[at] - fine.applied<double>(fine.correction, at) : 0;
  }
  SLACKWATER_INLINE void run(const Tile& tile) const {
    each_block(tile, [&](std::int64_t at, double& coarse) SLACKWATER_STAGE {
      coarse = residual(at) + residual(at + fine.pitch + 1) +
               (with_black ? residual(at + 1) + residual(at + fine.pitch) : 0);
    });
  }
};

struct Prolong : Transfer {
  static constexpr const char* name = "plane_prolong";

  SLACKWATER_INLINE void add(std::int64_t at, double coarse) const {
    fine.correction[at] += fine.storage[at] > 0 ? coarse : 0;
  }
  SLACKWATER_INLINE void run(const Tile& tile) const {
    each_block(tile, [&](std::int64_t at, double coarse) SLACKWATER_STAGE {
      add(at, coarse);
      add(at + fine.pitch + 1, coarse);
      if (!with_black) return;
      add(at + 1, coarse);
      add(at + fine.pitch, coarse);
    });
  }
};

namespace {

std::vector<Layout> coarse_layouts(Layout layout) {
  std::vector<Layout> layouts;
  while (layout.columns > 1 || layout.rows > 1) layouts.push_back(layout = layout.coarser());
  return layouts;
}

std::int64_t doubles_needed(const Layout& finest) {
  std::int64_t doubles = 0;
  for (const Layout& layout : coarse_layouts(finest)) doubles += arrays_of_level * layout.size;
  return doubles;
}

bool has_odd_seam(const Layout& layout) {
  return (layout.periodic[0] && layout.columns % 2 == 1) || (layout.periodic[1] && layout.rows % 2 == 1);
}

}  // namespace

Multigrid::Multigrid(const Layout& finest)
    : coarse_arrays_("slackwater::multigrid", doubles_needed(finest)), strata_(1) {
  double* next = coarse_arrays_.data();
  for (const Layout& layout : coarse_layouts(finest)) {
    const auto array = [&](int i) { return Field{next + i * layout.size}; };
    strata_.push_back({{layout, nullptr, layout.tiles()},
                       {layout.pitch, array(0), array(1), array(2), array(3), array(4), array(5)}});
    next += arrays_of_level * layout.size;
  }
}

double Multigrid::bytes_needed(const Layout& finest) {
  return static_cast<double>(doubles_needed(finest)) * sizeof(double);
}

void Multigrid::coarsen(const Tiles& tiles, const Level& finest, double courant) {
  strata_[0] = {tiles, finest};
  for (used_ = 1; used_ < strata_.size() && courant > threshold::smoothed_courant; ++used_, courant /= 2) {
    const Stratum& fine = strata_[used_ - 1];
    Stratum& coarse = strata_[used_];
    coarse.tiles.threaded = tiles.threaded;
    launch_tiles(coarse.tiles, Coarsen{fine.tiles.layout, fine.level, coarse.level});
  }
}

void Multigrid::cycle() const {
  const auto run = [](const Stratum& on, const auto& kernel) {
    launch_tiles(on.tiles, kernel);
    refresh_halo(on.tiles.layout, on.level.correction);
  };
  const auto transfer = [&](std::size_t fine, Field coarse_values) {
    return Transfer{strata_[fine].level, strata_[fine + 1].tiles.layout, coarse_values,
                    has_odd_seam(strata_[fine].tiles.layout)};
  };
  for (std::size_t i = 0; i < used_; ++i) {
    const Stratum& stratum = strata_[i];
    run(stratum, StartCycle{stratum.level});
    run(stratum, Smooth{stratum.level, black});
    if (i + 1 < used_) launch_tiles(stratum.tiles, Restrict{transfer(i, strata_[i + 1].level.right_side)});
  }
  for (std::size_t i = used_; i-- > 0;) {
    const Stratum& stratum = strata_[i];
    if (i + 1 < used_) run(stratum, Prolong{transfer(i, strata_[i + 1].level.correction)});
    run(stratum, Smooth{stratum.level, black});
    run(stratum, Smooth{stratum.level, red});
  }
}

}  // namespace slackwater::plane
