// What must stay as it is: still water, small ripples and slow eddies.
#include "tests/plane/support.hpp"

namespace slackwater::test::flow {
namespace {

FOR_BOTH_SCHEMES(Calm);
FOR_BOTH_SCHEMES(SlowCalm);

constexpr int lake_side = 24;

// Each is under a level of 10.
std::map<std::string, Vector> lake_beds() {
  Vector wave;
  for (int row = 0; row < lake_side; ++row) {
    for (int column = 0; column < lake_side; ++column)
      wave.push_back(1 + std::sin(4 * M_PI * (column + 0.5) / lake_side) *
                             std::cos(6 * M_PI * (row + 0.5) / lake_side));
  }
  std::mt19937 random(1);
  return {{"smooth", map(wave, [](double height) { return 4.5 * height; })},
          {"rough", random_values(random, wave.size(), 0, 9)},
          {"islands", map(wave, [](double height) { return 6 * height; })}};
}

// The boundary is on two sides that meet.
Json lake_on(Json setup, const Vector& bed, const Json& boundary) {
  setup["domain"] = {{"x", {0, 5 * lake_side}}, {"y", {0, 5 * lake_side}}, {"cells", {lake_side, lake_side}}};
  setup["bed"] = rows_of(bed, lake_side);
  setup["boundaries"] = {{"west", boundary}, {"north", boundary}};
  if (boundary == "periodic") setup["boundaries"].update({{"east", boundary}, {"south", boundary}});
  return setup;
}

std::vector<Json> quiet_boundaries(double level) {
  return {"wall",
          "periodic",
          "open",
          "absorbing",
          {{"level", level}},
          {{"inflow", 0}},
          {{"incoming_wave", level}}};
}

TEST_P(SlowCalm, StillWaterStaysStill) {
  for (const auto& [name, bed] : lake_beds()) {
    for (const double datum : {0, 3000}) {
      for (const Json& boundary : quiet_boundaries(datum + 10)) {
        SCOPED_TRACE(fmt::format("{} at {} m, {}", name, datum, boundary.dump()));
        const Json setup = in_scheme(
            R"({"friction": {"manning": 0.02}, "coriolis": 1e-4})",
            {fmt::format("initial.level={}", datum + 10), is_implicit() ? "time.end=1e4" : "time.end=10"});
        Basin basin(lake_on(setup, map(bed, [&](double height) { return height + datum; }), boundary), 200);
        const Vector start = basin["depth"];
        EXPECT_LT(basin.run().largest("max_speed"), 1e-12);
        EXPECT_LT(largest_gap(basin["depth"], start), 1e-12);
      }
    }
  }
}

// The root of the energy of a ripple of 1e-7 m over its first value: the most seen in 40 steps.
double ripple_growth(Json setup, const Vector& bed, const Json& boundary, double courant) {
  SCOPED_TRACE(fmt::format("{} at a Courant number of {}", boundary.dump(), courant));
  std::mt19937 random(2);
  const Vector level = random_values(random, bed.size(), 10 - 1e-7, 10 + 1e-7);
  const double step = courant * 5 / std::sqrt(10 * g);
  setup["initial"]["level"] = rows_of(level, lake_side);
  setup["time"] = {{"end", 40 * step}, {"step", step}, {"tolerance", 1e-10}};
  Basin basin(lake_on(setup, bed, boundary));
  const auto size = [&] {
    const Vector depth = basin["depth"], along_x = basin["discharge_x"], along_y = basin["discharge_y"];
    double energy = 0;
    for (std::size_t cell = 0; cell < bed.size(); ++cell) {
      energy += g * std::pow(depth[cell] - std::max(10 - bed[cell], 0.0), 2) +
                (along_x[cell] * along_x[cell] + along_y[cell] * along_y[cell]) / std::max(depth[cell], 1e-3);
    }
    return std::sqrt(energy);
  };
  const double first = size();
  double most = 0;
  for (const int steps : {1, 3, 10, 40}) {
    if (!basin.run_to(steps * step).state().failure.empty()) return HUGE_VAL;
    most = std::max(size() / first, most);
  }
  return most;
}

TEST_P(Calm, ARippleNeverGrowsBetweenWalls) {
  for (const auto& [name, bed] : lake_beds()) {
    for (const double courant : is_implicit() ? Vector{0.7, 2, 10, 100, 1e4} : Vector{0.1, 0.4})
      EXPECT_LE(ripple_growth(in_scheme("{}"), bed, "wall", courant), 1) << name << " at " << courant;
  }
}

TEST_P(SlowCalm, ARippleNeverGrowsBesideAnOpenSide) {
  for (const auto& [name, bed] : lake_beds()) {
    for (const Json& boundary : quiet_boundaries(10)) {
      if (boundary == "wall") continue;
      for (const double courant : is_implicit() ? Vector{1, 10, 1e4} : Vector{0.4}) {
        EXPECT_LE(ripple_growth(in_scheme("{}"), bed, boundary, courant), 1)
            << name << ", " << boundary << ", at " << courant;
      }
    }
  }
}

TEST(Gyre, KeepsItsLargeStepsAtTheDefaultTolerance) {
  Basin lake(parse(R"j({"domain": {"x": [0, 3400], "y": [0, 2600], "cells": [17, 13]}, "bed": "-8 + 6*x/3400",
    "initial": {"level": 0}, "friction": {"manning": 0.025}, "wind": {"speed": "15*min(t/10800, 1)", "direction": 230},
    "time": {"end": 86400}})j"));
  const double explicit_steps = 86400 / (0.8 * 200 / (2 * std::sqrt(8 * g)));
  EXPECT_LT(lake.run().attempts(), explicit_steps / 10);
}

// Forty steps would hide a growth of a few per cent a step, and an open side has nothing outside to stop it.
TEST(SlowOpenSide, KeepsARippleSmallOverManyLargeSteps) {
  std::mt19937 random(3);
  Json setup = parse(R"({"time": {"end": 15000, "step": 50}})");
  const Vector bed = lake_beds().at("rough");
  setup["initial"]["level"] = rows_of(random_values(random, bed.size(), 10 - 1e-7, 10 + 1e-7), lake_side);
  // A wave of 1e-7 m carries 1e-6 m2/s.
  EXPECT_LT(Basin(lake_on(setup, bed, "open")).run().largest("discharge_x"), 5e-6);
}

// Water enters over a shoal and leaves through deep water, between two equal levels. Nothing drives it.
TEST_P(SlowCalm, AJetAtAHeldLevelDoesNotFeedItself) {
  Basin basin(in_scheme(R"j({"domain": {"x": [0, 400], "y": [0, 400], "cells": [20, 20]},
    "bed": "-1 - 9*(1 - exp(-(x^2 + (y - 400)^2)/100^2))", "initial": {"level": 0, "velocity_y": -0.2},
    "boundaries": {"north": {"level": 0}, "east": {"level": 0}}, "time": {"end": 2500}})j"));
  EXPECT_LT(basin.run().largest("speed"), 0.5);
}

// The dip in the level holds the swirl, whose top speed is at a radius of 0.15 widths. It turns once.
Json vortex(double froude, double width, double depth) {
  Json setup = parse(R"j({"bed": 0, "initial": {
    "depth": "deep - top^2/(2*g)*exp(1 - (x^2 + y^2)/radius^2)",
    "velocity_x": "-top*y/radius*exp(0.5 - 0.5*(x^2 + y^2)/radius^2)",
    "velocity_y": "top*x/radius*exp(0.5 - 0.5*(x^2 + y^2)/radius^2)"}})j");
  const double top = froude * std::sqrt(g * depth);
  setup["parameters"] = {{"deep", depth}, {"top", top}, {"radius", 0.15 * width}};
  setup["domain"] = {{"x", {-width / 2, width / 2}}, {"y", {-width / 2, width / 2}}, {"cells", {48, 48}}};
  setup["time"]["end"] = 2 * M_PI * 0.15 * width / top;
  return setup;
}

double kinetic_energy(const Basin& basin) {
  const Vector depth = basin["depth"], speed = basin["speed"];
  double energy = 0;
  for (std::size_t cell = 0; cell < depth.size(); ++cell)
    energy += 0.5 * depth[cell] * speed[cell] * speed[cell];
  return energy;
}

TEST(SlowVortex, KeepsItsEnergyAndItsLargeStepsAtTheDefaultTolerance) {
  for (const double froude : {0.05, 0.0005}) {
    for (const auto& [width, depth] : {std::pair{1.0, 1.0}, std::pair{1e5, 100.0}}) {
      SCOPED_TRACE(fmt::format("Froude {}, {} m deep", froude, depth));
      Basin basin(vortex(froude, width, depth), 1000);
      const double first = kinetic_energy(basin);
      const double share = kinetic_energy(basin.run()) / first;
      EXPECT_GT(share, 0.95);
      EXPECT_LE(share, 1);
      // The speed of the water alone asks for 80 steps, and that of the waves for 2,300 or 230,000.
      // In the fast, deep vortex the grid's own error in level is above the tolerance, which delays them.
      EXPECT_GT(basin.state().limited[static_cast<int>(Limit::flow)].steps, 40);
      EXPECT_LT(basin.attempts(), froude * depth > 1 ? 460 : 160);
    }
  }
}

// The last block of every coarse level has one column, and so makes a poor model of the side beyond it.
TEST(LargeStep, AHeldLevelBeyondAnOddRowCostsFewIterations) {
  const auto iterations_with = [](const std::string& side) {
    Basin basin(parse(R"json({"domain": {"x": [0, 129], "y": [0, 8], "cells": [129, 8]}, "bed": -10,
      "initial": {"level": 0}, "sources": [{"inflow": "1e-4*t", "point": [64.5, 0.5]}], "scheme": "imex2",
      "time": {"end": 60, "step": 30}})json",
                      {"boundaries={\"" + side + "\": {\"level\": 0}}"}));
    return static_cast<double>(basin.run().state().iterations);
  };
  EXPECT_LT(iterations_with("east"), 2 * iterations_with("west"));
}

}  // namespace
}  // namespace slackwater::test::flow
