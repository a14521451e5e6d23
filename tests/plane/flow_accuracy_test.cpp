// The plane against the line, against itself on finer grids, and against exact solutions.
#include "tests/plane/support.hpp"
#include "tests/support/exact.hpp"

namespace slackwater::test::flow {
namespace {

FOR_BOTH_SCHEMES(Exact);
FOR_BOTH_SCHEMES(SlowExact);

// A case of the line as a strip three cells wide, which runs east, or else north.
Json strip_of(const Json& line, bool runs_north) {
  Json strip = line;
  const Json along = line["domain"]["x"];
  const int cells = line["domain"]["cells"];
  const Json across = {0, 3 * (along[1].get<double>() - along[0].get<double>()) / cells};
  strip["domain"] = runs_north ? Json{{"x", across}, {"y", along}, {"cells", {3, cells}}}
                               : Json{{"x", along}, {"y", across}, {"cells", {cells, 3}}};
  strip["boundaries"] = {{runs_north ? "south" : "west", line["boundaries"]["left"]},
                         {runs_north ? "north" : "east", line["boundaries"]["right"]}};
  if (strip.contains("output")) strip["output"].erase("gauges");
  for (Json* field : {&strip["bed"], &strip["initial"]["level"]}) {
    if (!runs_north || !field->is_string()) continue;
    std::string formula = *field;
    std::replace(formula.begin(), formula.end(), 'x', 'y');
    *field = formula;
  }
  return strip;
}

Vector across_strip(const Vector& line, bool runs_north) {
  Vector strip(3 * line.size());
  for (std::size_t cell = 0; cell < strip.size(); ++cell)
    strip[cell] = line[runs_north ? line.size() - 1 - cell / 3 : cell % line.size()];
  return strip;
}

TEST(Strip, AgreesWithTheLineToRoundOffInExplicitSteps) {
  const Json channel = parse(R"j({"scheme": "exex2", "domain": {"x": [0, 80], "cells": 80},
    "bed": "0.3*sin(x/5)", "initial": {"level": "x < 30 ? 2 : 1"},
    "boundaries": {"left": "wall", "right": "wall"}, "time": {"end": 20, "step": 0.0625}})j");
  for (const Settings& settings : std::vector<Settings>{
           {},
           {"initial.level=x < 30 ? 1 : -1", "friction.manning=0.03"},
           {"bed=x < 40 ? 0 : 0.7", "boundaries.left=absorbing", "boundaries.right=open"},
           {"boundaries.left=periodic", "boundaries.right=periodic", "friction.chezy=40"},
           {"bed=x/30 - 2", "initial.level=0", "boundaries.left={\"level\": \"0.3*sin(t/3)\"}",
            "friction.manning=0.02", R"(sources=[{"rain": 1e-4}])"}}) {
    const Json setup = with(channel, settings);
    const Outcome line = simulate(setup);
    for (const bool runs_north : {false, true}) {
      SCOPED_TRACE(fmt::format("{}, running {}", Json(settings).dump(), runs_north ? "north" : "east"));
      Basin strip(strip_of(setup, runs_north));
      EXPECT_LT(largest_gap(strip.run()["depth"], across_strip(line.depth, runs_north)), 1e-11);
      EXPECT_LT(largest_gap(strip[runs_north ? "discharge_y" : "discharge_x"],
                            across_strip(line.discharge, runs_north)),
                1e-10);
      EXPECT_LT(strip.largest(runs_north ? "discharge_x" : "discharge_y"), 1e-13);
    }
  }
}

TEST(SlowStrip, AgreesWithTheLineOnTheEstuaryInLargeSteps) {
  const Json setup = shipped("estuary");
  const Outcome line = simulate(setup);
  for (const bool runs_north : {false, true}) {
    Basin strip(strip_of(setup, runs_north));
    for (std::size_t frame = 1; frame < line.depths.size(); ++frame) {
      strip.run_to(11178.0 * static_cast<double>(frame));
      EXPECT_LT(largest_gap(strip["depth"], across_strip(line.depths[frame], runs_north)), 3e-3) << frame;
    }
    EXPECT_LT(strip.attempts(), 2 * line.attempts());
  }
}

// The mean gap between a square grid and the means over blocks of one twice as fine.
double gap_to_finer(const Vector& coarse, const Vector& fine, std::size_t cells) {
  double gap = 0;
  for (std::size_t cell = 0; cell < coarse.size(); ++cell) {
    const double* block = &fine[4 * cells * (cell / cells) + 2 * (cell % cells)];
    gap += std::abs(coarse[cell] - 0.25 * (block[0] + block[1] + block[2 * cells] + block[2 * cells + 1]));
  }
  return gap / static_cast<double>(coarse.size());
}

TEST_P(SlowExact, ASmoothFlowConvergesAtSecondOrder) {
  std::map<std::string, std::vector<Vector>> grids;
  for (const int cells : {64, 128, 256}) {
    Basin basin(in_scheme(R"j({"domain": {"x": [0, 1], "y": [0, 1]}, "bed": "0.1*sin(2*pi*x)*cos(2*pi*y)",
      "initial": {"level": "1 + 0.02*cos(2*pi*(x + y))", "velocity_x": "0.2 + 0.1*sin(2*pi*y)",
                  "velocity_y": "0.1*cos(2*pi*x) - 0.15"},
      "boundaries": {"west": "periodic", "east": "periodic", "south": "periodic", "north": "periodic"},
      "friction": {"manning": 0.1}, "coriolis": 2, "wind": {"stress_x": "300*sin(20*t)", "stress_y": 100},
      "time": {"end": 0.1, "tolerance": 1e-9}})j",
                          {fmt::format("domain.cells=[{0}, {0}]", cells),
                           fmt::format("time.step={}", (is_implicit() ? 0.4 : 0.1) / cells)}));
    basin.run();
    for (const char* name : {"level", "discharge_x", "discharge_y"}) grids[name].push_back(basin[name]);
  }
  for (const auto& [name, values] : grids)
    EXPECT_GT(std::log2(gap_to_finer(values[0], values[1], 64) / gap_to_finer(values[1], values[2], 128)),
              1.8)
        << name;
}

// Thacker's two solutions in a paraboloid, at the sizes of Delestre et al. (2013), SWASHES. After three
// periods the water is back where it began.
Json bowl(Json setup, int cells, double frequency) {
  setup["domain"] = {{"x", {0, 4}}, {"y", {0, 4}}, {"cells", {cells, cells}}};
  setup["bed"] = "0.1*((x - 2)^2 + (y - 2)^2 - 1)";
  setup["time"]["end"] = 6 * M_PI / frequency;
  return setup;
}

TEST_P(SlowExact, APlaneTurnsInABowlWithNoSpikeOfSpeed) {
  const double frequency = std::sqrt(0.2 * g);
  const double speed = 0.5 * frequency;
  Vector errors;
  for (const int cells : {50, 100}) {
    Basin basin(bowl(in_scheme(R"j({"initial": {"level": "0.05*(2*(x - 2) - 0.5)"}})j",
                               {fmt::format("initial.velocity_y={}", speed)}),
                     cells, frequency));
    const Vector start = basin["depth"];
    basin.run_to(0.5 * M_PI / frequency);
    const Vector north = basin.at_centres([](double x, double y) {
      return std::max(0.1 * (1 - std::pow(x - 2, 2) - std::pow(y - 2.5, 2)), 0.0);
    });
    EXPECT_LT(relative_l1(basin["depth"], north), 0.03);
    errors.push_back(relative_l1(basin.run()["depth"], start));
    EXPECT_LT(basin.largest("max_speed"), 2 * speed) << cells;
    const double exact_step = 0.8 * 4 / cells / (std::sqrt(2) * speed + 2 * std::sqrt(0.1 * g));
    EXPECT_LT(basin.attempts(), 1.5 * basin.state().time / exact_step) << cells;
  }
  EXPECT_LT(errors[1], 0.05);
  EXPECT_LT(errors[1], 0.5 * errors[0]);
}

TEST_P(SlowExact, AParaboloidBreathesInABowl) {
  const double frequency = std::sqrt(0.8 * g);
  Vector errors;
  for (const int cells : {50, 100}) {
    // The shore starts at a radius of sqrt(0.8). Half a period later it is at the inverse of that.
    Basin basin(bowl(in_scheme(R"j({"initial": {"level": "0.025 - 0.05625*((x - 2)^2 + (y - 2)^2)"}})j"),
                     cells, frequency));
    const Vector start = basin["depth"];
    basin.run_to(M_PI / frequency);
    const Vector spread = basin.at_centres([](double x, double y) {
      return std::max(0.08 - 0.064 * (std::pow(x - 2, 2) + std::pow(y - 2, 2)), 0.0);
    });
    EXPECT_LT(relative_l1(basin["depth"], spread), 0.03);
    errors.push_back(relative_l1(basin.run()["depth"], start));
  }
  EXPECT_LT(errors[1], 0.05);
  EXPECT_LT(errors[1], 0.5 * errors[0]);
}

TEST_P(Exact, WindHoldsItsSetUpWithNoStripes) {
  // The wind rises over many periods of the seiche, and so starts none.
  Basin basin(in_scheme(R"j({"domain": {"x": [0, 1000], "y": [0, 600], "cells": [20, 12]}, "bed": -2,
    "initial": {"level": 0}, "wind": {"speed": "9 + 9*erf((t - 4000)/1200)", "direction": 247},
    "time": {"end": 9000}})j"));
  const double stress = 1.2e-3 * (0.8 + 0.065 * 18) * 18 * 18;
  const double heading = 23 * M_PI / 180;
  // At rest, g h grad h = stress / density.
  const auto depths = [&](double corner) {
    return basin.at_centres([&](double x, double y) {
      return std::sqrt(corner * corner +
                       2 * stress / (1000 * g) * (x * std::cos(heading) + y * std::sin(heading)));
    });
  };
  const Vector exact = depths(bisect(1, 3, [&](double corner) { return sum(depths(corner)) - 2 * 20 * 12; }));
  // The set-up is 43 mm.
  EXPECT_LT(largest_gap(basin.run()["depth"], exact), 5e-5);
  EXPECT_LT(basin.largest("speed"), 1e-3);
}

TEST_P(Exact, ACurrentTurnsInInertialCircles) {
  for (const double latitude : {42, -42}) {
    Basin basin(in_scheme(R"({"domain": {"x": [0, 8e4], "y": [0, 6e4], "cells": [8, 6]}, "bed": -10,
      "initial": {"level": 0, "velocity_x": 0.1}, "time": {"end": 2e5},
      "boundaries": {"west": "periodic", "east": "periodic", "south": "periodic", "north": "periodic"}})",
                          {fmt::format("coriolis.latitude={}", latitude)}));
    const double coriolis = 2 * 7.2921e-5 * std::sin(latitude * M_PI / 180);
    for (const double time : {16e3, 80e3}) {
      basin.run_to(time);
      EXPECT_NEAR(basin.at("velocity_x", 1, 1), 0.1 * std::cos(coriolis * time), 1e-3) << time;
      EXPECT_NEAR(basin.at("velocity_y", 1, 1), -0.1 * std::sin(coriolis * time), 1e-3) << time;
    }
    EXPECT_NEAR(basin.largest("speed"), 0.1, 1e-4);
    EXPECT_LT(basin.largest("level"), 1e-12);
  }
}

TEST_P(SlowExact, ASquareBasinRocksAtTheSamePeriodBothWays) {
  for (const char* tilt : {"initial.level=1e-3*cos(pi*x/100)", "initial.level=1e-3*cos(pi*y/100)"}) {
    Basin basin(in_scheme(R"({"domain": {"x": [0, 100], "y": [0, 100], "cells": [40, 40]}, "bed": -1,
      "time": {"end": 100}})",
                          {tilt}));
    // After a period and a quarter the level falls through 0, at 1e-3 times the frequency.
    const double period = 200 / std::sqrt(g);
    const double lag = basin.run_to(1.25 * period).at("level", 1, 1) / (1e-3 * 2 * M_PI / period);
    EXPECT_LT(std::abs(lag), 0.005 * 1.25 * period) << tilt;
  }
}

}  // namespace
}  // namespace slackwater::test::flow
