// A swath: the cells that one crew takes through a kernel.
//
// On a GPU it is one tile, with a thread for each cell. On a CPU it is several tiles side by side, whose long
// rows stream from memory, and one thread walks them in vectors.
#pragma once

#include "kernels/plane/crew.hpp"
#include "kernels/plane/layout.hpp"

namespace slackwater::plane {

using Real = CpuReal;
using Condition = decltype(Real() < Real());
constexpr int lanes = lanes_of<Real>;

constexpr int swath_tiles = SLACKWATER_GPU ? 1 : 16;  // at most
constexpr int swath_columns = swath_tiles * tile_columns;
constexpr int swath_team = SLACKWATER_GPU ? tile_columns * tile_rows : 1;

// Counted from the swath's south-west cell. It ends before `east` and `north`.
struct Box {
  int west, south, east, north;

  SLACKWATER_INLINE Box widened(int axis, int before, int after) const {
    return axis == 0 ? Box{west - before, south, east + after, north}
                     : Box{west, south - before, east, north + after};
  }
  SLACKWATER_INLINE Box with_ring(int ring) const {
    return {west - ring, south - ring, east + ring, north + ring};
  }
};

// A cell, or the first one of a vector.
struct Spot {
  std::int64_t column, row;  // in the swath
  std::int64_t at;           // in the layout
};

SLACKWATER_INLINE Real lane_numbers() {
  Real numbers = 0.0;
  for (int i = 0; i < lanes; ++i) set_lane(numbers, i, i);
  return numbers;
}

// The swaths of some tiles, each as a block of the layout.
struct Swaths {
  Layout layout;
  const Block* list = nullptr;
  int count = 0;
  bool threaded = false;
};

class Swath : public Crew {
 public:
  SLACKWATER_INLINE Swath(const Crew& crew, const Layout& layout, const Block& block, int place)
      : Crew(crew),
        item(place),
        column(block.column),
        row(block.row),
        columns(block.columns),
        rows(block.rows),
        pitch_(layout.pitch),
        origin_(layout.at(column, row)) {}

  int item;  // in the list
  int column, row, columns, rows;

  SLACKWATER_INLINE Box cells() const { return {0, 0, columns, rows}; }
  // In whole vectors, so the last lanes may lie in the margin, where `owns` is false.
  SLACKWATER_INLINE Box vectors() const { return {0, 0, round_up(columns, lanes), rows}; }
  SLACKWATER_INLINE Condition owns(const Spot& spot) const {
    return lane_numbers() < Real(static_cast<double>(columns - spot.column));
  }
  SLACKWATER_INLINE Spot spot(std::int64_t x, std::int64_t y) const {
    return {x, y, origin_ + y * pitch_ + x};
  }

  // Calls `body(spot)` for each vector of a box. A row's last one may overlap the one before.
  template <class Body>
  SLACKWATER_INLINE void each_vector(const Box& box, const Body& body) const {
#if SLACKWATER_GPU
    each_cell(box, body);
#else
    for (int y = box.south; y < box.north; ++y) {
      for (std::int64_t x = box.west; x < box.east; x += lanes)
        body(spot(x > box.east - lanes ? box.east - lanes : x, y));
    }
#endif
  }
  template <class Body>
  SLACKWATER_INLINE void each_vector(const Body& body) const {
    each_vector(vectors(), body);
  }

  // The same for each cell. No call may depend on another, so that a CPU's compiler can make the vectors.
  template <class Body>
  SLACKWATER_INLINE void each_cell(const Box& box, const Body& body) const {
#if SLACKWATER_GPU
    const int across = box.east - box.west;
    for (int i = rank(); i < across * (box.north - box.south); i += swath_team)
      body(spot(box.west + i % across, box.south + i / across));
#else
    for (int y = box.south; y < box.north; ++y) {
      SLACKWATER_INDEPENDENT
      for (std::int64_t x = box.west; x < box.east; ++x) body(spot(x, y));
    }
#endif
  }

 private:
  int pitch_;
  std::int64_t origin_;
};

template <class Kernel>
struct OnSwath {
  static constexpr const char* name = Kernel::name;
  static constexpr int team_size = swath_team;
  static constexpr std::size_t scratch_bytes = Kernel::scratch_bytes;
  Swaths swaths;
  Kernel kernel;

  SLACKWATER_INLINE void run(const Crew& crew, int item) const {
    kernel.run(Swath(crew, swaths.layout, swaths.list[item], item));
  }
};

// Runs `Kernel::run(swath)` on each swath, with `Kernel::scratch_bytes` of scratch memory.
template <class Kernel>
void launch_swaths(const Swaths& swaths, const Kernel& kernel) {
  launch_crews(swaths.count, swaths.threaded, OnSwath<Kernel>{swaths, kernel});
}

}  // namespace slackwater::plane
