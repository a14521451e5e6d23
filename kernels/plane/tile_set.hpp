// The tiles in which some arrays are in use, and what becomes of a tile that falls out of use.
#pragma once

#include <algorithm>
#include <iterator>

#include "kernels/base/mirrored.hpp"
#include "kernels/plane/activity.hpp"
#include "kernels/plane/basin.hpp"

namespace slackwater::plane {

class TileSet {
 public:
  explicit TileSet(const Layout& layout) : layout_(layout), numbers_("tiles", layout.tiles()) {}

  Tiles tiles(bool threaded) const {
    return {layout_, numbers_.device().data(), static_cast<int>(list_.size()), threaded};
  }

  // Runs `retire` on the tiles that are not in the new list.
  template <class Kernel>
  void change_to(const TileList& list, const Kernel& retire) {
    if (list == list_) return;
    leaving_.clear();
    std::set_difference(list_.begin(), list_.end(), list.begin(), list.end(), std::back_inserter(leaving_));
    if (!leaving_.empty()) {
      assign(leaving_);
      launch_tiles(tiles(false), retire);
      wait_for_device();
    }
    assign(list);
  }

 private:
  void assign(const TileList& list) {
    list_ = list;
    for (std::size_t i = 0; i < list.size(); ++i) numbers_[i] = list[i];
    numbers_.upload(list.size());
  }

  Layout layout_;
  Mirrored<std::int32_t> numbers_;
  TileList list_, leaving_;
};

// No step will write a member's spare buffer there, so it must hold the present state.
struct KeepState {
  static constexpr const char* name = "plane_keep_state";
  static constexpr std::size_t scratch = scratch_for(0);
  Basin basin;

  SLACKWATER_INLINE void run(const Tile& tile) const {
    tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE {
      basin.after().depth().set(spot.at, basin.before().depth().at<Real>(spot.at));
      for (int axis = 0; axis < 2; ++axis)
        basin.after().discharge(axis).set(spot.at, basin.before().discharge(axis).at<Real>(spot.at));
    });
  }
};

// The tiles beside it read its work arrays as those of dry land.
struct ClearWork {
  static constexpr const char* name = "plane_clear_work";
  static constexpr std::size_t scratch = scratch_for(0);
  Basin basin;
  int arrays;

  SLACKWATER_INLINE void run(const Tile& tile) const {
    for (int array = 0; array < arrays; ++array) {
      const Real value = array == work::share ? 1.0 : 0.0;
      tile.each_cell([&](const Spot& spot) SLACKWATER_STAGE { basin.work(array).set(spot.at, value); });
    }
  }
};

}  // namespace slackwater::plane
