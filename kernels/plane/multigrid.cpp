#include "kernels/plane/multigrid.hpp"

#include "kernels/physics/thresholds.hpp"
#include "kernels/plane/v_cycle.hpp"

namespace slackwater::plane {
namespace {

// The first five are the level's coefficients, and the first three of those are read in its halo.
constexpr int arrays_of_level = 7, coefficients_of_level = 5, smoothing_coefficients = 3;
// With fewer cells for each rank, a level's messages cost more than all of its arithmetic.
constexpr std::int64_t least_shared_cells = SLACKWATER_GPU ? 1024 : 256;

// The tiles of a coarse level that lie over some of a fine one. Without those, all its tiles.
TileList tiles_over(const Layout& fine, const TileList* fine_list, const Layout& coarse) {
  const Layout fine_tiles = fine.of_tiles();
  const Layout tiles = coarse.of_tiles();
  Indices numbers;
  if (fine_list == nullptr) {
    append_indices(tiles, {0, 0, tiles.columns, tiles.rows}, numbers);
  } else {
    for (const std::int32_t tile : *fine_list)
      numbers.push_back(tiles.at(fine_tiles.column_at(tile) / 2, fine_tiles.row_at(tile) / 2));
  }
  std::sort(numbers.begin(), numbers.end());
  return {numbers.begin(), std::unique(numbers.begin(), numbers.end())};
}

}  // namespace

Multigrid::Stratum::Stratum(const Subgrid& shared, const Subgrid& held)
    : layout(held.layout()),
      arrays("multigrid", layout, arrays_of_level),
      level{arrays[0], arrays[1], arrays[2], arrays[5], arrays[6], arrays[3], arrays[4], {nullptr}},
      tiles(layout),
      halo(held) {
  if (shared.peers().size() == held.peers().size()) return;
  Indices own;
  append_indices(layout, shared.area(), own);
  gathering.emplace(shared.peers(), own, layout.size);
}

void Multigrid::Stratum::complete(SingleField first, int count) {
  if (gathering) gathering->complete(first, count);
  halo.refresh(first, std::min(count, smoothing_coefficients));
}

Multigrid::Multigrid(const Subgrid& finest)
    : layout_(finest.layout()), extent_{finest.extent(0), finest.extent(1)} {
  for (Subgrid grid = finest; grid.cells() > 1;) {
    const Subgrid shared = grid.coarser(2, 2);
    const bool stays = shared.can_be_halved() && shared.cells() >= least_shared_cells * grid.peers().size();
    grid = stays ? shared : shared.whole();
    strata_.emplace_back(shared, grid);
  }
}

double Multigrid::bytes_needed(const Layout& finest) {
  double values = 0;
  for (Block area{0, 0, finest.columns, finest.rows}; area.cells() > 1;) {
    area = {0, 0, divided_up(area.columns, 2), divided_up(area.rows, 2)};
    values += static_cast<double>(Layout(area).size);
  }
  return values * arrays_of_level * sizeof(float);
}

// Kernels write a coarse cell only over a fine tile, so all others must be 0.
void Multigrid::cover(const TileList& tiles) {
  if (covered_ == tiles) return;
  const bool shrinks =
      covered_ && !std::includes(tiles.begin(), tiles.end(), covered_->begin(), covered_->end());
  covered_ = tiles;
  const Layout* fine = &layout_;
  const TileList* fine_list = &tiles;
  for (Stratum& stratum : strata_) {
    if (shrinks) stratum.arrays.clear();
    stratum.tiles.assign(tiles_over(*fine, stratum.gathering ? nullptr : fine_list, stratum.layout));
    fine = &stratum.layout;
    fine_list = &stratum.tiles.list();
  }
}

Swaths Multigrid::swaths_of(std::size_t level) const {
  return level == 0 ? swaths_ : strata_[level - 1].tiles.swaths(swaths_.threaded);
}

void Multigrid::coarsen(const Swaths& swaths, const Level& finest, Halo& halo, double courant) {
  swaths_ = swaths;
  finest_ = finest;
  halo_ = &halo;
  halo.refresh(finest.inverse_diagonal);
  for (used_ = 0; used_ < strata_.size() && courant > threshold::smoothed_courant; ++used_, courant /= 2) {
    Stratum& coarse = strata_[used_];
    const Swaths fine = swaths_of(used_);
    const TwoLevels levels{fine.layout, coarse.layout, level_of(used_), coarse.level};
    const bool loops[2] = {coarse.halo.is_own_neighbour(0), coarse.halo.is_own_neighbour(1)};
    if (used_ == 0) {
      launch_swaths(fine, Coarsen<true>{levels, {loops[0], loops[1]}});
    } else {
      launch_swaths(fine, Coarsen<false>{levels, {loops[0], loops[1]}});
    }
    coarse.complete(coarse.level.conductance_x,
                    coarse.gathering ? coefficients_of_level : smoothing_coefficients);
  }
}

void Multigrid::cycle() {
  const auto relaxation = [&](std::size_t fine) {
    const std::size_t coarse = std::min(fine + 1, used_);
    return Relaxation{{swaths_of(fine).layout, swaths_of(coarse).layout, level_of(fine), level_of(coarse)}};
  };
  halo_->refresh(finest_.right_side);
  for (std::size_t fine = 0; fine < used_; ++fine) {
    launch_swaths(swaths_of(fine), SmoothDown{relaxation(fine)});
    strata_[fine].complete(strata_[fine].level.right_side);
  }
  for (std::size_t fine = used_ + 1; fine-- > 0;) {
    launch_swaths(swaths_of(fine),
                  SmoothUp{relaxation(fine),
                           {divided_up(extent_[0], 1 << fine), divided_up(extent_[1], 1 << fine)},
                           fine == used_});
    if (fine > 0) strata_[fine - 1].halo.refresh(level_of(fine).correction);
  }
}

}  // namespace slackwater::plane
