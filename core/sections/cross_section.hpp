// The cross-sections of one reach, as a survey gives them. All lengths are in metres.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace slackwater {

// `manning` and `ineffective` hold from this point to the next.
struct SurveyPoint {
  double offset = 0, elevation = 0;
  double manning = 0;              // 0 where the file has no roughness
  double ineffective = -HUGE_VAL;  // up to this level, water is stored but does not flow
};

struct CrossSection {
  std::string name;      // for messages, as in `the section at chainage 1000`
  std::size_t line = 0;  // where it starts in its file
  double x = 0;
  // Two or more, towards greater offsets but for overhangs. Walls rise from the first and the last.
  std::vector<SurveyPoint> points;
  std::optional<std::pair<std::size_t, std::size_t>> banks;  // indices of points, the lesser first
};

struct SurveyedReach {
  std::vector<CrossSection> sections;  // two or more, in rising order of x
  bool has_roughness = false;          // then every `manning` is positive
};

}  // namespace slackwater
