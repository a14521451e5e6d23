// Bounds on a file of cross-sections, far above real use. docs/section-files.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace slackwater::limits {

constexpr std::uintmax_t section_file_bytes = std::uintmax_t{256} << 20;
constexpr std::size_t sections = 100'000;
constexpr std::size_t section_points = 20'000;
constexpr std::size_t reach_points = 5'000'000;
constexpr std::size_t section_zones = 1'000;  // of each kind, in a HEC-RAS section

// In metres.
constexpr double survey_distance = 1e8;  // a chainage or an offset, which may be a map coordinate
constexpr double survey_elevation = 2e4;
constexpr double section_height = 4000;
constexpr double least_section_width = 1e-3;
constexpr double least_section_spacing = 1e-6;  // a sudden change is often given 0.1 mm

constexpr double least_manning = 1e-4;
constexpr double greatest_manning = 1000;  // modellers stop a zone's flow with an n of 10 or 99

}  // namespace slackwater::limits
