// A reach against exact solutions.
#include "tests/reach/reach.hpp"

namespace slackwater::test {
namespace {

using ReachAccuracy = ReachTest;
UNDER_BOTH_SCHEMES(ReachAccuracy);
using SlowReachAccuracy = ReachTest;
UNDER_BOTH_SCHEMES(SlowReachAccuracy);

TEST_P(SlowReachAccuracy, ASmoothWaveInAVaryingTrapezoidIsOfSecondOrder) {
  const Json wave = with_scheme(parse(R"j({"domain": {"x": [0, 1000]}, "bed": "0.5*sin(2*pi*x/1000)",
    "width": "20 + 8*cos(2*pi*x/1000)", "side_slope": "1.5 + sin(2*pi*x/1000)",
    "initial": {"level": "5 + 0.05*sin(2*pi*x/1000 + 1)"}, "boundaries": {"left": "periodic", "right": "periodic"},
    "time": {"end": 38}})j"));
  Vector coarser, errors;
  for (const int cells : {100, 200, 400, 800, 1600}) {
    Json setup = with(wave, {fmt::format("domain.cells={}", cells)});
    if (GetParam() == "imex2") setup["time"]["step"] = 3.8 * 1000 / cells / 7;  // Courant 3.8
    const Vector level = last_frame(result_of(setup), "level");
    double error = 0;
    for (std::size_t i = 0; i < coarser.size(); ++i)
      error += std::abs(coarser[i] - 0.5 * (level[2 * i] + level[2 * i + 1])) / cells;
    if (!coarser.empty()) errors.push_back(error);
    coarser = level;
  }
  for (std::size_t i = 1; i < errors.size(); ++i) EXPECT_GT(std::log2(errors[i - 1] / errors[i]), 1.7) << i;
}

TEST_P(ReachAccuracy, ASuddenThroatPassesOneDischargeAndKeepsBernoullisHead) {
  const Result result = result_of(with_scheme(parse(R"j({"domain": {"x": [0, 2000], "cells": 40},
    "width": "abs(x - 1000) < 200 ? 10 : 50", "friction": {"manning": 0.03}, "initial": {"level": 5},
    "boundaries": {"left": {"discharge": 100}, "right": {"level": 5}}, "time": {"end": 2e4}})j")));
  EXPECT_LT(largest_share_off(last_frame(result, "discharge"), 100), 1e-3);
  const Vector depth = last_frame(result, "depth");
  const auto head = [&](int cell, double width, double towards_face) {
    const double area = width * depth[cell];
    const double slope = std::pow(0.03 * 100 / area, 2) / std::pow(area / (width + 2 * depth[cell]), 4.0 / 3);
    return depth[cell] + std::pow(100 / area, 2) / (2 * g) - 25 * slope * towards_face;
  };
  EXPECT_NEAR(head(15, 50, 1), head(16, 10, -1), 1e-6);
}

TEST_P(ReachAccuracy, ABroadCrestPassesCriticalFlow) {
  // For a head of 1 m: in a rectangle 10 m wide, and in a V whose area is 2 h^2.
  for (const auto& [width, side_slope, discharge] :
       {std::tuple(10.0, 0.0, 10 * std::sqrt(g) * std::pow(2.0 / 3, 1.5)),
        std::tuple(0.0, 2.0, 2 * 0.64 * std::sqrt(0.4 * g))}) {
    const Json crest =
        with_scheme(parse(R"j({"domain": {"x": [0, 100], "cells": 50}, "bed": "abs(x - 50) < 4 ? 2 : 0",
      "initial": {"level": "x < 50 ? 3 : 0.5"}, "boundaries": {"right": {"level": 0.5}}, "time": {"end": 600}})j"));
    const double depth =
        simulate(with(crest, {fmt::format("width={}", width), fmt::format("side_slope={}", side_slope),
                              fmt::format("boundaries.left.discharge={}", discharge)}))
            .depth[10];
    EXPECT_NEAR(depth + std::pow(discharge / ((width + side_slope * depth) * depth), 2) / (2 * g), 3, 0.01)
        << width;
  }
}

TEST_P(ReachAccuracy, FastFlowPondsBeforeANarrowsThatChokesIt) {
  const Outcome outcome =
      simulate(with_scheme(parse(R"j({"domain": {"x": [0, 200], "cells": 80}, "width": "x > 150 ? 5 : 50",
    "bed": "0.03*(150 - x)", "friction": {"manning": 0.02}, "initial": {"depth": 0},
    "boundaries": {"left": {"discharge": 50}, "right": "open"}, "time": {"end": 1500}})j")));
  EXPECT_NEAR((outcome.bed[55] + outcome.depth[55]) / (1.5 * critical_depth(10)), 1, 0.02);
  EXPECT_NEAR(outcome.discharge[59], 50, 1);
}

// Where A = h^power, with the invariants u +- 2 sqrt(power g h). The reservoir is 1 m deep.
double dam_break_depth(double power, double ahead, double x_over_t) {
  const auto area = [&](double h) { return std::pow(h, power); };
  const auto thrust = [&](double h) { return g * std::pow(h, power + 1) / (power + 1); };
  const auto expanded = [&](double h) { return 2 * std::sqrt(power * g) * (1 - std::sqrt(h)); };
  const double middle = bisect(ahead, 1, [&](double h) {
    return std::sqrt((thrust(h) - thrust(ahead)) * (1 / area(ahead) - 1 / area(h))) - expanded(h);
  });
  if (x_over_t > area(middle) * expanded(middle) / (area(middle) - area(ahead))) return ahead;
  return bisect(middle, 1, [&](double h) { return x_over_t - (expanded(h) - std::sqrt(g * h / power)); });
}

TEST_P(SlowReachAccuracy, DamBreaksInARectangleAndATriangle) {
  const Json dam = parse(R"({"domain": {"x": [0, 100], "cells": 800}, "time": {"end": 10}})");
  const std::vector<std::pair<double, Json>> channels{
      {1, with_scheme(with(dam, {"width=3"}))},
      {2, with_scheme(with(dam, {"width=0", "side_slope=2"}))},
      {2, surveyed(dam, prismatic({{0, 2}, {4, 0}, {8, 2}}, 100))}};
  for (const auto& [power, setup] : channels) {
    for (const double ahead : {0.05, 0.2, 0.7}) {
      const Outcome outcome = simulate(with(setup, {fmt::format("initial.depth=x < 50 ? 1 : {}", ahead)}));
      const Vector exact =
          map(outcome.x, [&, p = power](double x) { return dam_break_depth(p, ahead, (x - 50) / 10); });
      EXPECT_LT(relative_l1(outcome.depth, exact), 3e-3) << power << ' ' << ahead;
    }
  }
}

TEST_P(ReachAccuracy, WaterRunsOntoADryTriangleNoFasterThanItsFront) {
  const Outcome outcome = simulate(with_scheme(parse(R"({"domain": {"x": [0, 100], "cells": 400}, "width": 0,
    "side_slope": 2, "initial": {"depth": "x < 30 ? 1 : 0"}, "time": {"end": 6}})")));
  const double front = 2 * std::sqrt(2 * g);
  const Vector exact = map(outcome.x, [&](double x) {
    return std::pow(std::clamp((front - (x - 30) / 6) / (1.25 * front), 0.0, 1.0), 2);
  });
  EXPECT_LT(relative_l1(outcome.depth, exact), 0.02);
  EXPECT_LT(outcome.max_speed, front);
}

TEST_P(ReachAccuracy, UniformFlowHasManningsOrChezysDepth) {
  const double area = 1.5 * (20 + 2 * 1.5), radius = area / (20 + 3 * std::sqrt(5.0));
  const Json river = parse(R"({"domain": {"cells": 20}, "initial": {"depth": 1}, "time": {"end": 2e4},
    "boundaries": {"right": {"normal_depth": 1e-3}}})");
  const Json trapezoid =
      with_scheme(with(river, {"domain.x=[0, 1000]", "bed=1 - x/1000", "width=20", "side_slope=2"}));
  for (const Json& setup :
       {trapezoid, surveyed(river, prismatic({{0, 5}, {10, 0}, {30, 0}, {40, 5}}, 1000, 1e-3))}) {
    for (const auto& [law, speed] : {std::pair("manning=0.03", std::pow(radius, 2.0 / 3) / 0.03),
                                     std::pair("chezy=40", 40 * std::sqrt(radius))}) {
      const Outcome outcome = simulate(
          with(setup, {std::string("friction.") + law,
                       fmt::format("boundaries.left.discharge={}", area * speed * std::sqrt(1e-3))}));
      EXPECT_LT(largest_share_off(outcome.depth, 1.5), setup.contains("width") ? 1e-9 : 1e-4) << law;
    }
  }
}

TEST_P(ReachAccuracy, AChuteSettles) {
  for (const double slope : {0.005, 0.02}) {
    const Outcome outcome =
        simulate(with(with_scheme(parse(R"({"domain": {"x": [0, 2000], "cells": 40}, "width": 1000,
      "friction": {"manning": 0.013}, "initial": {"depth": 0.3}, "boundaries": {"left": {"discharge": 2000}, "right": "open"},
      "time": {"end": 3000}, "output": {"times": [2903]}})")),
                      {fmt::format("bed=-{}*x", slope)}));
    EXPECT_LT(largest_gap(outcome.depth, outcome.depths[1]), 1e-6) << slope;
    EXPECT_NEAR(outcome.depth[30] / normal_depth(2, 0.013, slope), 1, 1e-3) << slope;
  }
}

TEST_P(ReachAccuracy, RainFallsOnTheTopWidthEvenOfADryV) {
  const Json pond = parse(
      R"({"domain": {"x": [0, 1000], "cells": 9}, "sources": [{"rain": 1e-4}], "time": {"end": 3000}})");
  for (const Json& setup : {with_scheme(with(pond, {"width=0", "side_slope=3"})),
                            surveyed(pond, prismatic({{0, 1}, {3, 0}, {6, 1}}))}) {
    for (const double depth : {0.0, 0.5}) {
      const Result result = result_of(with(setup, {fmt::format("initial.depth={}", depth)}));
      EXPECT_LT(largest_share_off(last_frame(result, "depth"), depth + 0.3), 1e-9);
      EXPECT_NEAR(result.values("balance/sources").back(), 3000 * (std::pow(depth + 0.3, 2) - depth * depth),
                  0.3);
    }
  }
}

// The walls have friction, so the hydraulic radius of a slot 1 m wide is far less than its depth.
TEST_P(SlowReachAccuracy, AWidthOfOneDiffersFromAUnitWidthOnlyByItsWalls) {
  const Json wave = with_scheme(parse(R"j({"domain": {"x": [0, 100]}, "bed": "0.3*exp(-(x - 60)^2/50)",
    "initial": {"level": "1 + 0.05*exp(-(x - 40)^2/40)"}, "time": {"end": 8, "max_courant": 0.5}})j"));
  const auto gap = [&](const Settings& settings) {
    return largest_gap(simulate(with(wave, settings)).depth,
                       simulate(with(with(wave, settings), {"width=1"})).depth);
  };
  EXPECT_LT(gap({"domain.cells=800"}), gap({"domain.cells=200"}) / 4);
  EXPECT_GT(gap({"domain.cells=800", "friction.manning=0.1"}),
            0.9 * gap({"domain.cells=200", "friction.manning=0.1"}));
}

TEST(SlowReachLargeStep, TheFunnelEstuary) {
  const Json from_rest =
      shipped("funnel_estuary",
              {"initial.discharge=0", "boundaries.right.discharge=-river * sin(pi/2*min(t/20000, 1))^2"});
  for (const Json& setup : {shipped("funnel_estuary"), from_rest}) {
    const LargeStepGain gain(setup);
    EXPECT_GT(gain.fewer_steps, 35);
    EXPECT_LT(gain.level_gap, 7e-3);
  }
}

TEST(ReachLargeStep, TheOverbankFlood) {
  const LargeStepGain gain(shipped("overbank_flood"));
  EXPECT_GT(gain.fewer_steps, 2);
  EXPECT_LT(gain.level_gap, 2e-3);
}

}  // namespace
}  // namespace slackwater::test
