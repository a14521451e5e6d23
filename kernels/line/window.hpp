// Takes rows through stages like `march`, where they have too much in common to pass it from hand to hand.
//
// Each row has a record. A stage fills its part of the newest, from that and the two before it. A CPU keeps
// the records in a ring and gives each stage a few rows at a time, so nothing is copied and the rows of one
// short loop overlap in the core. A GPU keeps three records in registers.
#pragma once

#include "kernels/line/strip.hpp"

namespace slackwater {

template <class Record>
struct Window {
  const Record &two_back, &before;
  Record& now;
};

// Calls each `stage(row, window)` in turn, for the rows from `first` to `last`, both included.
// No stage may use a row more than two before its own or one after, nor a record from before `first`.
template <class Record, class Real, class... Stages>
SLACKWATER_INLINE void slide(const Strip<Real>& strip, int first, int last, const Stages&... stages) {
  if constexpr (lanes_of<Real> == 1) {
    Record two_back{}, before{}, now{};
    for (int row = first; row <= last; ++row) {
      (stages(Row(row), Window<Record>{two_back, before, now}), ...);
      two_back = before;
      before = now;
    }
  } else {
    // The ring stays in the first cache.
    constexpr int size = lanes_of<Real> == widest_vector ? 8 : 16;
    Record ring[size];
    const auto record = [&](int row)
                            SLACKWATER_STAGE -> Record& { return ring[static_cast<unsigned>(row) % size]; };
    const auto run = [&](const auto& stage, int from, int to, bool interior) SLACKWATER_STAGE {
      SLACKWATER_ROLLED
      for (int row = from; row < to; ++row)
        stage(Row(row, interior), Window<Record>{record(row - 2), record(row - 1), record(row)});
    };
    const int interior_end = strip.full_rows() - 2;
    for (int from = first, to = 0; from <= last; from = to) {
      const bool interior = from >= halo && from < interior_end;
      to = interior ? interior_end : from < halo && halo < interior_end ? halo : last + 1;
      if (to > from + size - 2) to = from + size - 2;
      if (interior) {
        (run(stages, from, to, true), ...);
      } else {
        (run(stages, from, to, false), ...);
      }
    }
  }
}

}  // namespace slackwater
