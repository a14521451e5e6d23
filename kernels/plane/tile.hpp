// A tile: the cells that one thread of a CPU, or one team of a GPU, takes through a kernel.
//
// A kernel is a few rounds over boxes of cells, with a barrier between those that share scratch memory.
// A CPU walks a box in vectors along x, and a team shares it out cell by cell.
#pragma once

#include "kernels/base/fold.hpp"
#include "kernels/plane/layout.hpp"

namespace slackwater::plane {

using Real = CpuReal;
using Condition = decltype(Real() < Real());
constexpr int lanes = lanes_of<Real>;

constexpr int team_size = SLACKWATER_GPU ? tile_columns * tile_rows : 1;
// A scratch array has a ring of one cell around the tile.
constexpr int scratch_pitch = tile_columns + 2;
constexpr int scratch_size = scratch_pitch * (tile_rows + 2);

// Counted from the tile's south-west cell. It ends before `east` and `north`.
struct Box {
  int west, south, east, north;

  SLACKWATER_INLINE Box widened(int axis, int before, int after) const {
    return axis == 0 ? Box{west - before, south, east + after, north}
                     : Box{west, south - before, east, north + after};
  }
};

// The first cell of a vector.
struct Spot {
  int column, row;  // in the tile
  int local;        // in scratch
  std::int64_t at;  // in the plane
};

// The greatest value in each lane, and where it was.
class Greatest {
 public:
  SLACKWATER_INLINE void see(Real value, std::int64_t at) {
    at_ = select(value > value_, Real(static_cast<double>(at)), at_);
    value_ = max(value, value_);
  }
  SLACKWATER_INLINE Extreme extreme() const {
    Extreme best;
    for (int i = 0; i < lanes; ++i)
      merge(best, {lane(value_, i), static_cast<std::int64_t>(lane(at_, i)) + i});
    return best;
  }

 private:
  Real value_ = 0.0;
  Real at_ = 0.0;
};

SLACKWATER_INLINE double sum_of_lanes(Real values) {
  double sum = 0;
  for (int i = 0; i < lanes; ++i) sum += lane(values, i);
  return sum;
}

SLACKWATER_INLINE double greatest_lane(Real values) {
  double greatest = lane(values, 0);
  for (int i = 1; i < lanes; ++i) greatest = max(greatest, lane(values, i));
  return greatest;
}

SLACKWATER_INLINE Real lane_numbers() {
  Real numbers = 0.0;
  for (int i = 0; i < lanes; ++i) set_lane(numbers, i, i);
  return numbers;
}

// Some tiles of a plane, or with no list all of them.
struct Tiles {
  Layout layout;
  const std::int32_t* list = nullptr;
  int count = 0;
  bool threaded = false;
};

class Tile {
 public:
  SLACKWATER_INLINE Tile(const Tiles& tiles, int place, double* scratch, const TeamMember* team)
      : item(place),
        number(tiles.list == nullptr ? place : tiles.list[place]),
        scratch_(scratch),
        team_(team) {
    const Layout& layout = tiles.layout;
    column = number % layout.tiles_across() * tile_columns;
    row = number / layout.tiles_across() * tile_rows;
    columns = layout.columns - column < tile_columns ? layout.columns - column : tile_columns;
    rows = layout.rows - row < tile_rows ? layout.rows - row : tile_rows;
    pitch_ = layout.pitch;
    origin_ = layout.at(column, row);
  }

  int item, number;  // in the list, and in the plane
  int column, row, columns, rows;

  // In whole vectors, so the last lanes may lie in the margin, where `owns` is false.
  SLACKWATER_INLINE Box cells() const { return {0, 0, round_up(columns, lanes), rows}; }
  SLACKWATER_INLINE Condition owns(const Spot& spot) const {
    return lane_numbers() < Real(static_cast<double>(columns - spot.column));
  }
  SLACKWATER_INLINE Spot spot(int x, int y) const {
    return {x, y, (y + 1) * scratch_pitch + x + 1, origin_ + std::int64_t{y} * pitch_ + x};
  }
  SLACKWATER_INLINE Field scratch(int array) const {
    return {scratch_ + std::ptrdiff_t{array} * scratch_size};
  }

  // Calls `body(x, y)` for each place in the box, `width` apart. A row's last call may overlap the one
  // before.
  template <int width = 1, class Body>
  SLACKWATER_INLINE void each_place(const Box& box, const Body& body) const {
#if SLACKWATER_GPU
    const int across = box.east - box.west;
    for (int i = team_->team_rank(); i < across * (box.north - box.south); i += team_size)
      body(box.west + i % across, box.south + i / across);
#else
    for (int y = box.south; y < box.north; ++y) {
      for (int x = box.west; x < box.east; x += width)
        body(width > 1 && x > box.east - width ? box.east - width : x, y);
    }
#endif
  }
  template <class Body>
  SLACKWATER_INLINE void each(const Box& box, const Body& body) const {
    each_place<lanes>(box, [&](int x, int y) SLACKWATER_STAGE { body(spot(x, y)); });
  }
  template <class Body>
  SLACKWATER_INLINE void each_cell(const Body& body) const {
    each(cells(), body);
  }

  SLACKWATER_INLINE void barrier() const {
    if (team_ != nullptr) team_->team_barrier();
  }

  // Merges the team's parts in a fixed order, over the scratch arrays. True for the thread that has the
  // whole.
  template <class Part>
  SLACKWATER_INLINE bool gather([[maybe_unused]] Part& part) const {
#if SLACKWATER_GPU
    Part* held = reinterpret_cast<Part*>(scratch_);
    const int rank = team_->team_rank();
    barrier();
    held[rank] = part;
    for (int gap = team_size / 2; gap > 0; gap /= 2) {
      barrier();
      if (rank < gap) merge(held[rank], held[rank + gap]);
    }
    if (rank == 0) part = held[0];
    return rank == 0;
#else
    return true;
#endif
  }

 private:
  double* scratch_;
  const TeamMember* team_;
  int pitch_;
  std::int64_t origin_;
};

// The doubles of scratch memory for so many arrays, and then to gather a `Part`.
template <class Part = double>
constexpr std::size_t scratch_for(std::size_t arrays) {
  return std::max(arrays * scratch_size, team_size * sizeof(Part) / sizeof(double));
}

template <class Kernel>
struct OnTile {
  static constexpr const char* name = Kernel::name;
  static constexpr int width = team_size;
  Tiles tiles;
  Kernel kernel;

#if SLACKWATER_GPU
  std::size_t scratch_bytes() const { return Scratch<double>::shmem_size(Kernel::scratch); }
  SLACKWATER_INLINE void run(const TeamMember& team, int /*slot*/, int item) const {
    const Scratch<double> scratch(team.team_scratch(0), Kernel::scratch);
    kernel.run(Tile(tiles, item, scratch.data(), &team));
  }
#else
  void run(int /*slot*/, int item) const {
    alignas(64) double scratch[Kernel::scratch];
    // A copy that no store can alias, so that its numbers stay in registers.
    const Kernel own = kernel;
    own.run(Tile(tiles, item, scratch, nullptr));
  }
#endif
};

// Runs `Kernel::run(tile)` on each tile, with `Kernel::scratch` doubles of scratch memory.
template <class Kernel>
void launch_tiles(const Tiles& tiles, const Kernel& kernel) {
  if (tiles.count == 0) return;
#if SLACKWATER_GPU
  launch_teams(1, tiles.count, OnTile<Kernel>{tiles, kernel});
#else
  // Waking the threads costs about as much as the lightest kernel on this many tiles.
  constexpr int worth_threads = 8;
  launch_slots(1, tiles.count, tiles.threaded && tiles.count >= worth_threads, OnTile<Kernel>{tiles, kernel});
#endif
}

}  // namespace slackwater::plane
