// What read_sections promises of any reach, checked by brute force. The tests and the fuzzers share it.
#pragma once

#include <algorithm>

#include "core/sections/limits.hpp"
#include "core/sections/reader.hpp"

namespace slackwater::test {

// Signed, with walls that rise from both ends.
inline double surveyed_width(const CrossSection& section, double level) {
  double width = 0;
  for (std::size_t i = 1; i < section.points.size(); ++i) {
    const SurveyPoint& a = section.points[i - 1];
    const SurveyPoint& b = section.points[i];
    const auto [low, high] = std::minmax(a.elevation, b.elevation);
    if (level > low) width += (b.offset - a.offset) * (level >= high ? 1 : (level - low) / (high - low));
  }
  return width;
}

// Empty if all is well.
inline std::string broken_section_guarantee(const CrossSection& section, bool has_roughness) {
  if (section.points.size() < 2 || section.name.empty() || section.line == 0) return "incomplete";
  if (section.banks &&
      !(section.banks->first < section.banks->second && section.banks->second < section.points.size()))
    return "banks";
  std::vector<double> levels;
  for (const SurveyPoint& point : section.points) {
    if (!(std::abs(point.offset) <= limits::survey_distance)) return "offset";
    if (!(std::abs(point.elevation) <= limits::survey_elevation)) return "elevation";
    if (point.ineffective != -HUGE_VAL && !(std::abs(point.ineffective) <= limits::survey_elevation))
      return "ineffective";
    const bool rough = point.manning >= limits::least_manning && point.manning <= limits::greatest_manning;
    if (has_roughness ? !rough : point.manning != 0) return "manning";
    levels.push_back(point.elevation);
  }
  std::sort(levels.begin(), levels.end());
  if (levels.back() - levels.front() > limits::section_height) return "height";
  levels.push_back(levels.back() + 1);
  for (std::size_t i = 1; i < levels.size(); ++i) {
    for (const double share : {1e-6, 0.5, 1.0}) {
      const double level = std::min(levels[i - 1] + share * (levels[i] - levels[i - 1]), levels[i]);
      if (level > levels.front() && !(surveyed_width(section, level) > 0)) return "top width";
    }
  }
  return "";
}

inline std::string broken_guarantee(const SurveyedReach& reach) {
  if (reach.sections.size() < 2) return "too few sections";
  double x = -HUGE_VAL;
  for (const CrossSection& section : reach.sections) {
    if (!(section.x > x && std::abs(section.x) <= 2 * limits::survey_distance)) return "x of " + section.name;
    x = section.x;
    const std::string fault = broken_section_guarantee(section, reach.has_roughness);
    if (!fault.empty()) return fault + " of " + section.name;
  }
  return "";
}

// The size of the bytes picks the options. A refusal that names the file breaks nothing.
inline std::string broken_guarantee(const std::string& bytes, SectionFormat format) {
  const std::size_t size = bytes.size();
  SectionOptions options;
  options.format = format;
  if (format == SectionFormat::hec_ras || size % 3 == 0) options.metres_per_unit = size % 2 == 0 ? 1 : 0.3048;
  if (size % 5 == 0) options.key_scale = size % 2 == 0 ? 1000 : -1;
  if (size % 13 == 0) options.reach = "upper";
  options.reverse = size % 7 < 3;
  options.ignore_structures = size % 11 > 0;
  std::vector<std::string> warnings;
  try {
    return broken_guarantee(read_sections(bytes, "survey", options, warnings));
  } catch (const InputError& error) {
    return std::string_view(error.what()).substr(0, 6) == "survey" ? "" : error.what();
  }
}

}  // namespace slackwater::test
