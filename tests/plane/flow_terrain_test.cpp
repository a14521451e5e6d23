// Ways in which flow over a raster goes wrong: at holes, shores, levees, slopes and sides.
#include "tests/plane/support.hpp"

namespace slackwater::test::flow {
namespace {

FOR_BOTH_SCHEMES(Terrain);
FOR_BOTH_SCHEMES(SlowTerrain);

TEST_P(Terrain, NodataIsAWall) {
  const Folder folder;
  Vector bed(25, 0);
  bed[12] = NAN;
  Json setup = in_scheme(R"({"initial": {"level": 1}, "sources": [{"rain": 1e-5}], "time": {"end": 100}})");
  setup["domain"] = raster_of(folder, bed, 5);
  Basin basin(setup);
  EXPECT_EQ(basin.balance("volume"), 24);
  EXPECT_NEAR(basin.run().balance("volume"), 24.024, 1e-12);
  EXPECT_EQ(basin.balance("nodata"), 0);
  EXPECT_LT(basin.largest("max_speed"), 1e-12);
  for (const char* name : {"depth", "level", "velocity_x", "discharge_y", "max_depth", "flood_duration"})
    EXPECT_TRUE(std::isnan(basin.at(name, 2.5, 2.5))) << name;
}

TEST_P(Terrain, WaterLeavesOverNodataAsThroughAnOpenSide) {
  const Folder folder;
  Json clipped =
      in_scheme(R"j({"initial": {"level": "1 + 0.3*exp(-((x - 6)^2 + (y - 4)^2)/4)", "velocity_x": 0.5},
    "boundaries": {"nodata": "open"}, "time": {"end": 1.5}})j");
  Json whole = with(clipped, {R"(boundaries={"east": "open"})", "bed=0",
                              R"(domain={"x": [0, 10], "y": [0, 9], "cells": [10, 9]})"});
  Vector bed(std::size_t{13} * 9, 0);
  for (std::size_t cell = 0; cell < bed.size(); ++cell) bed[cell] = cell % 13 < 10 ? 0 : NAN;
  clipped["domain"] = raster_of(folder, bed, 13);
  const double through_side = Basin(whole).run().balance("east");
  EXPECT_LT(through_side, -0.3);
  EXPECT_NEAR(Basin(clipped).run().balance("nodata"), through_side, 1e-9);
}

// Without friction the water keeps its discharge and Bernoulli's head.
TEST_P(SlowTerrain, SteadyFlowKeepsItsHeadOverAStep) {
  for (const char* bed : {"x < 1000 ? -10 : -1", "x < 1000 ? -1 : -10", "x < 1000 ? -3 : -2"}) {
    Json setup = in_scheme(R"({"domain": {"x": [0, 2000], "y": [0, 100], "cells": [20, 1]},
      "initial": {"level": 0, "discharge_x": 0.3}, "boundaries": {"west": {"inflow": 30}, "east": "absorbing"},
      "time": {"end": 2e4}})");
    setup["bed"] = bed;
    if (is_implicit()) setup["time"]["step"] = 100;
    Basin basin(setup);
    const auto velocity_head = [&](double x) {
      return std::pow(0.3 / basin.at("depth", x, 50), 2) / (2 * g);
    };
    const Vector discharges = basin.run()["discharge_x"];
    const double fall = velocity_head(1850) - velocity_head(150);
    // The term against the chequerboard passes (dt / dx) g w fall / 2 at the step, which its cells make up.
    // The weight w is under twice the lesser depth. Each cell may take all of that, or none.
    const double shallower = std::min(basin.at("depth", 150, 50), basin.at("depth", 1850, 50));
    const double slack = is_implicit() ? g * shallower * std::abs(fall) : 0.01;
    for (const double discharge : discharges) EXPECT_NEAR(discharge, 0.3, slack) << bed;
    EXPECT_NEAR(basin.at("level", 150, 50) - basin.at("level", 1850, 50), fall,
                is_implicit() ? 0.2 * std::abs(fall) : 0.005)
        << bed;
  }
}

TEST_P(Terrain, ACompoundChannelKeepsItsUniformFlowBetweenTwoLevels) {
  Basin basin(in_scheme(R"j({"domain": {"x": [0, 300], "y": [0, 100], "cells": [30, 10]},
    "bed": "-0.001*x - (abs(y - 50) < 10 ? 4 : 1)", "friction": {"manning": 0.03},
    "initial": {"level": "-0.001*x", "velocity_x": "(abs(y - 50) < 10 ? 4 : 1)^(2/3)*sqrt(0.001)/0.03"},
    "boundaries": {"west": {"level": 0}, "east": {"level": -0.3}}, "time": {"end": 100}})j"));
  const Vector start = basin["discharge_x"];
  EXPECT_LT(largest_gap(basin.run()["discharge_x"], start), 1e-6);
}

// A zero gradient at the top of the slope would feed the hill from nowhere, ever faster.
TEST_P(Terrain, NoWaterEntersFromNodataOrDryLandUphill) {
  const Folder folder;
  Json hill =
      in_scheme(R"({"initial": {"depth": 0}, "friction": {"manning": 0.03}, "sources": [{"rain": 1e-4}],
    "boundaries": {"nodata": "open"}, "time": {"end": 400}})");
  Vector bed(14, NAN);
  for (int cell = 1; cell < 13; ++cell) bed[cell] = -0.05 * cell;
  hill["domain"] = raster_of(folder, bed, 14);
  // Steady sheet flow carries the rain of the 12 m above it.
  EXPECT_NEAR(Basin(hill).run().largest("discharge_x"), 12e-4, 1e-4);
  const Json bare = with(hill, {R"(domain={"x": [0, 12], "y": [0, 1], "cells": [12, 1]})", "bed=-0.05*x",
                                R"(boundaries={"west": "open", "east": "open"})"});
  EXPECT_NEAR(Basin(bare).run().largest("discharge_x"), 12e-4, 1e-4);
}

TEST_P(SlowTerrain, ALevelHeldOnLandMovesNothing) {
  Basin basin(in_scheme(R"({"domain": {"x": [0, 50], "y": [0, 50], "cells": [50, 50]}, "bed": "y/10 - 2",
    "initial": {"level": 0}, "boundaries": {"west": {"level": 0}}, "time": {"end": 1000}})"));
  EXPECT_LT(basin.run().largest("max_speed"), 1e-12);
  EXPECT_EQ(basin.largest("max_depth", [](double /*x*/, double y) { return y > 20; }), 0);
}

constexpr const char* dry_valley = R"j({"domain": {"x": [0, 500], "y": [0, 41], "cells": [500, 41]},
  "bed": "-x/1000 + abs(y - 20.5)/10", "initial": {"depth": 0}, "friction": {"manning": 0.03},
  "boundaries": {"west": {"inflow": 2}, "east": {"normal_depth": 0.001}}, "time": {"end": 1500}})j";

double is_up_the_valley_side(double /*x*/, double y) { return std::abs(y - 20.5) > 10 ? 1 : 0; }

TEST_P(SlowTerrain, InflowOverADrySideEntersAtTheBottomAndReachesNormalDepth) {
  Basin basin(in_scheme(dry_valley));
  EXPECT_NEAR(basin.run_to(60).balance("volume"), 120, 1e-9);
  EXPECT_NEAR(basin.run().at("depth", 250.5, 20.5), 0.595, 0.03 * 0.595);
  EXPECT_EQ(basin.largest("max_depth", is_up_the_valley_side), 0);
}

TEST_P(Terrain, ALeveeOneCellThickHolds) {
  for (const char* push : {"initial.velocity_x=0", "initial.velocity_x=0.5"}) {
    Basin basin(in_scheme(R"({"domain": {"x": [0, 100], "y": [0, 100], "cells": [100, 100]},
      "bed": "abs(x - 52.5) < 0.5 ? 2 : 0", "initial": {"level": "x < 52 ? 1 : 0"}, "time": {"end": 4}})",
                          {push}));
    EXPECT_EQ(basin.run().largest("max_depth", [](double x, double /*y*/) { return x > 52; }), 0) << push;
  }
}

// The sheet is steady after ten minutes.
TEST_P(SlowTerrain, RainRunsStraightDownSteepCells) {
  for (const double datum : {0, 3000}) {
    SCOPED_TRACE(datum);
    Basin basin(in_scheme(R"({"domain": {"x": [0, 100], "y": [0, 100], "cells": [100, 100]},
      "initial": {"depth": 0}, "friction": {"manning": 0.03}, "sources": [{"rain": "0.05/3600"}],
      "boundaries": {"north": "open", "east": "open"}, "time": {"end": 900}})",
                          {fmt::format("bed={} - 0.2*(x + y)/sqrt(2)", datum)}));
    const auto drained = [&] { return -basin.balance("north") - basin.balance("east"); };
    basin.run_to(800);
    const double earlier = drained();
    basin.run();
    EXPECT_NEAR((drained() - earlier) / 100, 0.1389, 0.01 * 0.1389);
    EXPECT_NEAR(basin.at("depth", 75.5, 50.5), 3.1e-3, 3.1e-4);
    const double heading = std::atan2(basin.at("velocity_y", 75.5, 50.5), basin.at("velocity_x", 75.5, 50.5));
    EXPECT_NEAR(heading * 180 / M_PI, 45, 2);
  }
}

// A way to lay a grid of 60 by 40 cells down again. The mirrors come first.
struct Turn {
  bool mirrors_x, mirrors_y, swaps;

  int columns() const { return swaps ? 40 : 60; }
  int rows() const { return swaps ? 60 : 40; }
  std::string side_for(int side) const {
    const int mirrored = (side < south ? mirrors_x : mirrors_y) ? side ^ 1 : side;
    return Settings{"west", "east", "south", "north"}[swaps ? mirrored ^ 2 : mirrored];
  }
  Vector of(const Vector& values, double factor = 1) const {
    Vector turned(values.size());
    for (int cell = 0; cell < 60 * 40; ++cell) {
      int x = mirrors_x ? 59 - cell % 60 : cell % 60;
      int y = mirrors_y ? cell / 60 : 39 - cell / 60;
      if (swaps) std::swap(x, y);
      turned[(rows() - 1 - y) * columns() + x] = factor * values[cell];
    }
    return turned;
  }
};

// An off-centre dam break over a rough bed, with each kind of boundary on one side.
void expect_no_side_to_differ(const Json& common, double still, double dammed, double gap) {
  std::mt19937 random(7);
  const Vector bed = random_values(random, std::size_t{60} * 40, 0, 0.6);
  Vector level(bed.size());
  for (int cell = 0; cell < 60 * 40; ++cell)
    level[cell] = cell % 60 < 7 && cell / 60 > 22 && cell / 60 < 36 ? dammed : still;
  for (const Json& boundary :
       {Json("wall"), Json("open"), Json("periodic"), Json("absorbing"), Json{{"level", still + 0.02}},
        Json{{"normal_depth", 1e-3}}, Json{{"inflow", 3}}, Json{{"incoming_wave", still + 0.02}}}) {
    const auto laid = [&](const Turn& turn) {
      Json setup = common;
      setup["domain"] = {
          {"x", {0, turn.columns()}}, {"y", {0, turn.rows()}}, {"cells", {turn.columns(), turn.rows()}}};
      setup["bed"] = rows_of(turn.of(bed), turn.columns());
      setup["initial"]["level"] = rows_of(turn.of(level), turn.columns());
      setup["boundaries"][turn.side_for(west)] = boundary;
      if (boundary == "periodic") setup["boundaries"][turn.side_for(east)] = boundary;
      return setup;
    };
    Basin first(laid({false, false, false}));
    EXPECT_GT(first.run().largest("max_speed"), 0.05);
    for (const Turn turn : {Turn{true, false, false}, Turn{false, true, false}, Turn{false, false, true},
                            Turn{true, true, true}}) {
      SCOPED_TRACE(fmt::format("{} on the {}", boundary.dump(), turn.side_for(west)));
      Basin other(laid(turn));
      EXPECT_LE(largest_gap(other.run()["depth"], turn.of(first["depth"])), gap);
      EXPECT_LE(largest_gap(other[turn.swaps ? "discharge_y" : "discharge_x"],
                            turn.of(first["discharge_x"], turn.mirrors_x ? -1 : 1)),
                10 * gap);
      EXPECT_LE(largest_gap(other[turn.swaps ? "discharge_x" : "discharge_y"],
                            turn.of(first["discharge_y"], turn.mirrors_y ? -1 : 1)),
                10 * gap);
      EXPECT_NEAR(other.balance(turn.side_for(west)), first.balance("west"), 1000 * gap);
      for (const int wall : {south, north}) EXPECT_EQ(other.balance(turn.side_for(wall)), 0);
    }
  }
}

TEST_P(SlowTerrain, NoSideDiffersInADamBreakAmongIslands) {
  // The solver of imex2 may stop at a thirtieth of the tolerance.
  expect_no_side_to_differ(
      in_scheme(R"({"friction": {"manning": 0.03}, "time": {"end": 3, "tolerance": 1e-5}})"), 0.5, 2,
      is_implicit() ? 1e-5 : 1e-10);
}

TEST_P(SlowTerrain, NoSideDiffersInDeepWater) {
  expect_no_side_to_differ(
      in_scheme(R"({"friction": {"manning": 0.03}, "time": {"end": 2, "tolerance": 1e-9}})",
                {is_implicit() ? "time.step=0.4" : "time.step=0.05"}),
      5, 5.2, is_implicit() ? 1e-8 : 1e-10);
}

}  // namespace
}  // namespace slackwater::test::flow
