// The tiles in which some arrays are in use, and the swaths that they make.
#pragma once

#include <algorithm>
#include <iterator>

#include "kernels/base/mirrored.hpp"
#include "kernels/plane/swath.hpp"

namespace slackwater::plane {

// Numbers of tiles, in order.
using TileList = std::vector<std::int32_t>;

class TileSet {
 public:
  explicit TileSet(const Layout& layout) : layout_(layout), swaths_("swaths", layout.tiles()) {}

  const TileList& list() const { return list_; }
  Swaths swaths(bool threaded) const {
    // Waking the threads costs about as much as the lightest kernel on this many tiles.
    constexpr std::size_t worth_threads = 16;
    return {layout_, swaths_.device().data(), count_, threaded && list_.size() >= worth_threads};
  }

  // The device must have finished with the last list.
  void assign(const TileList& list) {
    const Layout tiles = layout_.of_tiles();
    list_ = list;
    count_ = 0;
    for (std::size_t first = 0, end = 0; first < list.size(); first = end) {
      while (++end < list.size() && list[end] == list[end - 1] + 1) continue;
      // A row of tiles is cut into equal swaths, so that threads get equal work.
      const int length = static_cast<int>(end - first);
      const int cuts = divided_up(length, swath_tiles);
      for (int cut = 0; cut < cuts; ++cut) {
        const auto column_of = [&](int swath) {
          return (tiles.column_at(list[first]) + static_cast<int>(std::int64_t{length} * swath / cuts)) *
                 tile_columns;
        };
        const Block swath{column_of(cut), tiles.row_at(list[first]) * tile_rows,
                          column_of(cut + 1) - column_of(cut), tile_rows};
        swaths_[count_++] = swath.within({0, 0, layout_.columns, layout_.rows});
      }
    }
    swaths_.upload(count_);
  }

  // Runs `retire` on the tiles that are not in the new list.
  template <class Kernel>
  void change_to(const TileList& list, const Kernel& retire) {
    if (list == list_) return;
    leaving_.clear();
    std::set_difference(list_.begin(), list_.end(), list.begin(), list.end(), std::back_inserter(leaving_));
    if (!leaving_.empty()) {
      assign(leaving_);
      launch_swaths(swaths(false), retire);
      wait_for_device();
    }
    assign(list);
  }

 private:
  Layout layout_;
  Mirrored<Block> swaths_;
  int count_ = 0;
  TileList list_, leaving_;
};

}  // namespace slackwater::plane
