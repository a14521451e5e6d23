// Short ways to read a file of sections, and random reaches to write into one.
#pragma once

#include "tests/sections/guarantees.hpp"
#include "tests/support/support.hpp"

namespace slackwater::test {

inline SectionOptions options_for(SectionFormat format, std::optional<double> metres_per_unit = {}) {
  SectionOptions options;
  options.format = format;
  options.metres_per_unit = metres_per_unit;
  return options;
}

struct SurveyRead : SurveyedReach {
  Settings warnings;
};

inline SurveyRead read_survey(const std::string& bytes, const SectionOptions& options = {}) {
  Settings warnings;
  SurveyedReach reach = read_sections(bytes, "survey", options, warnings);
  EXPECT_EQ(broken_guarantee(reach), "");
  return {std::move(reach), warnings};
}

inline std::string survey_refusal(const std::string& bytes, const SectionOptions& options = {}) {
  try {
    read_survey(bytes, options);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

// A message about this line that holds these words.
inline auto says_at(std::size_t line, const std::string& words) {
  return AllOf(testing::StartsWith(fmt::format("survey, line {}: ", line)), HasSubstr(words));
}

inline Vector point_values(const CrossSection& section, double SurveyPoint::*member) {
  Vector values;
  for (const SurveyPoint& point : section.points) values.push_back(point.*member);
  return values;
}

inline Vector chainages_of(const SurveyedReach& reach) {
  Vector values;
  for (const CrossSection& section : reach.sections) values.push_back(section.x);
  return values;
}

inline void expect_same_survey(const SurveyedReach& a, const SurveyedReach& b) {
  ASSERT_EQ(chainages_of(a), chainages_of(b));
  EXPECT_EQ(a.has_roughness, b.has_roughness);
  for (std::size_t i = 0; i < a.sections.size(); ++i) {
    EXPECT_EQ(a.sections[i].banks, b.sections[i].banks);
    for (const auto member :
         {&SurveyPoint::offset, &SurveyPoint::elevation, &SurveyPoint::manning, &SurveyPoint::ineffective})
      EXPECT_EQ(point_values(a.sections[i], member), point_values(b.sections[i], member));
  }
}

// The signed area below a level, each part weighted by a function of the point at its start.
inline double surveyed_area(const CrossSection& section, double level,
                            const std::function<double(const SurveyPoint&)>& weight = nullptr) {
  double area = 0;
  for (std::size_t i = 1; i < section.points.size(); ++i) {
    const SurveyPoint& a = section.points[i - 1];
    const SurveyPoint& b = section.points[i];
    const auto [low, high] = std::minmax(a.elevation, b.elevation);
    if (level <= low) continue;
    const double depth =
        level >= high ? level - (low + high) / 2 : (level - low) * (level - low) / (2 * (high - low));
    area += (b.offset - a.offset) * depth * (weight ? weight(a) : 1);
  }
  return area;
}

// Lengths are in quarters, so that they are exact in binary and fit 8 columns.
inline SurveyedReach random_survey(std::mt19937& random, bool rough) {
  const auto quarters = [&](unsigned count) { return static_cast<double>(random() % count) / 4; };
  SurveyedReach reach{std::vector<CrossSection>(2 + random() % 4), rough};
  double x = 0;
  for (CrossSection& section : reach.sections) {
    section.x = x;
    x += 1 + quarters(4000);
    section.points.resize(2 + random() % 14);
    double offset = quarters(400) - 50;
    for (SurveyPoint& point : section.points) {
      point = {offset, quarters(80) - 5};
      offset += 0.25 + quarters(200);
      if (rough) point.manning = static_cast<double>(10 + random() % 90) / 1000;
      if (rough && random() % 3 == 0) point.ineffective = 2 + quarters(40);
    }
    const std::size_t last = section.points.size() - 1;
    section.points[last].manning = section.points[last - 1].manning;
    section.points[last].ineffective = section.points[last - 1].ineffective;
    const std::size_t left = random() % last;
    section.banks = {left, left + 1 + random() % (last - left)};
  }
  return reach;
}

inline void expect_damage_is_safe(const std::string& sound, SectionFormat format, std::mt19937& random) {
  constexpr std::string_view letters = "0123456789 -.,e=#\nBT\xFF";
  for (int trial = 0; trial < 20; ++trial) {
    std::string bytes = sound;
    for (auto edits = 1 + random() % 3; edits > 0 && !bytes.empty(); --edits) {
      const std::size_t at = random() % bytes.size();
      const auto kind = random() % 4;
      if (kind == 0) {
        bytes.erase(at, random() % 30);
      } else if (kind == 1) {
        const std::size_t from = random() % bytes.size();
        bytes.insert(at, bytes.substr(from, random() % 60));
      } else {
        bytes[at] = letters[random() % letters.size()];
      }
    }
    ASSERT_EQ(broken_guarantee(bytes, format), "") << bytes;
  }
}

}  // namespace slackwater::test
