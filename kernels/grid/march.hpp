// Takes rows through a chain of stages, each a function of the row and of the last stage's result.
//
// A stage sees the rows in order, so it may remember the one before. On a CPU each stage does a
// chunk of rows before the next begins: one long chain of roots and divisions would stall the
// core, while short ones overlap. A GPU hides that delay with other threads, and keeps each row in registers.
#pragma once

#include <new>

#include "kernels/grid/scalar.hpp"

namespace slackwater {

template <class Real>
constexpr int chunk_rows = lanes_of<Real> == 1 ? 1 : 16;

template <int chunk, class Input, class Stage, class... Later>
SLACKWATER_INLINE void feed(int first, int count, const Input& input, Stage& stage, Later&... later) {
  if constexpr (sizeof...(later) == 0) {
    for (int i = 0; i < count; ++i) stage(first + i, input(i));
  } else {
    using Result = decltype(stage(first, input(0)));
    // A union, so that the results are not initialised before they are computed.
    union Slot {
      SLACKWATER_INLINE Slot() {}
      Result result;
    } slots[chunk];
    for (int i = 0; i < count; ++i) new (&slots[i].result) Result(stage(first + i, input(i)));
    feed<chunk>(
        first, count, [&](int i) -> const auto& { return slots[i].result; }, later...);
  }
}

// Rows run from `first` to `last`, both included. The first stage takes the row alone.
template <class Real, class Source, class... Stages>
SLACKWATER_INLINE void march(int first, int last, Source source, Stages&&... stages) {
  constexpr int chunk = chunk_rows<Real>;
  auto start = [&](int row, int /*nothing*/) { return source(row); };
  for (int row = first; row <= last; row += chunk) {
    const int count = chunk == 1 || last - row >= chunk ? chunk : last - row + 1;
    feed<chunk>(
        row, count, [](int /*i*/) { return 0; }, start, stages...);
  }
}

}  // namespace slackwater
