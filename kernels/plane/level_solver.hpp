// Conjugate gradients for the rise of the level, with one V-cycle of the multigrid as the preconditioner.
//
// Sums are folded in an order that the tiles fix, so a solve is the same on any number of threads.
#pragma once

#include "kernels/base/mirrored.hpp"
#include "kernels/plane/multigrid.hpp"

namespace slackwater::plane {

// A sum, and the greatest sizes of the residual and of the solution.
struct Progress {
  double sum = 0, residual = 0, rise = 0;
};

struct LevelSystem {
  Level level;  // its right side becomes the residual
  Field direction, rise;
};

struct Solution {
  bool converged;
  int iterations;
  double rise;  // the greatest
};

class LevelSolver {
 public:
  explicit LevelSolver(const Layout& layout);
  static double bytes_needed(const Layout& layout);

  // Until the residual is within `tolerance`, and small beside the greater of its own rise and
  // `earlier_rise`.
  Solution solve(const Tiles& tiles, const LevelSystem& system, double courant, double tolerance,
                 double earlier_rise);

 private:
  void total(const Tiles& tiles, int into) const;

  Multigrid multigrid_;
  Kokkos::View<Progress*> parts_;
  Mirrored<Progress> totals_;
};

}  // namespace slackwater::plane
