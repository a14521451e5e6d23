#include "core/sections/shape.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/sections/limits.hpp"

namespace slackwater {
namespace {

bool lies_lower(const SurveyPoint& a, const SurveyPoint& b) { return a.elevation < b.elevation; }

void convert_survey_points(DraftSection& section, const SectionFile& file) {
  for (std::size_t i = 0; i < section.points.size(); ++i) {
    const auto convert = [&](double& value, std::string_view what, double limit) {
      const double metres = value * file.metres_per_unit();
      if (!(std::abs(metres) <= limit)) {
        throw file.error(
            section.lines[i],
            fmt::format("the {} {} in {} is beyond the limit of {:g} m. Correct it, or \"units\".", what,
                        value, section.name, limit));
      }
      // Slopes divide by differences of these.
      value = std::abs(metres) < 1e-12 ? 0 : metres;
    };
    SurveyPoint& point = section.points[i];
    convert(point.offset, "offset", limits::survey_distance);
    convert(point.elevation, "elevation", limits::survey_elevation);
    // A huge level is a common way to say "always".
    point.ineffective = std::min(point.ineffective * file.metres_per_unit(), limits::survey_elevation);
    if (point.ineffective < -limits::survey_elevation) point.ineffective = -HUGE_VAL;
  }
}

void check_survey_roughness(const DraftSection& section, SectionFile& file) {
  bool warned = false;
  for (std::size_t i = 0; i + 1 < section.points.size(); ++i) {
    const double n = section.points[i].manning;
    if (!(n >= limits::least_manning && n <= limits::greatest_manning)) {
      throw file.error(section.lines[i],
                       fmt::format("Manning's n is {} in {}, and must be from {} to {}. Correct it.", n,
                                   section.name, limits::least_manning, limits::greatest_manning));
    }
    if (n <= 1 || std::exchange(warned, true)) continue;
    file.warn("rough", section.lines[i],
              fmt::format("Manning's n is {} in {}, so hardly any water flows there. If it is Strickler's "
                          "coefficient, give its reciprocal.",
                          n, section.name));
  }
}

void mirror_point_order(DraftSection& section) {
  std::vector<SurveyPoint>& points = section.points;
  std::reverse(points.begin(), points.end());
  std::reverse(section.lines.begin(), section.lines.end());
  // What held from a point to the next now starts at the other end.
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    points[i].manning = points[i + 1].manning;
    points[i].ineffective = points[i + 1].ineffective;
  }
  const std::size_t last = points.size() - 1;
  if (section.banks) section.banks = {last - section.banks->second, last - section.banks->first};
}

// A spike straight down holds no water, so it must not count as the bed.
void fill_bottom_slot(DraftSection& section, SectionFile& file) {
  constexpr double least_width = 1e-8;  // the points of a section cannot all be closer
  std::vector<SurveyPoint>& points = section.points;
  double floor = HUGE_VAL;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    if (std::abs(points[i + 1].offset - points[i].offset) >= least_width)
      floor = std::min({floor, points[i].elevation, points[i + 1].elevation});
  }
  const auto lowest = std::min_element(points.begin(), points.end(), lies_lower);
  if (lowest->elevation >= floor) return;
  file.warn("slot", section.lines[lowest - points.begin()],
            fmt::format("{} has a slot of no width at its bottom, which is filled from {:g} up to {:g} m. "
                        "Correct the point, or delete it.",
                        section.name, lowest->elevation, floor));
  for (SurveyPoint& point : points) point.elevation = std::max(point.elevation, floor);
}

struct GroundSpan {
  double low, high, run;
};

// The signed top width is linear between the points' elevations, so its limits at each decide.
std::optional<double> closing_level(const std::vector<SurveyPoint>& points) {
  std::vector<GroundSpan> spans;
  std::vector<double> levels{points.front().elevation};
  for (std::size_t i = 1; i < points.size(); ++i) {
    const auto [low, high] = std::minmax(points[i - 1].elevation, points[i].elevation);
    spans.push_back({low, high, points[i].offset - points[i - 1].offset});
    levels.push_back(points[i].elevation);
  }
  std::sort(spans.begin(), spans.end(), [](const auto& a, const auto& b) { return a.low < b.low; });
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());

  struct Width {
    double net = 0, gross = 0;
    void add(double run) {
      net += run;
      gross += std::abs(run);
    }
    // With a margin, so that sums in another order are positive too.
    bool open() const { return net > 1e-9 * gross; }
  };
  Width drowned;
  std::vector<GroundSpan> crossing;
  auto next = spans.begin();
  for (const double level : levels) {
    Width width = drowned;
    for (const GroundSpan& span : crossing)
      width.add(span.run * ((level - span.low) / (span.high - span.low)));
    const bool bottom = level == levels.front();
    if (!bottom && !width.open()) return level;
    for (; next != spans.end() && next->low == level; ++next) {
      if (next->high == level) width.add(next->run);
      crossing.push_back(*next);
    }
    if (bottom ? width.net < 0 : !width.open()) return level;
    const auto ended =
        std::partition(crossing.begin(), crossing.end(), [&](const auto& span) { return span.high > level; });
    std::for_each(ended, crossing.end(), [&](const auto& span) { drowned.add(span.run); });
    crossing.erase(ended, crossing.end());
  }
  return std::nullopt;
}

void check_overhangs(const DraftSection& section, SectionFile& file) {
  const std::vector<SurveyPoint>& points = section.points;
  const auto step = std::adjacent_find(points.begin(), points.end(),
                                       [](const auto& a, const auto& b) { return b.offset < a.offset; });
  if (step == points.end()) return;
  const std::size_t i = step - points.begin();
  const std::size_t line = std::max(section.lines[i], section.lines[i + 1]);
  if (const auto level = closing_level(points)) {
    throw file.error(line,
                     fmt::format("{} closes: its overhang leaves no width at the level {:g} m. A section "
                                 "must be open to the sky. Check the order of its points.",
                                 section.name, *level));
  }
  file.warn("overhang", line,
            fmt::format("{} has an overhang, where the offset steps back by {:g} m. It is kept, and narrows "
                        "the section. If it is a slip, correct the order of the points.",
                        section.name, points[i].offset - points[i + 1].offset));
}

void check_section_size(const DraftSection& section, const SectionFile& file) {
  const std::vector<SurveyPoint>& points = section.points;
  const double width = points.back().offset - points.front().offset;
  if (width < limits::least_section_width) {
    const bool closes = std::any_of(points.begin(), points.end(), [&](const SurveyPoint& point) {
      return std::abs(point.offset - points.front().offset) >= limits::least_section_width;
    });
    throw file.error(
        section.line,
        fmt::format("{} {}: its first and last offsets are {:g} m apart, and must be at least {} m "
                    "apart. Check the offsets.",
                    section.name, closes ? "closes" : "has no width", width, limits::least_section_width));
  }
  const auto [low, high] = std::minmax_element(points.begin(), points.end(), lies_lower);
  if (high->elevation - low->elevation > limits::section_height) {
    throw file.error(
        section.line,
        fmt::format("{} rises from {:g} m (line {}) to {:g} m (line {}), and may be at most {} m "
                    "high. Correct the elevations, or \"units\".",
                    section.name, low->elevation, section.lines[low - points.begin()], high->elevation,
                    section.lines[high - points.begin()], limits::section_height));
  }
}

}  // namespace

// The second starts where the first did, or with a long step back between two valleys.
void refuse_second_pass(const DraftSection& section, const SectionFile& file) {
  const std::vector<SurveyPoint>& points = section.points;
  const SurveyPoint& first = points.front();
  std::vector<double> lowest_after(points.size(), HUGE_VAL);
  for (std::size_t i = points.size() - 1; i > 0; --i)
    lowest_after[i - 1] = std::min(lowest_after[i], points[i].elevation);
  const double forward = points.back().offset < first.offset ? -1 : 1;
  double lowest_before = HUGE_VAL;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const SurveyPoint& from = points[i - 1];
    const SurveyPoint& to = points[i];
    const double back = forward * (from.offset - to.offset);
    const bool restarts = to.offset == first.offset && to.elevation == first.elevation;
    const bool between_valleys =
        std::max(lowest_before, lowest_after[i]) < std::min(from.elevation, to.elevation);
    if (back > 0 && (restarts || (between_valleys && 2 * back > std::abs(from.offset - first.offset)))) {
      throw file.error(
          section.lines[i],
          fmt::format("the offset goes back from {} to {}, so {} seems to be given twice. Delete "
                      "one of the two, or correct this offset or its chainage.",
                      from.offset, to.offset, section.name));
    }
    lowest_before = std::min(lowest_before, from.elevation);
  }
}

void settle_shape(DraftSection& section, bool has_roughness, SectionFile& file) {
  std::vector<SurveyPoint>& points = section.points;
  if (points.size() < 2) {
    throw file.error(section.line,
                     fmt::format("{} has {}, and needs at least two. Add points, or check its chainage.",
                                 section.name, points.empty() ? "no point" : "only one point"));
  }
  refuse_second_pass(section, file);
  convert_survey_points(section, file);
  if (has_roughness) check_survey_roughness(section, file);
  if (points.back().offset < points.front().offset) mirror_point_order(section);
  // Nothing follows the last point, so the wall above it is like the ground before it.
  points.back().manning = points[points.size() - 2].manning;
  points.back().ineffective = points[points.size() - 2].ineffective;
  check_section_size(section, file);
  fill_bottom_slot(section, file);
  check_overhangs(section, file);
}

}  // namespace slackwater
