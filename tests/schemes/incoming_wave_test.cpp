// An end that lets a given wave in, and others out.
#include "tests/support/support.hpp"

namespace slackwater::test {
namespace {

constexpr double still_depth = 10;
constexpr double wave_channel_length = 1000;

class IncomingWave : public testing::TestWithParam<std::string> {
 protected:
  // The still level is 100 m, so that a level cannot pass for a height.
  Json channel(const std::string& side, const std::string& wave, const Settings& settings) const {
    Json setup = parse(R"({"domain": {"x": [0, 1000], "cells": 400}, "bed": 90, "initial": {"level": 100}})");
    setup["scheme"] = GetParam();
    setup["boundaries"][side]["incoming_wave"] = wave;
    return with(setup, settings);
  }
};

// The depth that enters at time s keeps its value along x = (u0 + 3c - 2 c0) (t - s).
double simple_wave_depth(const std::function<double(double)>& entering, double current, double x, double t) {
  double entered = t;
  for (int pass = 0; pass < 100; ++pass)
    entered = t - x / (current + 3 * std::sqrt(g * entering(entered)) - 2 * std::sqrt(g * still_depth));
  return entering(entered);
}

TEST_P(IncomingWave, EntersAtItsFullHeightAsASimpleWave) {
  const auto entering = [](double t) { return still_depth + 0.5 * std::exp(-std::pow((t - 45) / 12, 2)); };
  for (const std::string side : {"left", "right"}) {
    const double inward = side == "left" ? 1 : -1;
    for (const double current : {0.0, 1.0}) {
      const Outcome outcome =
          simulate(channel(side, "100 + 0.5*exp(-((t - 45)/12)^2)",
                           {"time.end=80", fmt::format("initial.velocity={}", inward * current),
                            fmt::format("boundaries.{}=absorbing", side == "left" ? "right" : "left")}));
      const Vector exact = map(outcome.x, [&](double x) {
        return simple_wave_depth(entering, current, inward > 0 ? x : wave_channel_length - x, 80);
      });
      EXPECT_LT(largest_gap(outcome.depth, exact), 0.01 * 0.5) << side << current;
    }
  }
}

TEST_P(IncomingWave, ItsReflectionFromAWallLeaves) {
  const Outcome outcome = simulate(channel("left", "100 + 0.02*exp(-((t - 60)/15)^2)",
                                           {"time.end=330", "time.tolerance=1e-5", "output.times=[161]"}));
  EXPECT_NEAR(outcome.depths.at(1).back() - still_depth, 2 * 0.02, 0.01 * 2 * 0.02);
  EXPECT_LT(largest_gap(outcome.depth, Vector(400, still_depth)), 0.001 * 0.02);
}

// Before a wall, the level is the wave plus itself as it was a round trip earlier.
TEST_P(IncomingWave, ATideStandsBeforeAWall) {
  const auto tide = [](double t) { return 0.01 * std::pow(std::sin(M_PI * t / 20000), 2); };
  const double celerity = std::sqrt(g * still_depth);
  const Outcome outcome = simulate(channel("left", "100 + 0.01*sin(pi*t/20000)^2",
                                           {"domain.cells=40", "time.end=6000", "time.tolerance=1e-5"}));
  const Vector exact = map(outcome.x, [&](double x) {
    return still_depth + tide(6000 - x / celerity) + tide(6000 - (2 * wave_channel_length - x) / celerity);
  });
  EXPECT_LT(largest_gap(outcome.depth, exact), 2e-5);
  if (GetParam() == "imex2") {
    EXPECT_LT(outcome.attempts(), 150);  // an explicit run takes 3000
  }
}

TEST_P(IncomingWave, LeavesStillWaterStillAtTheInitialLevel) {
  const Outcome outcome = simulate(channel("left", "100", {"bed=90 + x/80", "time.end=100"}));
  EXPECT_LT(outcome.max_speed, 1e-12);
}

INSTANTIATE_TEST_SUITE_P(Schemes, IncomingWave, testing::ValuesIn(second_order_schemes),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace slackwater::test
