// Measured waves in two flumes. The records are third-party data, so they are not in the project.
#include <sstream>

#include "core/input/table/table.hpp"
#include "tests/support/support.hpp"

namespace slackwater::test {
namespace {

TEST(Flume, SolitaryWaveOnACompositeBeach) {
  const fs::path file = data_folder() / "composite_beach/ts3a.txt";
  if (!fs::exists(file)) GTEST_SKIP() << "skipped: there is no " << file;
  Json setup = parse(R"({"domain": {"x": [0, 10.59], "cells": 530}, "initial": {"level": 0},
    "bed": "-0.218 + max(0, min(x, 6.76) - 2.4)/53 + max(0, min(x, 9.69) - 6.76)/150 + max(0, x - 9.69)/13",
    "time": {"start": 265.05, "end": 295, "tolerance": 1e-5},
    "output": {"gauge_interval": 0.05, "gauges": {"G5_M": 2.4, "G6_M": 4.58, "G7_M": 6.76, "G8_M": 8.225, "G9_M": 9.69, "G10_M": 10.14}}})");
  setup["boundaries"]["left"]["level"] = {{"file", file.string()}, {"column", "G4_M"}};
  const Result result = result_of(setup);
  const Vector times = result.values("gauges/time");
  const Vector levels = result.values("gauges/level");
  const Settings names = result.texts("gauges/name");
  for (std::size_t gauge = 0; gauge < names.size(); ++gauge) {
    TableOptions options;
    options.value.name = names[gauge];
    Settings warnings;
    const Table record = read_table(read_file(file), "record", options, warnings);
    const double peak = *std::max_element(record.values.begin(), record.values.end());
    double highest = 0;
    double squares = 0;
    for (std::size_t i = 0; i < times.size(); ++i) {
      highest = std::max(highest, levels[i * names.size() + gauge]);
      squares += std::pow(levels[i * names.size() + gauge] - record.at(times[i]), 2);
    }
    const double rms = std::sqrt(squares / static_cast<double>(times.size()));
    fmt::print("{}: peak {:+.1f}%, RMS {:.1f}% of the peak\n", names[gauge], 100 * (highest / peak - 1),
               100 * rms / peak);
    EXPECT_NEAR(highest, peak, 0.1 * peak);
    EXPECT_LT(rms, 0.2 * peak);
  }
}

TEST(Flume, SolitaryWaveOnAPlaneBeach) {
  const fs::path folder = data_folder() / "synolakis";
  if (!fs::exists(folder)) GTEST_SKIP() << "skipped: there is no " << folder;
  constexpr double height = 0.0185;
  const double gamma = std::sqrt(0.75 * height);
  const std::string wave =
      fmt::format("{}/cosh({}*(x - {}))^2", height, gamma, 19.85 + std::acosh(std::sqrt(20)) / gamma);
  // With g = 1 and d = 1, lengths and times are those of the records.
  const Outcome outcome =
      simulate(parse(R"j({"gravity": 1, "domain": {"x": [-10, 90], "cells": 2000}, "bed": "max(-x/19.85, -1)",
    "boundaries": {"right": "absorbing"}, "time": {"end": 60, "tolerance": 1e-5}, "output": {"times": [30, 40, 50]}})j",
                     {"initial.level=" + wave, "initial.velocity=-" + wave}));
  for (int frame = 1; frame <= 4; ++frame) {
    Table level{outcome.x, outcome.depths[frame]};
    for (std::size_t i = 0; i < level.values.size(); ++i) level.values[i] += outcome.bed[i];
    std::istringstream record(read_file(folder / fmt::format("Case0_0185.t={}", 20 + 10 * frame)));
    Vector squares;
    for (double x = 0, measured = 0; record >> x >> measured;)
      squares.push_back(std::pow(level.at(x) - measured, 2));
    const double rms = std::sqrt(sum(squares) / static_cast<double>(squares.size()));
    fmt::print("t = {}: RMS {:.3f} H\n", 20 + 10 * frame, rms / height);
    EXPECT_LT(rms, 0.2 * height);
  }
}

}  // namespace
}  // namespace slackwater::test
