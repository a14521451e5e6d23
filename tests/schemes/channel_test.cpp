// Boundaries and sources, and the faults that users of other solvers have met with them.
#include "tests/support/exact.hpp"

namespace slackwater::test {
namespace {

class Channel : public testing::TestWithParam<std::string> {
 protected:
  static Outcome run(const std::string& text, Settings settings = {}) {
    settings.push_back("scheme=" + GetParam());
    Outcome outcome = simulate(parse(text, settings), Tiling::native, 100'000);
    EXPECT_LE(outcome.state.volume_error, 1e-10 * outcome.state.largest_volume);
    return outcome;
  }
};
INSTANTIATE_TEST_SUITE_P(Schemes, Channel, testing::ValuesIn(second_order_schemes),
                         [](const auto& test) { return test.param; });

const std::string dry_channel =
    R"({"domain": {"x": [0, 1000], "cells": 200}, "initial": {"depth": 0}, "time": {"end": 3600}})";
const std::string river =
    R"({"domain": {"x": [0, 5000], "cells": 500}, "bed": "5 - 0.001*x", "friction": {"manning": 0.03},
  "initial": {"depth": 1}, "boundaries": {"left": {"discharge": 2}, "right": {"normal_depth": 0.001}}, "time": {"end": 40000}})";
const double uniform_depth = std::pow(2 * 0.03 / std::sqrt(0.001), 0.6);

TEST_P(Channel, NoStepSkipsAPulse) {
  const std::map<std::string, double> pulses{
      {R"({"points": [[0,0], [600,0], [630,1], [660,0], [3600,0]]})", 30},
      {R"({"points": [[0,0], [600,0], [600,1], [660,1], [660,0], [3600,0]]})", 60},
      {"t > 600 && t < 600.1 ? 2 : 0", 0.2},
      {"exp(-((t - 1800)/5)^2)", 5 * std::sqrt(M_PI)},
      {"max(0, 1 - abs(t/60 - 20.5))", 60}};
  for (const auto& [series, volume] : pulses) {
    const Outcome outcome = run(dry_channel, {"boundaries.left.discharge=" + series});
    EXPECT_NEAR(outcome.volume, volume, 1e-9) << series;
    EXPECT_LT(outcome.depth[0], 0.5) << series;
    EXPECT_NEAR(run(dry_channel,
                    {R"(sources=[{"x": [100, 212.3]}])", "sources.0.inflow=" + series, "initial.depth=1"})
                    .volume,
                1000 + volume, 1e-9)
        << series;
  }
}

TEST_P(Channel, ALevelPulseMakesItsWave) {
  const Outcome outcome =
      run(dry_channel,
          {"initial.depth=5", "time.end=3080",
           R"(boundaries.left.depth={"points": [[0,5], [3000,5], [3030,5.1], [3060,5], [3600,5]]})"});
  EXPECT_NEAR(*std::max_element(outcome.depth.begin(), outcome.depth.end()), 5.1, 0.015);
}

TEST_P(Channel, InflowOntoADryBedIsExact) {
  const Settings ramp{"bed=-0.001*x", "friction.manning=0.03", "time.end=300"};
  EXPECT_NEAR(run(parse(dry_channel, ramp).dump(), {"boundaries.left.discharge=min(1, t/100)"}).volume, 250,
              1e-9);
  EXPECT_NEAR(run(parse(dry_channel, ramp).dump(),
                  {R"(boundaries.right.discharge={"points": [[0,0], [100,-1], [300,-1]]})"})
                  .volume,
              250, 1e-9);
}

TEST_P(Channel, InflowArrivesWithItsMomentum) {
  for (const int cells : {500, 50}) {
    const Outcome outcome = run(river, {fmt::format("domain.cells={}", cells)});
    EXPECT_LT(largest_gap(outcome.depth, Vector(cells, uniform_depth)), 0.005 * uniform_depth);
    EXPECT_LT(largest_gap(outcome.discharge, Vector(cells, 2)), 0.005 * 2);
  }
}

TEST_P(Channel, UniformFlowPassesAnOpenOrAbsorbingEnd) {
  for (const std::string end : {"open", "absorbing"}) {
    const Outcome outcome = run(river, {"domain.cells=50", fmt::format("initial.depth={}", uniform_depth),
                                        "initial.discharge=2", "boundaries.right=" + end});
    EXPECT_LT(largest_gap(outcome.depth, Vector(50, uniform_depth)), 1e-6) << end;
  }
}

TEST_P(Channel, ARatingCurveSetsTheLevelAtTheOutlet) {
  const Outcome outcome =
      run(river, {"domain.cells=100",
                  R"(boundaries.right={"rating_curve": {"points": [[0.5, 0], [1.5, 1], [2.5, 3]]}})"});
  EXPECT_NEAR(1.5 * (outcome.depth[99] + outcome.bed[99]) - 0.5 * (outcome.depth[98] + outcome.bed[98]), 2,
              2e-3);
  EXPECT_NEAR(outcome.discharge[99], 2, 0.005 * 2);
}

TEST_P(Channel, RainMakesNoFalseSpeeds) {
  const Outcome outcome =
      run(R"({"domain": {"x": [0, 100], "cells": 100}, "bed": "20 - 0.2*x", "initial": {"depth": 0},
    "friction": {"manning": 0.03}, "sources": [{"rain": "0.05/3600"}], "boundaries": {"right": "open"}, "time": {"end": 3600}})");
  EXPECT_NEAR(outcome.discharge.back(), 1.389e-3, 1.389e-5);
  EXPECT_NEAR(outcome.depth.back(), 3.8e-3, 3.8e-4);
  EXPECT_LT(outcome.max_speed, 1.1 * 1.389 / 3.8);
}

TEST_P(Channel, AnIdleSourceLeavesALakeStill) {
  const Outcome outcome =
      run(R"({"domain": {"x": [0, 100], "cells": 100}, "bed": "x/50", "initial": {"level": 1},
    "sources": [{"inflow": 0, "x": [20, 25]}], "time": {"end": 1000}})");
  EXPECT_LT(largest_gap(outcome.discharge, Vector(100)), 1e-15);
  EXPECT_LT(outcome.max_speed, 1e-12);
}

TEST_P(Channel, WaterMayStartBelowTheBed) {
  const std::string high =
      R"({"domain": {"x": [0, 100], "cells": 50}, "bed": 200, "initial": {"level": 0}, "time": {"end": 10}})";
  EXPECT_NEAR(run(high, {R"(sources=[{"inflow": 1}])"}).volume, 10, 1e-10);
  EXPECT_NEAR(run(high, {R"(sources=[{"inflow": 1, "x": [30, 30]}])"}).volume, 10, 1e-10);
  EXPECT_NEAR(run(high, {"boundaries.left.discharge=1"}).volume, 10, 1e-10);
  EXPECT_EQ(run(high, {"boundaries.left.level=0"}).volume, 0);
}

TEST_P(Channel, AWithdrawalTakesOnlyWhatIsThere) {
  for (const std::string drain :
       {R"(sources=[{"rain": -1e-4}])", R"(sources=[{"inflow": -0.5, "x": [400, 420]}])",
        "boundaries.right.discharge=0.5"}) {
    const Outcome outcome = run(dry_channel, {"initial.depth=0.1", "friction.manning=0.01", drain});
    EXPECT_LT(outcome.volume, 80) << drain;
    // A depth is cut off at 0, so an overdraft would show as water that the balance lacks.
    EXPECT_NEAR(outcome.volume, outcome.state.expected_volume(), 1e-12 * 100) << drain;
    EXPECT_LT(outcome.max_speed, 2 * std::sqrt(g * 0.1)) << drain;
  }
  EXPECT_NEAR(run(dry_channel, {"initial.depth=2", "boundaries.right.discharge=0.1"}).volume, 2000 - 360,
              1e-9);
}

TEST_P(Channel, AnAbsorbingEndReflectsUnderOnePercent) {
  const Outcome outcome =
      run(dry_channel, {"domain.cells=500", "initial.depth=5 + 0.02*exp(-((x - 500)/50)^2)", "time.end=130",
                        "time.tolerance=1e-5", "boundaries.left=absorbing", "boundaries.right=absorbing"});
  EXPECT_LT(largest_gap(outcome.depth, Vector(500, 5)), 0.01 * 0.01);
}

TEST_P(Channel, ASupercriticalInletHoldsUntilItIsDrowned) {
  const Json flume = parse(dry_channel, {"domain.x=[0,20]", "domain.cells=50", "time.end=200",
                                         R"(boundaries.left={"discharge": 1, "depth": 0.2})"});
  EXPECT_LT(largest_gap(run(flume.dump(), {"boundaries.right=open"}).depth, Vector(50, 0.2)), 1e-9);
  const Outcome drowned =
      run(flume.dump(), {"boundaries.right.depth=1.5", "initial.depth=1.5", "initial.discharge=1"});
  EXPECT_LT(largest_gap(drowned.depth, Vector(50, 1.5)), 1e-9);
}

TEST_P(Channel, ALowLevelOutsideGivesAFreeOverfall) {
  const Outcome outcome =
      run(river, {"domain.cells=250", R"(boundaries.right={"level": -10})", "time.end=20000"});
  EXPECT_NEAR(outcome.discharge[200], 2, 0.01);
  EXPECT_THAT(outcome.depth.back(), AllOf(testing::Gt(std::cbrt(4 / g)), testing::Lt(1.0)));
}

TEST(Forcing, ARecordByTheMinuteDoesNotForceOneMinuteSteps) {
  Json sampled = shipped("reservoir", {"boundaries.left.level={}"});
  for (int t = 0; t <= 43200; t += 60)
    sampled["boundaries"]["left"]["level"]["points"].push_back(
        {t, 0.5 * (1 - std::cos(2 * M_PI * t / 86400))});
  EXPECT_LT(simulate(sampled).attempts(), 60);
}

}  // namespace
}  // namespace slackwater::test
