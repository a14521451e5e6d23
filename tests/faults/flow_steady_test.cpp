// Steady flow on coarse grids: through breaks of slope, over steps, at outlets, and from any start.
#include "tests/support/exact.hpp"

namespace slackwater::test {
namespace {

using testing::DoubleNear;
using testing::Each;

class SteadyFlow : public testing::TestWithParam<std::string> {
 protected:
  static Json setup_of(const std::string& name, const Settings& settings = {}) {
    return with(fault_case(name, settings), {"scheme=" + GetParam()});
  }
  static Outcome outcome_of(const std::string& name, const Settings& settings = {}) {
    return simulate(setup_of(name, settings));
  }
};
INSTANTIATE_TEST_SUITE_P(, SteadyFlow, testing::ValuesIn(second_order_schemes),
                         [](const auto& test) { return test.param; });

TEST_P(SteadyFlow, AChuteWhoseSlopeEasesHasNoJump) {
  const Outcome chute = outcome_of("false_jump", {"output.times=[3900]"});
  EXPECT_LT(largest_gap(chute.depths[1], chute.depth), 1e-6);
  for (std::size_t i = 0; i < chute.depth.size(); ++i) {
    const bool is_at_break = i == 4 || i == 5;
    EXPECT_NEAR(chute.depth[i] / normal_depth(0.5, 0.02, i < 5 ? 0.1 : 0.03), 1, is_at_break ? 0.15 : 0.05)
        << i;
  }
  EXPECT_THAT(chute.discharge, Each(DoubleNear(0.5, 0.15 * 0.5)));
}

TEST_P(SteadyFlow, AShortWeirPassesCriticalFlow) {
  for (const double crest : {0.5, 2.0, 10.0}) {
    for (const double discharge : {0.1, 1.0, 3.0}) {
      const Outcome weir = outcome_of(
          "short_weir", {fmt::format("bed=x > 500 && x < 520 ? {} : x < 500 ? 0 : -2", crest),
                         fmt::format("initial.level=x < 500 ? {} : -2", crest), "boundaries.right.level=-2",
                         fmt::format("boundaries.left.discharge={}", discharge)});
      const double head = 1.5 * critical_depth(discharge);
      EXPECT_NEAR(weir.depth[20], bernoulli_depth(discharge, crest + head, true), 0.05 * head)
          << crest << ' ' << discharge;
    }
  }
  const double head = 1.5 * critical_depth(1);
  EXPECT_NEAR(outcome_of("short_weir").depth[20], bernoulli_depth(1, 2 + head, true), 0.05 * head);
}

// The pool stands above the tailwater by no more than the velocity head on the crest.
TEST_P(SteadyFlow, ADrownedWeirLosesLittleHead) {
  const Outcome weir = outcome_of("short_weir", {"initial.level=3", "boundaries.right.level=3",
                                                 "friction.manning=0.005", "time.end=1e5"});
  const double on_crest = bernoulli_depth(1, 1, true);
  EXPECT_GE(weir.depth[20], 3);
  EXPECT_LE(weir.depth[20], 3 + 1 / (2 * g * on_crest * on_crest));
}

TEST_P(SteadyFlow, AWeirIsTheSameInAMirror) {
  const Outcome eastward = outcome_of("short_weir", {"time.end=3000", "time.step=1"});
  Outcome westward =
      outcome_of("short_weir", {"time.end=3000", "time.step=1", "bed=x > 480 && x < 500 ? 2 : 0",
                                "initial.level=x > 500 ? 2 : 0",
                                R"(boundaries={"left": {"level": 0}, "right": {"discharge": -1}})"});
  std::reverse(westward.depth.begin(), westward.depth.end());
  EXPECT_LT(largest_gap(eastward.depth, westward.depth), 1e-9);
}

TEST_P(SteadyFlow, ASteepReachHasOneSteadyState) {
  const Outcome from_dry = outcome_of("two_steady_states");
  for (const char* start : {"initial.depth=0.5", "initial.depth=2", "time.cfl=0.3"})
    EXPECT_LT(largest_gap(outcome_of("two_steady_states", {start}).depth, from_dry.depth), 1e-3) << start;
}

TEST_P(SteadyFlow, AnOutletSettlesAtTheFirstRowOfItsRatingCurve) {
  const Result result = result_of(setup_of("rating_first_row"));
  const auto last = [&](const char* name) {
    const Vector values = result.values(name);
    return Vector(values.end() - 200, values.end());
  };
  EXPECT_THAT(last("gauges/level"), Each(DoubleNear(0.5, 0.01)));
  EXPECT_THAT(last("gauges/discharge"), Each(DoubleNear(0.1, 0.002)));
}

// The chute's conjugate depth is 0.7 m, and the curve asks for 2 m.
TEST_P(SteadyFlow, AChuteJumpsAtAnOutletThatHoldsItBack) {
  const Json chute = parse(R"({"domain": {"x": [0, 400], "cells": 40}, "bed": "8 - 0.02*x",
    "initial": {"depth": 0}, "friction": {"manning": 0.02}, "time": {"end": 4000},
    "boundaries": {"left": {"discharge": 1}, "right": {"rating_curve": {"points": [[1, 0], [3, 2]]}}}})",
                           {"scheme=" + GetParam()});
  const Outcome outcome = simulate(chute);
  EXPECT_NEAR(outcome.bed.back() + outcome.depth.back(), 2, 0.02);
}

}  // namespace
}  // namespace slackwater::test
