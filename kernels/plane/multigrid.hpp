// One V-cycle for  storage e + sum over faces of k (e - e beside) = r,  as a symmetric preconditioner.
//
// A coarse cell is a block of 2 x 2. Its faces are the halved sums of the fine ones, so dry land and
// breakwaters block every level. No matrix is stored.
#pragma once

#include <vector>

#include "kernels/plane/tile.hpp"

namespace slackwater::plane {

// One level. A cell that is no part of the equation has 0 in all its arrays, and beyond the rim e is 0.
struct Level {
  int pitch;
  Field conductance_x, conductance_y;
  Field storage, inverse_diagonal;
  Field right_side, correction;

  template <class Number>
  SLACKWATER_INLINE Number applied(const Field& e, std::int64_t at) const {
    const Number own = e.at<Number>(at);
    return storage.at<Number>(at) * own +
           ((conductance_x.at<Number>(at) * (own - e.at<Number>(at - 1)) +
             conductance_x.at<Number>(at + 1) * (own - e.at<Number>(at + 1))) +
            (conductance_y.at<Number>(at) * (own - e.at<Number>(at - pitch)) +
             conductance_y.at<Number>(at + pitch) * (own - e.at<Number>(at + pitch))));
  }
};

class Multigrid {
 public:
  explicit Multigrid(const Layout& finest);
  static double bytes_needed(const Layout& finest);

  // Builds the coarse levels that a step of this Courant number needs.
  void coarsen(const Tiles& tiles, const Level& finest, double courant);
  // From the finest level's right side to its correction.
  void cycle() const;

 private:
  struct Stratum {
    Tiles tiles;
    Level level;
  };

  Kokkos::View<double*> coarse_arrays_;
  std::vector<Stratum> strata_;
  std::size_t used_ = 1;
};

}  // namespace slackwater::plane
