#include "kernels/plane/level_solver.hpp"

#include "kernels/physics/thresholds.hpp"
#include "kernels/plane/halo.hpp"

namespace slackwater::plane {

// The totals stay on the device, so an iteration waits for it once. The last two take turns as r . z.
constexpr int outcome = 0, curvature = 1, alignment = 2, totals = 4;

SLACKWATER_INLINE void merge(Progress& into, const Progress& other) {
  into = {into.sum + other.sum, max(into.residual, other.residual), max(into.rise, other.rise)};
}

// Iteration 0 finds the best even rise, which is all of the answer for rain on a lake, and most of it for a
// tide.
struct Iteration {
  static constexpr std::size_t scratch = scratch_for<Progress>(0);
  LevelSystem system;
  Progress* parts;
  const Progress* totals;
  int count;

  SLACKWATER_INLINE double alignment_at(int iteration) const { return totals[alignment + iteration % 2].sum; }
  // z, the preconditioned residual.
  SLACKWATER_INLINE Field guess() const {
    return count == 0 ? system.level.storage : system.level.correction;
  }
  SLACKWATER_INLINE void submit(const Tile& tile, Progress part) const {
    if (tile.gather(part)) parts[tile.item] = part;
  }
};

// r . z
struct Align : Iteration {
  static constexpr const char* name = "plane_solve_align";

  SLACKWATER_INLINE void run(const Tile& tile) const {
    const Level& level = system.level;
    Real sum = 0.0;
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      sum = multiply_add(level.right_side.at<Real>(spot.at), guess().at<Real>(spot.at), sum);
    });
    submit(tile, {sum_of_lanes(sum)});
  }
};

// p = z + (r . z) / (the last r . z) p
struct Turn : Iteration {
  static constexpr const char* name = "plane_solve_turn";

  SLACKWATER_INLINE void run(const Tile& tile) const {
    const double kept = count < 2 ? 0 : alignment_at(count) / alignment_at(count - 1);
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      const Real earlier = count < 2 ? Real(0.0) : system.direction.at<Real>(spot.at);
      system.direction.set(spot.at, multiply_add(Real(kept), earlier, guess().at<Real>(spot.at)));
    });
  }
};

// A p, which takes the place of z; and p . A p.
struct Apply : Iteration {
  static constexpr const char* name = "plane_solve_apply";

  SLACKWATER_INLINE void run(const Tile& tile) const {
    const Level& level = system.level;
    Real sum = 0.0;
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      const Real image =
          select(level.storage.at<Real>(spot.at) > 0.0, level.applied<Real>(system.direction, spot.at), 0.0);
      level.correction.set(spot.at, image);
      sum = multiply_add(image, system.direction.at<Real>(spot.at), sum);
    });
    submit(tile, {sum_of_lanes(sum)});
  }
};

// e += a p and r -= a A p, with a = (r . z) / (p . A p). The sum of the residual shows any NaN.
struct Descend : Iteration {
  static constexpr const char* name = "plane_solve_descend";

  SLACKWATER_INLINE void run(const Tile& tile) const {
    const Level& level = system.level;
    const double length = totals[curvature].sum == 0 ? 0 : alignment_at(count) / totals[curvature].sum;
    Real sum = 0.0;
    Real most_residual = 0.0;
    Real most_rise = 0.0;
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      const Real earlier = count == 0 ? Real(0.0) : system.rise.at<Real>(spot.at);
      const Real rise = multiply_add(Real(length), system.direction.at<Real>(spot.at), earlier);
      const Real residual =
          multiply_add(Real(-length), level.correction.at<Real>(spot.at), level.right_side.at<Real>(spot.at));
      system.rise.set(spot.at, rise);
      level.right_side.set(spot.at, residual);
      sum = sum + residual;
      most_residual = max(most_residual, abs(residual));
      most_rise = max(most_rise, level.storage.at<Real>(spot.at) * abs(rise));
    });
    submit(tile, {sum_of_lanes(sum), greatest_lane(most_residual), greatest_lane(most_rise)});
  }
};

LevelSolver::LevelSolver(const Layout& layout)
    : multigrid_(layout),
      parts_(uninitialised<Progress>("solver_parts", layout.tiles())),
      totals_("solver_totals", totals) {}

double LevelSolver::bytes_needed(const Layout& layout) {
  return Multigrid::bytes_needed(layout) + static_cast<double>(layout.tiles()) * sizeof(Progress);
}

void LevelSolver::total(const Tiles& tiles, int into) const {
  fold<Progress>(parts_, Span<Progress>(totals_.device().data() + into, 1), 1, tiles.count,
                 SLACKWATER_GPU != 0, false);
}

Solution LevelSolver::solve(const Tiles& tiles, const LevelSystem& system, double courant, double tolerance,
                            double earlier_rise) {
  const Region region("slackwater::solve");
  Iteration iteration{system, parts_.data(), totals_.device().data(), 0};
  for (; iteration.count <= threshold::most_iterations; ++iteration.count) {
    if (iteration.count == 1) multigrid_.coarsen(tiles, system.level, courant);
    if (iteration.count > 0) multigrid_.cycle();
    launch_tiles(tiles, Align{iteration});
    total(tiles, alignment + iteration.count % 2);
    launch_tiles(tiles, Turn{iteration});
    refresh_halo(tiles.layout, system.direction);
    launch_tiles(tiles, Apply{iteration});
    total(tiles, curvature);
    launch_tiles(tiles, Descend{iteration});
    total(tiles, outcome);
    totals_.download(1);
    wait_for_device();

    const Progress& progress = totals_[outcome];
    if (!std::isfinite(progress.sum)) break;
    const double enough =
        std::min(tolerance, threshold::residual_of_rise * std::max(progress.rise, earlier_rise));
    if (progress.residual <= std::max(enough, threshold::least_residual))
      return {true, iteration.count, progress.rise};
  }
  return {false, iteration.count, 0};
}

}  // namespace slackwater::plane
