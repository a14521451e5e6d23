// Conjugate gradients for the rise of the level, with one V-cycle of the multigrid as the preconditioner.
//
// The directions have single precision. The rise and the residual follow each one exactly, in double
// precision, so the answer is as good as its residual. A solve has the same bits on any ranks and threads.
#pragma once

#include "kernels/base/orderless_sum.hpp"
#include "kernels/plane/arrays.hpp"
#include "kernels/plane/multigrid.hpp"
#include "kernels/plane/total.hpp"

namespace slackwater::plane {

// diagonal e + sum over faces of k (e - e beside) = residual, for the rise e.
struct LevelSystem {
  // As in arrays.hpp, with a copy of the residual. The conductances have their halo, and the correction is 1
  // in each cell of the equation.
  float* singles;
  std::int64_t size;
  int pitch;
  Field diagonal, residual, rise;

  SLACKWATER_INLINE SingleField single(int array) const { return {singles + array * size}; }
};

// A solve ends once its residual is within `tolerance`, and small beside its own rise or the `earlier_rise`.
struct Goal {
  double courant;  // of the deepest water
  double tolerance, earlier_rise;
  bool may_rise_evenly;  // not in a closed basin without sources
};

struct Solution {
  bool converged;
  int iterations;
  double rise;  // the greatest
};

// Of the residual r, the preconditioned residual z, and the last direction p.
struct Products {
  enum : int { z_r, z_A_z, z_A_p, p_A_p, count };
  OrderlessSum of[count];
};

// The next direction is z + turn p, and the rise moves along it by `length`.
struct Stride {
  double turn, length;
};

// The greatest sizes.
struct Progress {
  double residual = 0, rise = 0;
};

class LevelSolver {
 public:
  explicit LevelSolver(const Subgrid& grid);
  static double bytes_needed(const Layout& layout);

  // The tiles of the solves to come.
  void cover(const TileList& tiles) { multigrid_.cover(tiles); }
  Solution solve(const Swaths& swaths, const LevelSystem& system, const Goal& goal, Halo& halo);

 private:
  Multigrid multigrid_;
  Total<Products> products_;
  Total<Progress> progress_;
  Kokkos::View<Stride*> stride_;
};

}  // namespace slackwater::plane
