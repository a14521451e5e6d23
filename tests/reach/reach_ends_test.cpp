// Every boundary in a reach, and weirs.
#include "tests/reach/reach.hpp"

namespace slackwater::test {
namespace {

class ReachEnds : public ReachTest {
 protected:
  // One channel, in closed form and in tables: a bottom of 4 m and sides of 2.
  std::vector<Json> channels(const std::string& text, double slope = 0) const {
    const Json setup = with(parse(text), {"domain.x=[0, 1000]"});
    return {with_scheme(with(setup, {fmt::format("bed={}*(1000 - x)", slope), "width=4", "side_slope=2"})),
            surveyed(setup, prismatic({{0, 8}, {16, 0}, {20, 0}, {36, 8}}, 1000, slope))};
  }
  static double area(double h) { return (4 + 2 * h) * h; }
  static double celerity(double h) { return std::sqrt(g * area(h) / (4 + 4 * h)); }
  static double conveyance(double h) {
    return area(h) * std::pow(area(h) / (4 + 2 * std::sqrt(5.0) * h), 2.0 / 3) / 0.03;
  }
  static double uniform_depth(double discharge, double slope) {
    return bisect(0, 8, [&](double h) { return conveyance(h) * std::sqrt(slope) - discharge; });
  }
};
UNDER_BOTH_SCHEMES(ReachEnds);

TEST_P(ReachEnds, EachOutletHoldsUniformFlowAtEitherEnd) {
  const double depth = uniform_depth(10, 1e-3);
  const Json outlets{"open",
                     {{"level", depth}},
                     {{"depth", depth}},
                     {{"normal_depth", 1e-3}},
                     {{"rating_curve", {{"points", {{0, 0}, {depth, 10}, {5, 100}}}}}}};
  const char* river =
      R"({"domain": {"cells": 16}, "initial": {"depth": 1}, "friction": {"manning": 0.03}, "time": {"end": 2e4}})";
  for (Json setup : channels(river, 1e-3)) {
    for (const Json& outlet : outlets) {
      setup["boundaries"] = {{"left", {{"discharge", 10}}}, {"right", outlet}};
      const Outcome forward = simulate(setup);
      EXPECT_LT(largest_share_off(forward.depth, depth), 1e-4) << outlet;
      Json mirrored =
          setup.contains("width") ? with(setup, {"bed=x/1000"}) : with(setup, {"sections.reverse=true"});
      mirrored["boundaries"] = {{"left", outlet}, {"right", {{"discharge", -10}}}};
      const Vector backward = simulate(mirrored).depth;
      EXPECT_LT(largest_gap(forward.depth, {backward.rbegin(), backward.rend()}), 1e-7) << outlet;
    }
  }
}

TEST_P(ReachEnds, AFreeOverfallDrawsTheWaterDownFromCriticalDepth) {
  // Upstream over a flat bed, dx = (1 - Fr^2) dh / S_f.
  double depth = bisect(0, 8, [](double h) { return area(h) * celerity(h) - 10; });
  for (double x = 1000; x > 490; depth += 1e-5)
    x -= 1e-5 * (1 - std::pow(10 / (area(depth) * celerity(depth)), 2)) / std::pow(10 / conveyance(depth), 2);
  for (const Json& setup :
       channels(R"({"domain": {"cells": 50}, "initial": {"depth": 2}, "friction": {"manning": 0.03},
      "boundaries": {"left": {"discharge": 10}, "right": {"level": -1}}, "time": {"end": 1e4}})")) {
    EXPECT_NEAR(simulate(setup).depth[24], depth, 0.005 * depth);
  }
}

TEST_P(ReachEnds, AFastInletHoldsItsDepthUntilItIsDrowned) {
  const double depth = uniform_depth(10, 0.03);
  for (
      Json setup : channels(
          R"({"domain": {"cells": 50}, "initial": {"depth": 0}, "friction": {"manning": 0.03}, "time": {"end": 1000}})",
          0.03)) {
    setup["boundaries"] = {{"left", {{"discharge", 10}, {"depth", depth}}}, {"right", "open"}};
    EXPECT_LT(largest_share_off(simulate(setup).depth, depth), 1e-3);
    const Result drowned = result_of(
        with(setup, {"initial.level=33", R"(boundaries.right={"level": 33})", "output.gauges.inlet=0"}));
    EXPECT_NEAR(drowned.values("gauges/level").back(), 33, 0.3);
  }
}

TEST_P(ReachEnds, AWaveComesInAtItsHeightAndSpeedAndLeaves) {
  for (const Json& setup : channels(
           R"j({"domain": {"cells": 200}, "initial": {"depth": 2}, "time": {"end": 600, "max_courant": 1.5},
      "boundaries": {"left": {"incoming_wave": "2 + 0.002*exp(-((t - 120)/40)^2)"}, "right": "absorbing"},
      "output": {"gauges": {"middle": 500}, "gauge_interval": 0.25}})j")) {
    const Result result = result_of(setup);
    EXPECT_NEAR(result.values("gauges/peak_level")[0], 2.002, 4e-5);
    Vector rise = map(result.values("gauges/level"), [](double level) { return level - 2; });
    const double mass = sum(rise);
    for (std::size_t i = 0; i < rise.size(); ++i) rise[i] *= 0.25 * static_cast<double>(i);
    EXPECT_NEAR(sum(rise) / mass, 120 + 500 / celerity(2), 0.5);
    EXPECT_LT(largest_gap(last_frame(result, "depth"), Vector(200, 2)), 2e-5);
  }
}

TEST_P(ReachEnds, AWithdrawalTakesNoMoreThanThereIsAndSaysSoInCubicMetres) {
  for (const Json& setup : channels(R"({"domain": {"cells": 10}, "initial": {"depth": 0.5},
      "boundaries": {"right": {"discharge": 5}}, "time": {"end": 5000}})")) {
    const Summary summary = run(load(setup));
    EXPECT_THAT(summary.warnings, is_one_warning("5 m3/s takes water out"));
    EXPECT_NEAR(Result::from_image(summary.image).values("balance/right").back(), -1000 * area(0.5), 250);
    EXPECT_LT(summary.volume_error, 1e-13);
  }
}

class ReachWeir : public ReachTest {
 protected:
  const Json weir =
      parse(R"({"domain": {"x": [0, 6000], "cells": 60}, "bed": "1 - 2e-4*x", "width": 20, "side_slope": 2,
    "friction": {"manning": 0.025}, "weirs": [{"x": 3000, "crest": 3, "width": 15}], "initial": {"level": "x < 3000 ? 3.1 : 2"},
    "boundaries": {"left": {"discharge": 30}}, "time": {"end": 6e4}})");

  static double law_at(const Vector& level, std::size_t face, double coefficient = 1.7) {
    const double high = 1.5 * level[face - 1] - 0.5 * level[face - 2] - 3;
    const double low = std::max(1.5 * level[face] - 0.5 * level[face + 1] - 3, 0.0);
    return coefficient * 15 * std::pow(high, 1.5) * std::pow(1 - std::pow(low / high, 1.5), 0.385);
  }
};
UNDER_BOTH_SCHEMES(ReachWeir);

TEST_P(ReachWeir, KeepsItsLawFreeDrownedAndFromDry) {
  for (const Settings& settings :
       std::vector<Settings>{{"boundaries.right.level=2"},
                             {"boundaries.right.level=4"},
                             {"boundaries.right.level=1.2", "initial.depth=0"},
                             {"boundaries.right.level=2", "initial=steady", "time.end=1"}}) {
    const Result result = result_of(with(with_scheme(weir), settings));
    EXPECT_NEAR(law_at(last_frame(result, "level"), 30), 30, 30e-3) << settings.back();
    EXPECT_LT(largest_share_off(last_frame(result, "discharge"), 30), 1e-3) << settings.back();
  }
}

TEST_P(ReachWeir, EachMemberMayHaveItsOwnCoefficient) {
  const Result result = result_of(
      with(with_scheme(weir), {"boundaries.right.level=2", "ensemble.c=[1.4, 2]",
                               R"(weirs=[{"x": 2980, "crest": 3, "width": 15, "coefficient": "c"}])"}));
  EXPECT_NEAR(law_at(result.values("level", {0, 1}), 30, 1.4), 30, 30e-3);
  EXPECT_NEAR(law_at(result.values("level", {1, 1}), 30, 2), 30, 30e-3);
  EXPECT_EQ(result.values("geometry/weir_x"), Vector{3000});
}

TEST_P(ReachWeir, HoldsTwoPoolsBelowItsCrestAndGaugesReadTheirOwn) {
  const Result result =
      result_of(with(with_scheme(weir), {"boundaries.left=wall", "initial.level=x < 3000 ? 2.9 : 2",
                                         "time.end=5000", R"(weirs=[{"x": 3024, "crest": 3, "width": 15}])",
                                         R"(output.gauges={"above": 3010, "below": 3030})"}));
  EXPECT_LT(largest_gap(last_frame(result, "level"), result.values("level", {0})), 1e-12);
  EXPECT_LT(largest_gap(result.values("gauges/peak_level"), {2.9, 2}), 1e-12);
}

TEST_P(ReachWeir, WeirsBesideEachOtherAndAtTheEndsPassTheFlow) {
  Json setup = with(with_scheme(weir), {"boundaries.right.level=2", "domain.cells=12", "time.end=1e5",
                                        R"(output.gauges={"a": 500, "b": 1000, "c": 5500})"});
  setup["weirs"] = parse(
      R"([{"x": 0, "crest": 5, "width": 15}, {"x": 1000, "crest": 4, "width": 15}, {"x": 6000, "crest": 2.5, "width": 15}])");
  const Result result = result_of(setup);
  EXPECT_LT(largest_share_off(result.values("gauges/discharge", {1000}), 30), 1e-6);
  EXPECT_NEAR(last_frame(result, "level")[0], 5 + std::pow(30 / (1.7 * 15), 2.0 / 3), 0.02);
}

TEST_P(ReachWeir, ATideReversesIt) {
  const Json tidal =
      with(weir, {"boundaries.left.discharge=2", "boundaries.right.level=3.2 - 1.2*cos(2*pi*t/44712)",
                  "time.end=44712", "output.interval=5589", "output.gauges.weir=3000"});
  const Vector passed = result_of(with_scheme(tidal)).values("gauges/discharge");
  EXPECT_LT(*std::min_element(passed.begin(), passed.end()), -5);
  if (GetParam() == "exex2") return;
  const LargeStepGain gain(tidal);
  EXPECT_GT(gain.fewer_steps, 6);
  EXPECT_LT(gain.level_gap, 5e-3);
}

}  // namespace
}  // namespace slackwater::test
