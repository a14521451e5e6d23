// From surveyed points to areas and conveyance, and the ways in which a survey misleads.
#include "tests/reach/reach.hpp"

namespace slackwater::test {
namespace {

class ReachSurveyed : public ReachTest {
 protected:
  const Json pool = parse(R"({"domain": {"cells": 4}, "initial": {"depth": 1}, "friction": {"manning": 0.03},
    "time": {"end": 10}, "output": {"fields": ["depth", "area", "top_width"]}})");
  const Json river = parse(
      R"j({"domain": {"x": [0, 1000], "cells": 20}, "initial": {"depth": 1}, "friction": {"manning": 0.03},
    "boundaries": {"left": {"discharge": "10 + 5*sin(t/300)"}, "right": {"normal_depth": 1e-3}}, "time": {"end": 1500}})j");

  double held(const Outline& outline, double depth, const char* name = "area") const {
    return last_frame(
        result_of(with(surveyed(pool, prismatic(outline)), {fmt::format("initial.depth={}", depth)})),
        name)[1];
  }
  static double manning_conveyance(double area, double perimeter) {
    return area * std::pow(area / perimeter, 2.0 / 3);
  }
};
UNDER_BOTH_SCHEMES(ReachSurveyed);

TEST_P(ReachSurveyed, VerticalWallsAndRepeatedPointsAreARectangle) {
  const Json walls = surveyed(river, prismatic({{0, 3}, {0, 0}, {0, 0}, {10, 0}, {10, 3}}, 1000, 1e-3));
  EXPECT_THAT(all_warnings(load(walls)), is_silent());
  EXPECT_LT(largest_gap(simulate(walls).depth,
                        simulate(with(with_scheme(river), {"width=10", "bed=1 - x/1000"})).depth),
            1e-3);
}

TEST_P(ReachSurveyed, AnOverhangHasSignedAreasAndMayNotClose) {
  const Outline overhung{{2, 2}, {0, 0}, {10, 0}, {8, 2}};
  for (const auto& [depth, area] : {std::pair(1, 9), std::pair(2, 16), std::pair(3, 22)})
    EXPECT_NEAR(held(overhung, depth), area, 1e-3);
  EXPECT_THAT(load(surveyed(pool, prismatic(overhung))).warnings(), is_one_warning("overhang", "chainage 0"));
  EXPECT_THAT(refusal(surveyed(pool, prismatic({{6, 2}, {0, 0}, {10, 0}, {4, 2}}))),
              AllOf(HasSubstr("closes"), HasSubstr("chainage 0")));
}

TEST_P(ReachSurveyed, TheRightBankMayComeFirst) {
  const Outline outline{{0, 5, 0}, {30, 2, 1}, {34, 0, 0}, {41, 0.5, 0}, {41, 2.5, 1}, {90, 4, 0}};
  const Case forward = load(surveyed(pool, prismatic(outline, 1000, 0, ",bank")));
  const Case backward = load(surveyed(pool, prismatic({outline.rbegin(), outline.rend()}, 1000, 0, ",bank")));
  for (const double depth : {0.3, 2.2, 4.5}) {
    EXPECT_NEAR(conveyance_in(backward, 0, depth) / conveyance_in(forward, 0, depth), 1, 1e-12);
    EXPECT_NEAR(wetted_in(backward, 0, depth).stored, wetted_in(forward, 0, depth).stored, 1e-10);
  }
}

TEST_P(ReachSurveyed, WallsHoldWaterAboveTheSurveyAndSaySoOnce) {
  const Outline shallow{{0, 2}, {2, 0}, {8, 0}, {10, 2}};
  EXPECT_NEAR(held(shallow, 5), 46, 1e-9);
  EXPECT_NEAR(held(shallow, 5, "top_width"), 10, 1e-9);
  EXPECT_THAT(all_warnings(load(with(surveyed(pool, prismatic(shallow)), {"initial.depth=5"}))),
              is_one_warning("above the survey", "3 m at x = "));
  EXPECT_THAT(all_warnings(load(surveyed(pool, prismatic(shallow)))), is_silent());
}

TEST_P(ReachSurveyed, TablesReachAsDeepAsTheWater) {
  const Case fjord =
      load(with(surveyed(pool, prismatic({{0, 400}, {400, 0}, {800, 400}})), {"initial.depth=300"}));
  EXPECT_NEAR(conveyance_in(fjord, 0, 300) / manning_conveyance(300 * 300, 600 * std::sqrt(2.0)), 1, 1e-5);
}

TEST_P(ReachSurveyed, UnmarkedFloodplainsAreSplitOff) {
  const Case setup =
      load(surveyed(pool, prismatic({{0, 3}, {100, 3}, {100, 0}, {120, 0}, {120, 3}, {220, 3}})));
  EXPECT_NEAR(conveyance_in(setup, 0, 3) / 0.03, 3493, 10);
  EXPECT_NEAR(conveyance_in(setup, 0, 3.5) / 0.03, 6609, 5);
  for (int cm = 290; cm < 330; ++cm)
    EXPECT_GT(conveyance_in(setup, 0, 0.01 * (cm + 1)), conveyance_in(setup, 0, 0.01 * cm));
}

TEST_P(ReachSurveyed, ADitchOrATerraceDoesNotHideTheBanks) {
  const Outline ditch{{0, 6, 0},   {0, 2, 0},   {2, 2, 0},   {2, 3, 0},   {100, 3, 1},
                      {100, 0, 0}, {120, 0, 0}, {120, 3, 1}, {220, 3, 0}, {220, 6, 0}};
  const Case marked = load(surveyed(pool, prismatic(ditch, 1000, 0, ",bank")));
  const Case unmarked = load(surveyed(pool, prismatic(ditch, 1000, 0, ",note")));
  for (const double depth : {3.1, 3.3, 4.0})
    EXPECT_NEAR(conveyance_in(unmarked, 0, depth) / conveyance_in(marked, 0, depth), 1, 1e-9);
  const Case terraced =
      load(surveyed(pool, prismatic({{0, 4}, {500, 4}, {500, 2}, {600, 2}, {600, 0}, {610, 0}, {610, 9}})));
  EXPECT_NEAR(conveyance_in(terraced, 0, 4.2) / (manning_conveyance(100, 500.2) +
                                                 manning_conveyance(220, 102) + manning_conveyance(42, 16.2)),
              1, 2e-3);
}

TEST_P(ReachSurveyed, OvertoppedLandWarnsUnlessItComesToFlowOverADepth) {
  const auto leveed = [&](double idle) {
    return surveyed(
        parse(
            R"({"domain": {"cells": 20}, "friction": {"manning": 0.03}, "initial": {"depth": 4.05, "discharge": 200},
      "boundaries": {"left": {"discharge": 200}, "right": {"normal_depth": 5e-4}}, "time": {"end": 2e4}})"),
        prismatic({{0, 9, 0, idle},
                   {0, 1, 0, idle},
                   {200, 1, 0, idle},
                   {200, 4, 1, NAN},
                   {200, 0, 0, NAN},
                   {215, 0, 0, NAN},
                   {215, 9, 1, NAN}},
                  2000, 0, ",bank,ineffective"));
  };
  EXPECT_THAT(all_warnings(load(leveed(4))), is_one_warning("rose over ineffective land", "overtopping"));
  const Case phased = load(with(leveed(4), {"sections.overtopping=2"}));
  EXPECT_THAT(all_warnings(phased), is_silent());
  const Case sudden = load(leveed(4));
  EXPECT_EQ(conveyance_in(phased, 0, 3.9), conveyance_in(sudden, 0, 3.9));
  EXPECT_EQ(conveyance_in(phased, 0, 6.2), conveyance_in(sudden, 0, 6.2));
  EXPECT_LT(conveyance_in(phased, 0, 4.2), 0.3 * conveyance_in(sudden, 0, 4.2));
  EXPECT_LT(largest_share_off(simulate(with(leveed(4), {"sections.overtopping=2"})).discharge, 200), 1e-6);
  EXPECT_THAT(load(leveed(0.5)).warnings(), is_one_warning("below its ground"));
}

TEST_P(ReachSurveyed, ChainagesInKilometresDrawAWarning) {
  const Json setup = surveyed(pool, prismatic({{0, 5}, {5, 0}, {15, 0}, {20, 5}}, 12, 0.5));
  EXPECT_THAT(load(setup).warnings(), is_one_warning("key_scale"));
  EXPECT_THAT(load(with(setup, {"sections.key_scale=1000"})).warnings(), is_silent());
}

// A channel of 20 m by 3 m, under 4 m of water. Each flat of 100 m ends in a wall.
TEST_P(ReachSurveyed, TheFloodplainsHaveTheirOwnRoughnessUnderEitherRule) {
  const Json flats =
      surveyed(pool, prismatic({{0, 3, 0}, {100, 3, 1}, {100, 0, 0}, {120, 0, 0}, {120, 3, 1}, {220, 3, 0}},
                               1000, 0, ",bank"));
  const double channel = manning_conveyance(80, 26), plains = manning_conveyance(200, 202);
  for (const double n : {0.02, 0.03, 0.047, 0.1}) {
    const Json setup = with(flats, {fmt::format("friction.floodplain={}", n)});
    const double divided = channel / 0.03 + plains / n;
    const Case loaded = load(setup);
    EXPECT_NEAR(conveyance_in(loaded, 0, 4) / 0.03 / divided, 1, 1e-12);
    const double flow_area =
        divided * divided / (std::pow(channel / 0.03, 2) / 80 + std::pow(plains / n, 2) / 200);
    EXPECT_NEAR(wetted_in(loaded, 0, 4).flow_area / flow_area, 1, 1e-3);
    const double slowed = 0.9 * std::pow(0.03 / n, 1.0 / 6);
    const double debord =
        slowed * channel / 0.03 + std::sqrt(1 + 80.0 / 200 * (1 - slowed * slowed)) * plains / n;
    EXPECT_NEAR(conveyance_in(load(with(setup, {"sections.conveyance=debord"})), 0, 4) / 0.03 / debord, 1,
                2e-4);
  }
}

TEST_P(ReachSurveyed, LandBehindALeveeFlowsUnlessItIsIneffective) {
  const auto leveed = [&](double idle) {
    return load(surveyed(pool, prismatic({{0, 5, 0, idle},
                                          {0, 1, 0, idle},
                                          {50, 1, 0, idle},
                                          {50, 4, 1, NAN},
                                          {51, 4, 0, NAN},
                                          {51, 0, 0, NAN},
                                          {61, 0, 0, NAN},
                                          {61, 5, 1, NAN}},
                                         1000, 0, ",bank,ineffective")));
  };
  const double channel = manning_conveyance(22.5, 14.5);
  EXPECT_NEAR(conveyance_in(leveed(NAN), 0, 2.25), channel + manning_conveyance(62.5, 52.5), 1e-9);
  const Case dead = leveed(4);
  EXPECT_NEAR(conveyance_in(dead, 0, 2.25), channel, 1e-9);
  const Wetted<double> wetted = wetted_in(dead, 0, 2.25);
  EXPECT_NEAR(wetted.stored, 85, 1e-9);
  EXPECT_NEAR(wetted.active, 22.5, 1e-9);
}

TEST_P(ReachSurveyed, AFactorScalesTheRoughnessOfTheFile) {
  const auto with_n = [](double n) {
    return prismatic({{0, 5, n}, {5, 0, n}, {15, 0, n}, {20, 5, n}}, 1000, 1e-3, ",manning");
  };
  const Vector scaled = simulate(with(surveyed(river, with_n(0.02)), {"friction.factor=1.5"})).depth;
  EXPECT_LT(largest_gap(scaled, simulate(with(surveyed(river, with_n(0.03)), {"friction=null"})).depth),
            1e-9);
  EXPECT_THAT(refusal(surveyed(river, with_n(0.03))),
              AllOf(HasSubstr("friction.manning"), HasSubstr("factor")));
}

TEST_P(ReachSurveyed, ABadSurveyEndsWithStatusTwoAndItsLine) {
  const Outline box{{0, 3}, {0, 0}, {10, 0}, {10, 3}};
  const std::string one = "chainage,offset,elevation\n" + rows_of_section(0, 0, box);
  const auto message = [&](const Json& setup) {
    folder.write("case.json", setup.dump());
    const Process::Ended ended = command(folder, {"run", "case.json"});
    EXPECT_EQ(ended.exit_code, 2);
    return ended.err;
  };
  EXPECT_THAT(message(surveyed(pool, prismatic(box) + rows_of_section(0, 0, box))), HasSubstr("line 10"));
  EXPECT_THAT(message(surveyed(pool, one)), HasSubstr("line 2"));
  EXPECT_THAT(message(with(surveyed(pool, prismatic(box)), {"domain.x=[0, 1001]"})),
              AllOf(HasSubstr("beyond the survey"), HasSubstr("line 6")));
}

TEST_P(ReachSurveyed, BridgesAndSeveralReachesAreRefusedByName) {
  const auto section = [](int station) {
    return fmt::format(
        "Type RM Length L Ch R = 1 ,{},100,100,100\n#Sta/Elev= 3\n       0       5       5       0      10   "
        "    5\n"
        "#Mann= 1 ,0,0\n       0     .03       0\nBank Sta=0,10\n",
        station);
  };
  const std::string upper =
      "River Reach=Styx,Upper\n" + section(3) + "Type RM Length L Ch R = 3 ,2.5,,,\n" + section(2);
  const Json setup =
      with(surveyed(pool, upper + "River Reach=Styx,Lower\n" + section(1) + section(0), "styx.g01"),
           {"friction=null", "sections.units=m"});
  EXPECT_THAT(refusal(setup), AllOf(HasSubstr("Upper"), HasSubstr("Lower"), HasSubstr("\"reach\"")));
  EXPECT_THAT(refusal(with(setup, {"sections.reach=Upper"})),
              AllOf(HasSubstr("bridge"), HasSubstr("2.5"), HasSubstr("\"ignore\"")));
  const Result result = result_of(with(setup, {"sections.reach=Upper", R"(sections.ignore=["structures"])"}));
  EXPECT_NEAR(result.values("balance/volume").back(), 100, 1e-6);
}

}  // namespace
}  // namespace slackwater::test
