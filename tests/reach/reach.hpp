// What the tests of a reach share.
#pragma once

#include "core/line/hydraulics.hpp"
#include "tests/faults/slips.hpp"
#include "tests/support/exact.hpp"

namespace slackwater::test {

// Rows of offset and elevation, and whatever else the header names.
using Outline = std::vector<Vector>;

inline std::string rows_of_section(double chainage, double rise, const Outline& outline) {
  std::string rows;
  for (const Vector& point : outline) {
    rows += fmt::format("{},{},{}", chainage, point[0], point[1] + rise);
    for (std::size_t i = 2; i < point.size(); ++i)
      rows += std::isnan(point[i]) ? "," : fmt::format(",{}", point[i]);
    rows += '\n';
  }
  return rows;
}

// One shape from x = 0 to `length`, where its bed is at the outline's own elevations.
inline std::string prismatic(const Outline& outline, double length = 1000, double slope = 0,
                             const std::string& more_columns = "") {
  return "chainage,offset,elevation" + more_columns + "\n" + rows_of_section(0, slope * length, outline) +
         rows_of_section(length, 0, outline);
}

inline const Outline compound_outline{{0, 7, 0},   {3, 4, 0},     {100, 3.8, 1}, {104, 0, 0},
                                      {124, 0, 0}, {128, 3.8, 1}, {225, 4, 0},   {228, 7, 0}};

// A test that runs under both schemes, with a folder for its files.
class ReachTest : public testing::TestWithParam<std::string> {
 protected:
  Json with_scheme(const Json& setup) const { return with(setup, {"scheme=" + GetParam()}); }
  Json surveyed(Json setup, const std::string& text, const std::string& name = "sections.csv") const {
    setup["sections"]["file"] = folder.write(name, text).string();
    return with_scheme(setup);
  }

  const Folder folder;
};

#define UNDER_BOTH_SCHEMES(Suite)                                             \
  INSTANTIATE_TEST_SUITE_P(Schemes, Suite, testing::Values("exex2", "imex2"), \
                           [](const auto& tried) { return tried.param; })

inline Vector last_frame(const Result& result, const std::string& name) {
  return result.values(name, {result.shape("time").at(0) - 1});
}

inline double largest_share_off(const Vector& values, double expected) {
  return largest_gap(values, Vector(values.size(), expected)) / std::abs(expected);
}

inline double attempts_of(const Summary& summary) {
  return static_cast<double>(summary.steps + summary.rejected_steps);
}

inline Wetted<double> wetted_in(const Case& setup, std::size_t cell, double depth) {
  return Hydraulics(line_of(setup), line_of(setup).members[0]).wetted(cell, depth);
}

// For a coefficient of 1, unless the file has roughness.
inline double conveyance_in(const Case& setup, std::size_t cell, double depth) {
  return 1 / wetted_in(setup, cell, depth).inverse_conveyance;
}

struct LargeStepGain {
  double fewer_steps, level_gap;

  explicit LargeStepGain(const Json& setup) {
    const Summary small = run(load(with(setup, {"scheme=exex2"})));
    const Summary large = run(load(with(setup, {"scheme=imex2"})));
    fewer_steps = attempts_of(small) / attempts_of(large);
    level_gap = largest_gap(Result::from_image(small.image).values("level"),
                            Result::from_image(large.image).values("level"));
  }
};

}  // namespace slackwater::test
