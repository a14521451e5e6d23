// What some inflows asked for, to hold against what a run gave them.
#pragma once

#include <string>

#include "core/input/series.hpp"

namespace slackwater {

class Demand {
 public:
  void add(const Series& series, double inflow_per_unit, Interval run);
  // Empty if nearly all was withdrawn. `unit` is that of a volume.
  std::string shortfall(double gained, const char* unit) const;

 private:
  double gain_ = 0;
  double withdrawal_ = 0;
};

}  // namespace slackwater
