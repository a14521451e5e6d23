// Seeded random channels: still water, ripples, and floods from dry.
#include "tests/reach/reach.hpp"

namespace slackwater::test {
namespace {

class RandomChannel {
 public:
  explicit RandomChannel(unsigned seed) : random_(seed) {}

  double any(double low, double high) { return random_values(random_, 1, low, high)[0]; }
  double any_size(double low, double high) { return low * std::pow(high / low, any(0, 1)); }
  bool one_in(unsigned count) { return random_() % count == 0; }
  Json pick(const Json& choices) { return choices[random_() % choices.size()]; }

  // With islands, walls and flats. Each section's lowest point lies within `roughness` of the slope.
  std::string survey(int sections, double length, double slope, double roughness,
                     bool with_dead_water = false) {
    std::string text = "chainage,offset,elevation,ineffective\n";
    for (int i = 0; i < sections; ++i) {
      const double x = length * (i + (i == 0 || i == sections - 1 ? 0 : any(-0.45, 0.45))) / (sections - 1);
      const double bed = slope * (length - x) + any(-roughness, roughness);
      const double stride = any_size(0.5, 40);
      Outline outline{{0, any(3, 7), NAN}};
      for (int point = 0, count = 3 + static_cast<int>(any(0, 8)); point < count; ++point) {
        const double run =
            point > 0 && outline.back()[1] > 0 && point % 3 == 2 && one_in(2) ? 0 : stride * any(0.1, 1);
        const double idle = with_dead_water && one_in(5) ? bed + any(1, 4) : NAN;
        outline.push_back({outline.back()[0] + run,
                           point == 1  ? 0
                           : one_in(6) ? outline.back()[1]
                                       : any(0, 4),
                           idle});
      }
      outline.push_back({outline.back()[0] + stride, any(3, 7), NAN});
      text += rows_of_section(x, bed, outline);
    }
    return text;
  }

  // Widths jump by up to a hundredfold from cell to cell, and some bottoms are a V.
  void add_trapezoids(Json& setup, int cells, double length, double slope, double roughness) {
    const bool pointed = one_in(4), jumps = one_in(2);
    double width = any_size(1, 100);
    for (int i = 0; i < cells; ++i) {
      if (jumps) width = any_size(1, 100);
      setup["bed"].push_back(slope * length * (1 - (i + 0.5) / cells) + any(-roughness, roughness));
      setup["width"].push_back(pointed ? 0 : width);
    }
    setup["side_slope"] = pointed || one_in(2) ? any(0.1, 4) : 0;
  }

 private:
  std::mt19937 random_;
};

class ReachStability : public ReachTest {
 protected:
  // Between walls, with a mean depth of 3 m at the level 3.
  Json rough_lake(unsigned seed, double roughness) const {
    RandomChannel channel(seed);
    Json setup = parse(R"({"domain": {"x": [0, 400], "cells": 40}, "initial": {"level": 3}})");
    if (seed % 2 == 0) return surveyed(setup, channel.survey(seed % 4 == 0 ? 41 : 9, 400, 0, roughness));
    channel.add_trapezoids(setup, 40, 400, 0, roughness);
    return with_scheme(setup);
  }

  Json random_flood(unsigned seed) const {
    RandomChannel channel(seed);
    const double length = channel.any_size(300, 1e4), slope = channel.any_size(3e-5, 0.02),
                 peak = channel.any_size(1, 300);
    const double end = 6 * length;
    const int cells = static_cast<int>(channel.any(1, 50));
    Json setup{{"domain", {{"x", {0, length}}, {"cells", cells}}}, {"time", {{"end", end}}}};
    setup["friction"] = channel.one_in(5) ? Json{{"chezy", 40}} : Json{{"manning", channel.any(0.015, 0.08)}};
    setup["initial"] =
        channel.pick({{{"depth", 0}}, {{"depth", 0}}, {{"level", slope * length / 2 + 2}}, {{"depth", 1}}});
    const std::string tide = fmt::format("2 + 2*sin({}*t)", 6 / end);
    setup["boundaries"] = {
        {"left", {{"discharge", fmt::format("{}*sin(pi*min(1, t/{}))^2", peak, 0.6 * end)}}},
        {"right", channel.pick({"open",
                                "absorbing",
                                "wall",
                                {{"level", tide}},
                                {{"level", -3}},
                                {{"depth", 1}},
                                {{"incoming_wave", tide}},
                                {{"discharge", peak / 10}},
                                {{"normal_depth", slope}},
                                {{"rating_curve", {{"points", {{1, 0}, {3, peak / 2}, {6, 2 * peak}}}}}}})}};
    if (channel.one_in(3))
      setup["sources"] = {{{"rain", channel.any(-1e-5, 2e-5)}},
                          {{"inflow", peak * channel.any(-0.1, 0.1)}, {"x", {length / 3, length / 3}}}};
    if (const double x = channel.any(0, length); cells > 1 && channel.one_in(3))
      setup["weirs"] = Json::array({{{"x", x},
                                     {"crest", slope * (length - x) + channel.any(0, 4)},
                                     {"width", channel.any_size(1, 100)}}});
    if (seed % 3 != 0)
      return surveyed(
          setup, channel.survey(static_cast<int>(channel.any(2, 15)), length, slope, 0.5, seed % 5 == 0));
    channel.add_trapezoids(setup, cells, length, slope, channel.pick({0.0, 0.1, 1.0}));
    return with_scheme(setup);
  }
};
UNDER_BOTH_SCHEMES(ReachStability);
using SlowReachStability = ReachStability;
UNDER_BOTH_SCHEMES(SlowReachStability);

TEST_P(ReachStability, StillWaterStaysStillAmongIslands) {
  int dry_cells = 0;
  for (unsigned seed = 0; seed < 8; ++seed) {
    const Outcome outcome =
        simulate(with(rough_lake(seed, 4), {"friction.manning=0.03", "boundaries.left.level=3",
                                            seed % 3 == 0 ? "boundaries.right=open" : "boundaries.right=wall",
                                            GetParam() == "imex2" ? "time.end=1e6" : "time.end=200"}));
    EXPECT_LT(largest_gap(outcome.depth, outcome.depths[0]), 1e-12) << seed;
    EXPECT_LT(outcome.max_speed, 1e-11) << seed;
    dry_cells += static_cast<int>(std::count(outcome.depths[0].begin(), outcome.depths[0].end(), 0.0));
  }
  EXPECT_GT(dry_cells, 10);
}

// The energy after 200 steps, over the first. No wave is faster than 8 m/s.
double ripple_energy_left(const Json& lake, double courant) {
  const double step = courant * 10 / 8;
  const Case loaded =
      load(with(lake, {"initial.level=3 + 1e-7*cos(x/23)*cos(x/3)", fmt::format("time.step={}", step),
                       fmt::format("time.end={}", 200 * step)}));
  const Vector& bed = line_of(loaded).members[0].fields.bed;
  Simulation simulation(loaded.problem());
  const auto energy = [&] {
    const Vector depth = simulation.read(0, "depth"), width = simulation.read(0, "top_width");
    const Vector discharge = simulation.read(0, "discharge"), velocity = simulation.read(0, "velocity");
    double total = 0;
    for (std::size_t i = 0; i < bed.size(); ++i)
      total += g * width[i] * std::pow(depth[i] - std::max(3 - bed[i], 0.0), 2) + discharge[i] * velocity[i];
    return total;
  };
  const double first = energy();
  simulation.advance({200 * step});
  EXPECT_EQ(simulation.state(0).failure, "");
  return energy() / first;
}

TEST_P(SlowReachStability, ARipplesEnergyNeverEndsHigher) {
  for (unsigned seed = 0; seed < 35; ++seed) {
    const Json lake = rough_lake(seed, 0.5 * (seed % 7));
    for (const double courant : GetParam() == "imex2" ? Vector{1, 10, 100, 1e4} : Vector{0.8})
      EXPECT_LE(ripple_energy_left(lake, courant), 1) << "seed " << seed << ", Courant " << courant;
  }
}

TEST_P(SlowReachStability, EveryEndIsStableOnARoughChannel) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    for (const std::string end : {R"("open")", R"("absorbing")", R"({"level": 3})", R"({"discharge": 0})"}) {
      for (const std::string side : side_names) {
        const Json lake = with(rough_lake(seed, 1), {fmt::format("boundaries.{}={}", side, end)});
        // An open or absorbing end may settle a little off the level that the energy is measured from.
        for (const double courant : GetParam() == "imex2" ? Vector{10, 1e3} : Vector{0.8})
          EXPECT_LE(ripple_energy_left(lake, courant), 10) << seed << ' ' << side << end << courant;
      }
    }
  }
}

void expect_flood_to_end_soundly(const Json& setup) {
  const Case loaded = load(setup);
  const LineProblem& problem = line_of(loaded);
  SCOPED_TRACE(setup.dump() + "\n" +
               (problem.survey ? read_file(setup["sections"]["file"].get<std::string>()) : ""));
  // The steps of waves at 40 m/s, which no such river has.
  const auto most_steps = static_cast<std::int64_t>(1000 + 40 * problem.time.end / problem.cell_width());
  const Outcome outcome = simulate(setup, Tiling::native, most_steps);
  EXPECT_TRUE(std::isfinite(sum(outcome.depth) + sum(outcome.discharge)));
  const double inflow = outcome.state.gained[west].value;
  EXPECT_LE(outcome.state.volume_error, 1e-10 * outcome.state.largest_volume);
  EXPECT_GT(inflow, 0);
}

TEST_P(ReachStability, AFewRandomFloodsEndAndKeepTheirBalance) {
  for (unsigned seed = 1000; seed < 1006; ++seed) {
    SCOPED_TRACE(seed);
    expect_flood_to_end_soundly(random_flood(seed));
  }
}

TEST_P(SlowReachStability, RandomFloodsEndAndKeepTheirBalance) {
  const char* asked = std::getenv("SLACKWATER_RIVERS");
  for (unsigned seed = 0; seed < (asked != nullptr ? std::stoul(asked) : 100); ++seed) {
    SCOPED_TRACE(seed);
    expect_flood_to_end_soundly(random_flood(seed));
  }
}

// Water could gain speed without end behind a narrows, below a weir, and at a front beside dead water.
TEST_P(ReachStability, WaterWithoutFrictionIsNoFasterThanItsFall) {
  const Json chute =
      parse(R"({"domain": {"x": [0, 1000], "cells": 25}, "initial": {"depth": 0}, "time": {"end": 4000},
    "boundaries": {"left": {"discharge": "t < 1000 ? 2 : 0"}, "right": {"level": -5}}})");
  const Json straight = with_scheme(with(chute, {"bed=5 - x/200", "width=10"}));
  for (const Json& setup :
       {with(straight, {"width=x < 400 ? 100 : 0.5"}),
        with(straight, {R"(weirs=[{"x": 200, "crest": 5, "width": 5}])", "boundaries.left.discharge=2"}),
        surveyed(chute, prismatic({{0, 4, 9}, {20, 0, NAN}, {26, 4, NAN}}, 1000, 0.005, ",ineffective"))}) {
    EXPECT_LT(simulate(setup, Tiling::native, 20'000).max_speed, 1.5 * std::sqrt(2 * g * 6)) << setup.dump();
  }
}

}  // namespace
}  // namespace slackwater::test
