// Values far outside what nature has, which another unit would explain. Each gives a warning, or nothing.
#pragma once

#include "core/input/interval.hpp"
#include "core/input/node.hpp"

namespace slackwater {

inline double farthest_from_zero(Interval range) { return range.high >= -range.low ? range.high : range.low; }

// `value` is the law's coefficient in the roughest cell.
std::string unlikely_roughness(const Node& node, std::string_view law, double value);
// Of rain or infiltration, in m/s.
std::string unlikely_rate(const Node& node, const char* name, Interval rates);

}  // namespace slackwater
