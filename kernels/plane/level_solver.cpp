#include "kernels/plane/level_solver.hpp"

#include "kernels/physics/thresholds.hpp"
#include "kernels/plane/measures.hpp"
#include "kernels/plane/rounds.hpp"

namespace slackwater::plane {

SLACKWATER_INLINE void merge(Products& into, const Products& other) {
  for (int i = 0; i < Products::count; ++i) into.of[i] += other.of[i];
}

SLACKWATER_INLINE void merge(Progress& into, const Progress& other) {
  into = {max(into.residual, other.residual), max(into.rise, other.rise)};
}

struct Iteration {
  LevelSystem system;
  int count;

  SLACKWATER_INLINE static int array_of_direction(int count) {
    return count % 2 == 0 ? single::even_direction : single::odd_direction;
  }
  SLACKWATER_INLINE SingleField correction() const { return system.single(single::correction); }
  SLACKWATER_INLINE SingleField last_direction() const {
    return count == 0 ? correction() : system.single(array_of_direction(count - 1));
  }
  SLACKWATER_INLINE SingleField conductance(int axis) const {
    return system.single(single::conductance + axis);
  }
};

// u . A v is the sum of diagonal u v over cells, and of k jump(u) jump(v) over faces.
struct Align : Iteration {
  static constexpr const char* name = "plane_solve_align";
  static constexpr std::size_t scratch_bytes = TileSums<Products::count>::scratch_bytes;
  Products* parts;

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const SingleField z = correction();
    const SingleField p = last_direction();
    TileSums<Products::count> sums;
    swath.each_vector([&](const Spot& spot) SLACKWATER_STAGE {
      const Real own_z = z.at<Real>(spot.at);
      const Real own_p = p.at<Real>(spot.at);
      const Real diagonal = system.diagonal.at<Real>(spot.at);
      Real terms[Products::count] = {own_z * system.residual.at<Real>(spot.at), diagonal * own_z * own_z,
                                     diagonal * own_z * own_p, diagonal * own_p * own_p};
      for (int axis = 0; axis < 2; ++axis) {
        const std::int64_t behind = spot.at - (axis == 0 ? 1 : system.pitch);
        const Real k = conductance(axis).at<Real>(spot.at);
        const Real jump_z = own_z - z.at<Real>(behind);
        const Real jump_p = own_p - p.at<Real>(behind);
        terms[Products::z_A_z] = multiply_add(k * jump_z, jump_z, terms[Products::z_A_z]);
        terms[Products::z_A_p] = multiply_add(k * jump_z, jump_p, terms[Products::z_A_p]);
        terms[Products::p_A_p] = multiply_add(k * jump_p, jump_p, terms[Products::p_A_p]);
      }
      if (SLACKWATER_RARELY(spot.column + lanes > swath.columns)) {
        for (Real& term : terms) term = select(swath.owns(spot), term, 0.0);
      }
      for (int i = 0; i < Products::count; ++i) sums.add(spot, i, terms[i]);
    });
    if (swath.rank() == 0) parts[swath.item] = {};
    sums.add_to(swath, parts[swath.item].of);
  }
};

// The flexible form of the method, which needs no exactly symmetric preconditioner: each direction is made
// conjugate to the last by the products themselves.
struct ChooseStride {
  static constexpr const char* name = "plane_solve_stride";
  const Products* products;
  Stride* stride;
  bool is_first;  // of the cycles. Turning from the first guess would spoil the conjugacy of all later
                  // directions

  SLACKWATER_INLINE void run(int /*slot*/, int /*index*/) const {
    const double own = products->of[Products::z_A_z].value();
    const double mixed = products->of[Products::z_A_p].value();
    const double turn = is_first || mixed == 0 ? 0 : -mixed / products->of[Products::p_A_p].value();
    const double curvature = own + turn * mixed;
    const double alignment = products->of[Products::z_r].value();
    // A correction along the last direction leaves only round-off. A NaN passes on to the length.
    if (curvature <= threshold::least_new_direction * own) {
      *stride = {0, alignment / max(own, tiny)};
    } else {
      *stride = {turn, alignment / curvature};
    }
  }
};

// p = z + turn p, e += length p, and r -= length A p.
struct Descend : Iteration {
  using Held = Sheets<double, 1, 1, 4>;
  static constexpr const char* name = "plane_solve_descend";
  static constexpr std::size_t scratch_bytes = std::max(Held::bytes(1), swath_team * sizeof(Progress));
  const Stride* stride;
  Progress* parts;

  SLACKWATER_INLINE Real applied(const Spot& spot, Field p) const {
    const Real own = p.at<Real>(Held::at(spot));
    const auto through = [&](int axis, std::int64_t face, int east, int north) SLACKWATER_STAGE {
      return conductance(axis).at<Real>(face) * (own - p.at<Real>(Held::at(spot, east, north)));
    };
    return multiply_add(system.diagonal.at<Real>(spot.at), own,
                        (through(0, spot.at, -1, 0) + through(0, spot.at + 1, 1, 0)) +
                            (through(1, spot.at, 0, -1) + through(1, spot.at + system.pitch, 0, 1)));
  }

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const Real turn = stride->turn;
    const double length = stride->length;
    const Field p = Held(swath)[0];
    const Box cells = swath.vectors();
    Real most_residual = abs(length) < infinity ? 0.0 : infinity;
    Real most_rise = 0.0;
    const auto turning = [&](const Spot& spot) SLACKWATER_STAGE {
      const Real turned = turn * last_direction().at<Real>(spot.at) + correction().at<Real>(spot.at);
      p.set(Held::at(spot), in_single_precision(turned));
    };
    const auto descending = [&](const Spot& spot) SLACKWATER_STAGE {
      const Real direction = p.at<Real>(Held::at(spot));
      const Real earlier = count == 0 ? Real(0.0) : system.rise.at<Real>(spot.at);
      Real rise = multiply_add(Real(length), direction, earlier);
      Real residual = multiply_add(Real(-length), applied(spot, p), system.residual.at<Real>(spot.at));
      if (SLACKWATER_RARELY(spot.column + lanes > swath.columns)) {
        rise = select(swath.owns(spot), rise, 0.0);
        residual = select(swath.owns(spot), residual, 0.0);
      }
      system.single(array_of_direction(count)).set(spot.at, direction);
      system.rise.set(spot.at, rise);
      system.residual.set(spot.at, residual);
      system.single(single::residual).set(spot.at, residual);
      most_residual = max(abs(residual), most_residual);
      most_rise = max(abs(rise), most_rise);
    };
    take_rounds(swath, by_vectors(cells.with_ring(1), turning), by_vectors(cells, descending));
    const Progress progress = swath.merged(Progress{greatest_lane(most_residual), greatest_lane(most_rise)});
    if (swath.rank() == 0) parts[swath.item] = progress;
  }
};

LevelSolver::LevelSolver(const Subgrid& grid)
    : multigrid_(grid),
      products_("solver_products", grid.layout().tiles(), grid.peers()),
      progress_("solver_progress", grid.layout().tiles(), grid.peers()),
      stride_("slackwater::solver_stride", 1) {}

double LevelSolver::bytes_needed(const Layout& layout) {
  return Multigrid::bytes_needed(layout) +
         static_cast<double>(layout.tiles()) * (sizeof(Products) + sizeof(Progress));
}

Solution LevelSolver::solve(const Swaths& swaths, const LevelSystem& system, const Goal& goal, Halo& halo) {
  const Region region("slackwater::solve");
  const Level finest{system.single(single::conductance),
                     system.single(single::conductance + 1),
                     system.single(single::inverse_diagonal),
                     system.single(single::residual),
                     system.single(single::correction),
                     {nullptr},
                     {nullptr},
                     system.diagonal};
  int cycles = 0;
  for (int count = 0; cycles < threshold::most_iterations; ++count) {
    // The first guess is the best even rise. That is all of the answer for rain on a lake, and much of it for
    // a tide.
    if (count > 0 || !goal.may_rise_evenly) {
      if (cycles++ == 0) multigrid_.coarsen(swaths, finest, halo, goal.courant);
      multigrid_.cycle();
    }
    const int other = count == 0 ? single::correction : Iteration::array_of_direction(count - 1);
    halo.refresh(system.single(std::min(single::correction, other)), count == 0 ? 1 : 2);
    launch_swaths(swaths, Align{{system, count}, products_.parts()});
    launch_slots(1, 1, false, ChooseStride{products_.on_device(swaths.count), stride_.data(), cycles < 2});
    launch_swaths(swaths, Descend{{system, count}, stride_.data(), progress_.parts()});

    const Progress& progress = progress_.on_host(swaths.count);
    if (!std::isfinite(progress.residual)) break;
    const double enough =
        std::min(goal.tolerance, threshold::residual_of_rise * std::max(progress.rise, goal.earlier_rise));
    if (progress.residual <= std::max(enough, threshold::least_residual))
      return {true, cycles, progress.rise};
  }
  return {false, cycles, 0};
}

}  // namespace slackwater::plane
