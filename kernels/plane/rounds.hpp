// A kernel's rounds over a swath, and the sheets of scratch memory in which they hand values on.
//
// A GPU's team finishes each round before the next. A CPU takes one row through all rounds before the next
// row, so its sheets hold only the last few rows, and stay in its nearest caches.
#pragma once

#include "kernels/plane/swath.hpp"

namespace slackwater::plane {

// Arrays over a swath, with a ring of so many columns and rows. A CPU has `kept` rows of each, in turn.
template <class Value, int ring_columns, int ring_rows, int kept>
class Sheets {
 public:
  static_assert((kept & (kept - 1)) == 0);
  static constexpr int margin = SLACKWATER_GPU || ring_columns == 0 ? ring_columns : Layout::margin;
  static constexpr int pitch = swath_columns + 2 * margin;
  // One more cache line keeps a CPU's arrays out of each other's sets.
  static constexpr int size =
      SLACKWATER_GPU ? pitch * (tile_rows + 2 * ring_rows) : pitch * kept + Layout::margin;
  static constexpr std::size_t bytes(int arrays) { return sizeof(Value) * size * arrays; }

  // From so many bytes into the crew's scratch memory.
  SLACKWATER_INLINE explicit Sheets(const Crew& crew, std::size_t offset = 0)
      : values_(crew.scratch<Value>() + offset / sizeof(Value)) {}

  // The index of a spot's cell, or of one beside it.
  SLACKWATER_INLINE static std::int64_t at(const Spot& spot, std::int64_t east = 0, int north = 0) {
    const std::int64_t row = SLACKWATER_GPU ? spot.row + north + ring_rows : (spot.row + north) & (kept - 1);
    return row * pitch + margin + spot.column + east;
  }
  SLACKWATER_INLINE FieldOf<Value> operator[](int array) const {
    return {values_ + std::ptrdiff_t{array} * size};
  }

 private:
  Value* values_;
};

// `over(swath, part)` does its work on a part of the box.
template <class Over>
struct Round {
  Box box;
  Over over;

  // A round runs as many rows ahead of the swath's as its box reaches past the north side.
  SLACKWATER_INLINE int lead(const Swath& swath) const { return box.north - swath.rows; }
  SLACKWATER_INLINE void keep_up_with(const Swath& swath, int row) const {
    row += lead(swath);
    if (row >= box.south) over(swath, Box{box.west, row, box.east, row + 1});
  }
};

template <class Over>
SLACKWATER_INLINE Round<Over> round_of(const Box& box, const Over& over) {
  return {box, over};
}
template <class Body>
SLACKWATER_INLINE auto by_cells(const Box& box, const Body& body) {
  return round_of(
      box, [body](const Swath& swath, const Box& part) SLACKWATER_STAGE { swath.each_cell(part, body); });
}
template <class Body>
SLACKWATER_INLINE auto by_vectors(const Box& box, const Body& body) {
  return round_of(
      box, [body](const Swath& swath, const Box& part) SLACKWATER_STAGE { swath.each_vector(part, body); });
}

// In two halves, which pass on a `Between`. One long chain of roots and divisions would stall a CPU, so it
// takes the whole row through each half. A GPU hides that delay with other threads.
template <class Between, class First, class Second>
SLACKWATER_INLINE auto by_halves(const Box& box, const First& first, const Second& second) {
  return round_of(box, [first, second](const Swath& swath, const Box& part) SLACKWATER_STAGE {
#if SLACKWATER_GPU
    swath.each_vector(part, [&](const Spot& spot) SLACKWATER_STAGE {
      Between between;
      first(spot, between);
      second(spot, between);
    });
#else
    Between of_row[swath_columns / lanes + 1];
    Between* next = of_row;
    swath.each_vector(part, [&](const Spot& spot) SLACKWATER_STAGE { first(spot, *next++); });
    next = of_row;
    swath.each_vector(part, [&](const Spot& spot) SLACKWATER_STAGE { second(spot, *next++); });
#endif
  });
}

template <class... Rounds>
SLACKWATER_INLINE void take_rounds(const Swath& swath, const Rounds&... rounds) {
#if SLACKWATER_GPU
  ((rounds.over(swath, rounds.box), swath.barrier()), ...);
#else
  for (int row = std::min({rounds.box.south - rounds.lead(swath)...}); row < swath.rows; ++row)
    (rounds.keep_up_with(swath, row), ...);
#endif
}

}  // namespace slackwater::plane
