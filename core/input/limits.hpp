// Bounds on input, far above real use. docs/case-file.md lists them.
#pragma once

#include <cstdint>

namespace slackwater::limits {

constexpr std::uintmax_t case_bytes = std::uintmax_t{256} << 20;
constexpr std::uintmax_t table_bytes = std::uintmax_t{2} << 30;
constexpr std::size_t table_columns = 20'000;
constexpr int nesting = 32;
constexpr std::size_t formula_length = 10'000;
constexpr std::int64_t cells = 2'000'000'000;
constexpr std::int64_t cells_along_side = 1'000'000;  // of a plane
constexpr std::size_t members = 1'000'000;
constexpr std::size_t gauges = 10'000;
constexpr std::size_t sources = 1'000;
constexpr std::size_t weirs = 1'000;
constexpr std::size_t patches = 65'535;  // sets of a plane's sources that feed some cell together
constexpr double frames = 1e6;
constexpr double gauge_samples = 1e8;  // of all gauges together
constexpr double steps = 1e12;
// Squares and cubes of anything larger overflow.
constexpr double magnitude = 1e30;

}  // namespace slackwater::limits
