// What a run keeps of a member's first fields. It is the same on all ranks, and on any number of them.
#pragma once

#include "core/input/interval.hpp"
#include "kernels/plane/setup.hpp"

namespace slackwater::plane {

// The cells along an opening.
struct Waterfront {
  std::int64_t wet_faces = 0;
  double lowest_bed = HUGE_VAL;
  Interval levels{HUGE_VAL, -HUGE_VAL};  // where it is wet
  double entering = 0;                   // in m3/s

  bool is_wet() const { return wet_faces > 0; }
};

struct Outset {
  Interval beds;
  Interval levels;  // where it is wet
  double deepest = 0;
  double mean_depth = 0;           // where it is wet
  double highest_wave = 0;         // in any stretch of a row or a column
  std::vector<Waterfront> fronts;  // one an opening

  bool is_wet() const { return deepest > 0; }
};

// All ranks call this together.
Outset outset_of(const Setup& setup, const Fields& fields);

}  // namespace slackwater::plane
