// Turns the zones of a HEC-RAS section into properties of its points.
#include <fmt/format.h>

#include <algorithm>

#include "core/sections/hec_ras_section.hpp"

namespace slackwater {
namespace {

using RasGround = std::vector<SurveyPoint>;

// The greatest value of the zones just to the right of an offset, or just to its left.
double ras_zone_value(const std::vector<RasZone>& zones, double offset, bool right) {
  double value = -HUGE_VAL;
  for (const RasZone& zone : zones) {
    if (right ? zone.from <= offset && offset < zone.to : zone.from < offset && offset <= zone.to)
      value = std::max(value, zone.value);
  }
  return value;
}

void add_ras_zone_edges(const std::vector<RasZone>& zones, std::vector<double>& edges) {
  for (const RasZone& zone : zones) edges.insert(edges.end(), {zone.from, zone.to});
}

RasGround cut_ras_ground(const RasGround& ground, std::vector<double> edges) {
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  RasGround cut{ground.front()};
  for (std::size_t i = 1; i < ground.size(); ++i) {
    const SurveyPoint& a = ground[i - 1];
    const SurveyPoint& b = ground[i];
    for (auto edge = std::upper_bound(edges.begin(), edges.end(), a.offset);
         edge != edges.end() && *edge < b.offset; ++edge) {
      const double share = (*edge - a.offset) / (b.offset - a.offset);
      cut.push_back({*edge, a.elevation + share * (b.elevation - a.elevation)});
    }
    cut.push_back(b);
  }
  return cut;
}

RasGround raise_ras_ground(const RasSection& given) {
  std::vector<double> edges;
  add_ras_zone_edges(given.obstructions, edges);
  const RasGround ground = cut_ras_ground(given.ground, edges);
  RasGround raised;
  for (std::size_t i = 1; i < ground.size(); ++i) {
    const SurveyPoint& a = ground[i - 1];
    const SurveyPoint& b = ground[i];
    // A wall is buried from either side.
    const double top = std::max({given.sediment, ras_zone_value(given.obstructions, a.offset, true),
                                 ras_zone_value(given.obstructions, b.offset, false)});
    const double start = std::max(a.elevation, top);
    if (raised.empty() || raised.back().elevation != start) raised.push_back({a.offset, start});
    if (std::min(a.elevation, b.elevation) < top && top < std::max(a.elevation, b.elevation)) {
      const double share = (top - a.elevation) / (b.elevation - a.elevation);
      raised.push_back({std::min(a.offset + share * (b.offset - a.offset), b.offset), top});
    }
    raised.push_back({b.offset, std::max(b.elevation, top)});
  }
  return raised;
}

// Zones are placed by offset, which an overhang would make ambiguous.
void check_ras_offsets(const RasSection& given, const DraftSection& section, const SectionFile& file) {
  for (std::size_t i = 1; i < given.ground.size(); ++i) {
    if (given.ground[i].offset >= given.ground[i - 1].offset) continue;
    throw file.error(
        given.ground_line + 1 + i / 5,
        fmt::format("the offset goes back from {} to {} in {}. A HEC-RAS section runs from left to "
                    "right, with no overhang. Correct the point.",
                    given.ground[i - 1].offset, given.ground[i].offset, section.name));
  }
}

std::optional<std::pair<double, double>> ras_banks(const RasSection& given, const DraftSection& section,
                                                   SectionFile& file) {
  if (given.banks) {
    constexpr double rounding = 0.1;  // of an offset that is cut to 8 columns
    const double first = given.ground.front().offset;
    const double last = given.ground.back().offset;
    const auto [left, right] = *given.banks;
    if (left < first - rounding || right > last + rounding) {
      throw file.error(given.banks_line,
                       fmt::format("the banks {} and {} are not both within {}, which runs from {} to {}. "
                                   "Correct them.",
                                   left, right, section.name, first, last));
    }
    const std::pair banks{std::max(left, first), std::min(right, last)};
    if (banks.first < banks.second) return banks;
  }
  file.warn("banks", section.line,
            fmt::format("{} has no channel between two banks. Give them in \"Bank Sta\".", section.name));
  return std::nullopt;
}

// On a wall, the bank is its top.
std::size_t ras_bank_point(const RasGround& ground, double offset) {
  const auto rank = [&](const SurveyPoint& point) {
    return std::pair(point.offset == offset, point.elevation);
  };
  return std::max_element(ground.begin(), ground.end(),
                          [&](const auto& a, const auto& b) { return rank(a) < rank(b); }) -
         ground.begin();
}

}  // namespace

void flatten_ras_section(const RasSection& given, DraftSection& section, SectionFile& file) {
  if (given.ground.size() < 2) {
    throw file.error(section.line, fmt::format("{} has fewer than two points. Give them under \"#Sta/Elev\".",
                                               section.name));
  }
  check_ras_offsets(given, section, file);
  const auto banks = ras_banks(given, section, file);
  std::vector<double> edges;
  if (banks) edges = {banks->first, banks->second};
  add_ras_zone_edges(given.roughness, edges);
  add_ras_zone_edges(given.ineffective, edges);
  const RasGround ground = cut_ras_ground(raise_ras_ground(given), edges);
  for (std::size_t i = 0; i < ground.size(); ++i) {
    SurveyPoint point = ground[i];
    const SurveyPoint& next = ground[std::min(i + 1, ground.size() - 1)];
    // A wall belongs to the zone of the water that wets it.
    const bool faces_right = next.offset > point.offset || next.elevation <= point.elevation;
    const bool right =
        point.offset == ground.front().offset || (faces_right && point.offset < ground.back().offset);
    point.ineffective = ras_zone_value(given.ineffective, point.offset, right);
    if (!given.roughness.empty()) {
      point.manning = ras_zone_value(given.roughness, point.offset, right);
      if (point.manning <= 0) {
        throw file.error(given.roughness_line,
                         fmt::format("{} has no positive n at the offset {}. Give one to every zone.",
                                     section.name, point.offset));
      }
    }
    file.add_point(section, point, given.ground_line);
  }
  if (banks) section.banks = {ras_bank_point(ground, banks->first), ras_bank_point(ground, banks->second)};
}

}  // namespace slackwater
