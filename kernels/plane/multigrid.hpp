// One V-cycle for  (storage + leak) e + sum over faces of k (e - e beside) = r,  in single precision.
//
// The leak is the conductance of the open rim. A coarse cell is a block of 2 x 2. Its faces are the halved
// sums of the fine ones, so dry land and breakwaters block every level. No matrix is stored. Ranks share the
// finer levels. Each has all of the coarser ones, and does the same arithmetic on them.
#pragma once

#include <deque>

#include "kernels/plane/array_set.hpp"
#include "kernels/plane/exchange.hpp"
#include "kernels/plane/tile_set.hpp"

namespace slackwater::plane {

// A cell that is no part of the equation has 0 in all its arrays, and so has a face on the rim.
struct Level {
  SingleField conductance_x, conductance_y, inverse_diagonal;  // in this order in memory
  SingleField right_side, correction;
  // The finest level has their sum in `diagonal` instead, and a storage of 1.
  SingleField storage, leak;
  Field diagonal;
};

class Multigrid {
 public:
  explicit Multigrid(const Subgrid& finest);
  static double bytes_needed(const Layout& finest);

  // The finest level's tiles from now on.
  void cover(const TileList& tiles);
  // Builds the coarse levels that a step of this Courant number needs. The finest has its conductances' halo.
  void coarsen(const Swaths& swaths, const Level& finest, Halo& halo, double courant);
  // From the finest level's right side to its correction, without that one's halo.
  void cycle();

 private:
  // A coarse level.
  struct Stratum {
    // `shared` is the level as ranks make it, and `held` as they use it.
    Stratum(const Subgrid& shared, const Subgrid& held);
    // Of arrays that each rank has made for its own cells.
    void complete(SingleField first, int count = 1);

    Layout layout;
    ArraySet<float> arrays;
    Level level;
    TileSet tiles;
    Halo halo;
    std::optional<Gathering> gathering;  // for the first level that all ranks have whole
  };

  Swaths swaths_of(std::size_t level) const;
  const Level& level_of(std::size_t level) const { return level == 0 ? finest_ : strata_[level - 1].level; }

  Layout layout_;
  int extent_[2];
  std::optional<TileList> covered_;
  Swaths swaths_;
  Level finest_{};
  Halo* halo_ = nullptr;
  std::deque<Stratum> strata_;
  std::size_t used_ = 0;  // of those
};

}  // namespace slackwater::plane
