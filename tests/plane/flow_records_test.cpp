// Gauges, sections and the maps of a flood, and that neither threads nor a restart change a result.
#include <cstring>
#include <numeric>

#include "tests/plane/support.hpp"

namespace slackwater::test::flow {
namespace {

FOR_BOTH_SCHEMES(Records);
FOR_BOTH_SCHEMES(SlowRecords);

using testing::DoubleNear;
using testing::Each;

TEST_P(Records, AGaugeIsBilinearBetweenCentres) {
  const Basin basin(
      in_scheme(R"({"domain": {"x": [100, 160], "y": [-20, 20], "cells": [6, 4]}, "bed": "x/100 - 5",
    "initial": {"level": "x*y/1e4", "velocity_x": "y/50", "velocity_y": "x/500"}, "time": {"end": 1},
    "output": {"gauges": {"inner": [123, 7], "corner": [160, -20]}}})"));
  const double depth = 123 * 7 / 1e4 - (1.23 - 5);
  EXPECT_NEAR(basin.gauge("inner", "level").at(0), 123 * 7 / 1e4, 1e-14);
  EXPECT_NEAR(basin.gauge("inner", "depth").at(0), depth, 1e-14);
  EXPECT_NEAR(basin.gauge("inner", "velocity_x").at(0), 7.0 / 50, 1e-14);
  EXPECT_NEAR(basin.gauge("inner", "velocity_y").at(0), 123.0 / 500, 1e-14);
  EXPECT_NEAR(basin.gauge("inner", "discharge_x").at(0), depth * 7 / 50, 5e-3);
  EXPECT_NEAR(basin.gauge("inner", "discharge_y").at(0), depth * 123 / 500, 5e-3);
  EXPECT_NEAR(basin.gauge("corner", "level").at(0), basin.at("level", 155, -15), 1e-14);
}

TEST_P(Records, AGaugeNeverReadsAcrossLandOrNodata) {
  const Folder folder;
  // Two ponds touch at a corner, between a hole and a roof with rain on it.
  Json setup = in_scheme(R"({"initial": {"depth": [[1, 0.005, 0], [0, 2, 0]]}, "time": {"end": 1},
    "output": {"gauges": {"upper": [0.9, 1.1], "lower": [1.1, 0.9], "shore": [1.9, 0.5], "land": [2.1, 0.5]}}})");
  setup["domain"] = raster_of(folder, {0, 5, 4, NAN, 0, 3}, 3);
  const Basin basin(setup);
  EXPECT_EQ(basin.gauge("upper", "level").at(0), 1);
  EXPECT_EQ(basin.gauge("lower", "level").at(0), 2);
  EXPECT_EQ(basin.gauge("shore", "depth").at(0), 2);
  EXPECT_EQ(basin.gauge("land", "level").at(0), 3);
  EXPECT_EQ(basin.gauge("land", "depth").at(0), 0);
  EXPECT_EQ(basin.gauge("land", "velocity_x").at(0), 0);
}

constexpr const char* rainy_pond = R"({"domain": {"x": [0, 4000], "y": [0, 3000], "cells": [4, 3]}, "bed": -1,
  "initial": {"level": 0}, "sources": [{"rain": 1e-5}], "time": {"end": 3000},
  "output": {"gauges": {"post": [1200, 1700]}, "gauge_interval": 10}})";

TEST_P(Records, AGaugeIsLinearWithinAStep) {
  Basin basin(in_scheme(rainy_pond));
  const Vector levels = basin.run().gauge("post", "level");
  ASSERT_EQ(levels.size(), 301U);
  EXPECT_LT(basin.attempts(), 50);
  for (std::size_t i = 0; i < levels.size(); ++i)
    ASSERT_NEAR(levels[i], 1e-4 * static_cast<double>(i), 1e-13);
}

TEST_P(Records, AFloodArrivesAndLastsWhileItIsACentimetreOverTheStart) {
  // The level passes 1 cm at 1000 s and at 3000 s. Both times fall within steps.
  Basin basin(
      in_scheme(rainy_pond, {"time.end=3900", "time.max_step=130",
                             R"(sources=[{"rain": "t < 2000 ? 2e-5 : 0"}, {"infiltration": 1e-5}])"}));
  EXPECT_TRUE(std::isnan(basin.run_to(910).at("arrival_time", 1, 1)));
  EXPECT_EQ(basin.largest("flood_duration"), 0);
  EXPECT_THAT(basin.run()["arrival_time"], Each(DoubleNear(1000, 1e-3)));
  EXPECT_THAT(basin["flood_duration"], Each(DoubleNear(2000, 1e-3)));
  EXPECT_THAT(basin["max_depth"], Each(DoubleNear(1.02, 2e-5)));
}

TEST_P(Records, TheMapsOfADamBreakFollowRitter) {
  Basin basin(in_scheme(R"({"domain": {"x": [-40, 60], "y": [0, 0.5], "cells": [400, 2]}, "bed": 0,
    "initial": {"depth": "x < 0 ? 1 : 0"}, "time": {"end": 8}})"));
  // A depth h travels at 2 sqrt(g) - 3 sqrt(g h).
  const double arrival = 30.125 / (2 * std::sqrt(g) - 3 * std::sqrt(0.01 * g));
  EXPECT_NEAR(basin.run().at("arrival_time", 30.125, 0.1), arrival, 0.05 * arrival);
  EXPECT_NEAR(basin.at("flood_duration", 30.125, 0.1), 8 - basin.at("arrival_time", 30.125, 0.1), 1e-9);
  EXPECT_NEAR(basin.at("max_discharge", 10.125, 0.1), basin.at("discharge_x", 10.125, 0.1), 1e-12);
  for (const double x : {-10, 58}) EXPECT_TRUE(std::isnan(basin.at("arrival_time", x, 0.1))) << x;
}

TEST_P(Records, ASectionCountsTheFlowToItsRight) {
  Basin basin(in_scheme(R"({"domain": {"x": [100, 220], "y": [0, 90], "cells": [12, 9]}, "bed": -2,
    "initial": {"level": 0, "discharge_x": 0.3, "discharge_y": -0.2}, "time": {"end": 10},
    "boundaries": {"west": "periodic", "east": "periodic", "south": "periodic", "north": "periodic"},
    "output": {"gauge_interval": 1, "sections": {
      "north": [[150, 20], [150, 70]], "south": [[150, 70], [150, 20]], "east": [[110, 40], [190, 40]],
      "slant": [[111, 9], [208, 72]], "diagonal": [[170, 10], [110, 70]],
      "bent": [[110, 10], [203, 27], [135, 85], [135, 45], [210, 70]], "rim": [[100, 0], [100, 90], [220, 90]]}}})"));
  basin.run();
  const std::map<std::string, plane::Point> reaches{
      {"north", {0, 50}},      {"south", {0, -50}}, {"east", {80, 0}}, {"slant", {100, 60}},
      {"diagonal", {-60, 60}}, {"bent", {100, 60}}, {"rim", {120, 90}}};
  for (const auto& [name, reach] : reaches) {
    EXPECT_THAT(basin.section(name),
                AllOf(testing::SizeIs(11), Each(DoubleNear(0.3 * reach.y + 0.2 * reach.x, 1e-10))))
        << name;
  }
}

TEST_P(Records, AClosedSectionPassesWhatTheCellsWithinItLose) {
  // Every second sample lies in the middle of a step, where a section reads its mean.
  const double step = is_implicit() ? 0.125 : 0.0625;
  Basin basin(
      in_scheme(R"j({"domain": {"x": [0, 20], "y": [0, 16], "cells": [20, 16]}, "bed": "0.2*sin(x)*cos(y)",
    "initial": {"level": "(x - 9)^2 + (y - 8)^2 < 9 ? 0.8 : 0.05"}, "time": {"end": 4},
    "output": {"sections": {"ring": [[14.2, 8], [9, 13.2], [3.8, 8], [9, 2.8], [14.2, 8]]}}})j",
                {fmt::format("time.step={}", step), fmt::format("output.gauge_interval={}", step / 2)}));
  const auto held = [&] {
    const Vector within =
        basin.at_centres([](double x, double y) { return std::abs(x - 9) + std::abs(y - 8) < 5.2; });
    return std::inner_product(within.begin(), within.end(), basin["depth"].data(), 0.0);
  };
  const double first = held();
  const Vector flows = basin.run().section("ring");
  double passed = 0;
  for (std::size_t i = 1; i < flows.size(); i += 2) passed += flows[i] * step;
  EXPECT_GT(passed, 5);
  EXPECT_NEAR(passed, first - held(), 1e-11);
}

TEST_P(Records, ASectionAlongAnOpenSideReadsWhatCrossesIt) {
  Basin basin(in_scheme(R"({"domain": {"x": [0, 60], "y": [0, 50], "cells": [6, 5]}, "bed": "x/100 - 2",
    "initial": {"level": 0}, "time": {"end": 40},
    "boundaries": {"west": {"inflow": 1}, "east": {"inflow": 2}, "south": {"inflow": 3}, "north": {"inflow": "t/10"}},
    "output": {"gauge_interval": 10, "sections": {"west": [[0, 0], [0, 50]], "east": [[60, 0], [60, 50]],
                                                  "south": [[0, 0], [60, 0]], "north": [[0, 50], [60, 50]]}}})"));
  basin.run();
  EXPECT_NEAR(basin.section("west").at(2), 1, 1e-3);
  EXPECT_NEAR(basin.section("east").at(2), -2, 1e-3);
  EXPECT_NEAR(basin.section("south").at(2), -3, 1e-3);
  EXPECT_NEAR(basin.section("north").at(2), 2, 1e-3);
}

// It has a shore, an island, and forcing of every kind.
constexpr const char* busy_bay = R"j({"domain": {"x": [0, 6700], "y": [0, 4500], "cells": [67, 45]},
  "bed": "x/500 - 12 + 9*exp(-((x - 3000)^2 + (y - 2000)^2)/4e5)", "initial": {"level": 0},
  "friction": {"manning": 0.025}, "coriolis": 1e-4,
  "boundaries": {"west": {"level": {"points": [[0, 0], [4000, 0.2]]}}, "south": [{"inflow": 20, "span": [4000, 5000]}],
                 "north": "absorbing"},
  "wind": {"speed": {"points": [[0, 0], [4000, 20]]}, "direction": {"points": [[0, 340], [4000, 50]]}},
  "sources": [{"rain": 1e-5}, {"infiltration": 2e-6}], "time": {"end": 600},
  "output": {"interval": 300, "gauge_interval": 20, "gauges": {"quay": [4654, 2318]},
             "sections": {"mouth": [[1500, 0], [1900, 4500]]}}})j";

void expect_same_maps(const fs::path& one, const fs::path& other) {
  const Result first = Result::from_file(one);
  const Result second = Result::from_file(other);
  for (const char* name :
       {"depth", "discharge_x", "discharge_y", "max_speed", "arrival_time", "flood_duration", "gauges/level",
        "gauges/velocity_y", "sections/discharge", "balance/volume", "balance/west", "balance/north",
        "balance/rain", "balance/infiltration"}) {
    ASSERT_EQ(first.shape(name), second.shape(name)) << name;
    const Vector values = first.values(name);
    EXPECT_EQ(std::memcmp(values.data(), second.values(name).data(), values.size() * sizeof(double)), 0)
        << name;
  }
}

TEST_P(SlowRecords, AreBitwiseEqualOnAnyThreadCount) {
  const Folder folder;
  folder.write("c.json",
               in_scheme(busy_bay, {"domain.cells=[201, 135]", "time.end=60", "output.interval=30"}).dump());
  for (const std::string threads : {"1", "2", "3"})
    ASSERT_EQ(command(folder, {"run", "c.json", "--threads", threads, "-o", threads + ".nc"}).exit_code, 0);
  expect_same_maps(folder / "1.nc", folder / "2.nc");
  expect_same_maps(folder / "1.nc", folder / "3.nc");
}

TEST_P(SlowRecords, AnExtendedRunTakesTheStepsOfAnUnbrokenOne) {
  const Folder folder;
  const auto run_until = [&](const char* end, const char* file, bool restart) {
    RunOptions options;
    options.file = folder / file;
    options.restart = restart;
    run(load(in_scheme(busy_bay, {end})), options);
  };
  run_until("time.end=600", "whole.nc", false);
  run_until("time.end=300", "parts.nc", false);
  run_until("time.end=600", "parts.nc", true);
  expect_same_maps(folder / "whole.nc", folder / "parts.nc");
}

}  // namespace
}  // namespace slackwater::test::flow
