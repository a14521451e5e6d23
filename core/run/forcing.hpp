// What every model needs to follow its series through a step.
#pragma once

#include <map>

#include "core/input/series_reader.hpp"

namespace slackwater {

// What the members that one thread serves share.
struct Workspace {
  std::map<const Formula*, Formula> formulas;  // a copy of each
  // Keeps the members' small arrays together. On the heap, each would lie in a page of its own.
  std::pmr::monotonic_buffer_resource memory;

  SeriesReader reader_of(const Series& series);
};

// Whether a flow stays near a straight line: within `slack`, and within a share of its own size.
bool is_flow_straight(SeriesReader& series, double from, double to, double slack);

inline double within_step(double before, double after, double share) {
  return share == 1 ? after : before + share * (after - before);
}

}  // namespace slackwater
