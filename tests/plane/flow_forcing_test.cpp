// Wind, sources and boundary series: each delivers what the case gives, whatever the steps.
#include "tests/plane/support.hpp"

namespace slackwater::test::flow {
namespace {

FOR_BOTH_SCHEMES(Driven);
FOR_BOTH_SCHEMES(SlowDriven);

// With no shore and no friction, the discharge is the integral of the stress over the density.
constexpr const char* open_sea = R"({"domain": {"x": [0, 4000], "y": [0, 4000], "cells": [4, 4]}, "bed": -10,
  "initial": {"level": 0}, "time": {"end": 1000},
  "boundaries": {"west": "periodic", "east": "periodic", "south": "periodic", "north": "periodic"}})";

void expect_impulse(const Json& setup, double along_x, double along_y, double share) {
  SCOPED_TRACE(setup["wind"].dump());
  Basin sea(setup);
  sea.run();
  const double slack = share * std::hypot(along_x, along_y);
  const double density = setup.value("density", 1000.0);
  EXPECT_NEAR(density * sea.at("discharge_x", 1, 1), along_x, slack);
  EXPECT_NEAR(density * sea.at("discharge_y", 1, 1), along_y, slack);
}

TEST_P(Driven, WindPushesAwayFromWhereItComesByWusLaw) {
  const auto blowing = [](const std::string& wind) { return in_scheme(open_sea, {"wind=" + wind}); };
  const double at_ten = 1.2e-3 * (0.8 + 0.65) * 100;
  expect_impulse(blowing(R"({"speed": 10, "direction": 0})"), 0, -1000 * at_ten, 1e-12);
  expect_impulse(blowing(R"({"speed": 10, "direction": 270})"), 1000 * at_ten, 0, 1e-12);
  expect_impulse(with(blowing(R"({"speed": 10, "direction": 90})"), {"density=1025"}), -1000 * at_ten, 0,
                 1e-12);
  expect_impulse(blowing(R"({"speed": 50, "direction": 180})"), 0, 1.2 * (0.8 + 0.065 * 33) * 2500, 1e-12);
  expect_impulse(blowing(R"({"speed": 10, "direction": 180, "drag": 0.002})"), 0, 1200 * 0.002 * 100, 1e-12);
  expect_impulse(blowing(R"({"stress_x": 0.3, "stress_y": "-t/1000"})"), 300, -500, 1e-12);
}

TEST_P(Driven, WindTurnsThroughNorthTheShortWay) {
  const double half_turn = 30 * M_PI / 180;
  for (const char* points : {"[[0, 330], [1000, 30]]", "[[0, 30], [500, 0], [1000, 330]]"}) {
    expect_impulse(in_scheme(open_sea, {"time.tolerance=1e-5", "wind.speed=10",
                                        fmt::format("wind.direction.points={}", points)}),
                   0, -1.2 * 1.45 * 100 * std::sin(half_turn) / half_turn, 2e-3);
  }
}

TEST_P(Driven, AShortGustIsNotSteppedOver) {
  const Json setup = in_scheme(open_sea, {"time.end=1e5", R"(wind={"direction": 270, "drag": 0.002})"});
  const double peak = 1.2 * 0.002 * 400;
  expect_impulse(with(setup, {"wind.speed=20*exp(-((t - 61000)/300)^2)"}), peak * 300 * std::sqrt(M_PI / 2),
                 0, 0.01);
  expect_impulse(with(setup, {"wind.speed.points=[[0, 0], [61000, 0], [61300, 20], [61600, 0], [1e5, 0]]"}),
                 peak * 200, 0, 0.01);
}

TEST_P(Driven, SourcesAndSidesDeliverTheirIntegrals) {
  Basin basin(in_scheme(R"j({"domain": {"x": [0, 1000], "y": [0, 800], "cells": [10, 8]}, "bed": "x/200 - 3",
    "initial": {"level": 0}, "friction": {"manning": 0.03}, "time": {"end": 3600},
    "boundaries": {"south": [{"inflow": "4*sin(pi*t/3600)", "span": [100, 300]}],
                   "north": {"inflow": {"points": [[0, 0], [1000, 0], [1100, 6], [1200, 0], [3600, 0]]}}},
    "sources": [{"rain": "t > 700 && t < 1300 ? 1e-5 : 0"},
                {"rain": 2e-6, "polygon": [[0, 0], [500, 0], [500, 400], [0, 400]]},
                {"inflow": "t/1800", "circle": [450, 350, 120]}, {"inflow": -0.5, "point": [50, 750]}]})j"));
  basin.run();
  EXPECT_NEAR(basin.balance("south"), 8 * 3600 / M_PI, 1e-4);
  EXPECT_NEAR(basin.balance("north"), 600, 1e-8);
  EXPECT_NEAR(basin.balance("rain"), 600 * 1e-5 * 8e5 + 3600 * 2e-6 * 2e5, 1e-4);
  EXPECT_NEAR(basin.balance("inflow"), 3600 - 1800, 1e-8);
}

TEST_P(Driven, InfiltrationTakesOnlyTheWaterThatIsThere) {
  // A ridge parts two ponds, and the eastern one soaks away twice as fast.
  Basin basin(in_scheme(R"({"domain": {"x": [0, 70], "y": [0, 40], "cells": [7, 4]},
    "bed": "abs(x - 35) < 5 ? 1 : 0", "initial": {"level": 0.1},
    "sources": [{"infiltration": "x < 35 ? 1e-4 : 2e-4"}], "time": {"end": 1500, "tolerance": 1e-12}})"));
  EXPECT_NEAR(basin.run_to(300).at("depth", 5, 5), 0.07, 1e-12);
  EXPECT_NEAR(basin.at("depth", 65, 5), 0.04, 1e-12);
  EXPECT_NEAR(basin.run_to(800).at("depth", 5, 5), 0.02, 1e-12);
  EXPECT_NEAR(basin.run().balance("infiltration"), -240, 1e-9);
  EXPECT_LT(basin.largest("depth"), 1e-12);
}

TEST_P(Driven, OnlyTheRainThatCannotSoakInPonds) {
  const Json field = in_scheme(R"({"domain": {"x": [0, 40], "y": [0, 40], "cells": [4, 4]}, "bed": 0,
    "initial": {"depth": 0}, "time": {"end": 1000}})");
  for (const double rain : {1e-5, 5e-5}) {
    Basin basin(with(field, {fmt::format(R"(sources=[{{"rain": {}}}, {{"infiltration": 2e-5}}])", rain)}));
    EXPECT_NEAR(basin.run().largest("max_depth"), std::max(rain - 2e-5, 0.0) * 1000, 1e-12);
    EXPECT_NEAR(basin.balance("infiltration"), -std::min(rain, 2e-5) * 1000 * 1600, 1e-9);
  }
}

TEST_P(SlowDriven, AnIncomingWaveEntersWholeAndItsEchoLeaves) {
  // Waves run at 10 m/s, so the crest is halfway at 250 s, at the wall at 350 s, and gone at 550 s.
  Basin basin(in_scheme(R"j({"gravity": 10, "domain": {"x": [0, 30], "y": [0, 2000], "cells": [3, 200]},
    "bed": -10, "initial": {"level": 0}, "time": {"end": 750},
    "boundaries": {"north": {"incoming_wave": "0.01*exp(-((t - 150)/40)^2)"}}})j"));
  EXPECT_NEAR(basin.run_to(250).at("level", 15, 1000), 0.01, 2e-4);
  EXPECT_NEAR(basin.at("velocity_y", 15, 1000), -0.01, 2e-4);
  EXPECT_NEAR(basin.run_to(350).at("level", 15, 5), 0.02, 4e-4);
  EXPECT_LT(basin.run().largest("level"), 1e-4);
}

TEST_P(Driven, ASmallTideIsAsAccurateAsALargeOne) {
  // The tide takes 1000 s to the head of the channel, where it doubles. Its echo leaves by the mouth.
  for (const double height : {1e-3, 2e-2}) {
    Basin basin(in_scheme(R"j({"gravity": 10, "domain": {"x": [0, 10000], "y": [0, 500], "cells": [40, 2]},
      "bed": -10, "initial": {"level": 0}, "time": {"end": 12000},
      "boundaries": {"west": {"incoming_wave": "height*(1 - cos(t/1000))"}}})j",
                          {fmt::format("parameters.height={}", height)}));
    EXPECT_NEAR(basin.run().at("level", 9999, 1), 2 * height * (1 - std::cos(11.0)), 0.04 * height);
  }
}

}  // namespace
}  // namespace slackwater::test::flow
