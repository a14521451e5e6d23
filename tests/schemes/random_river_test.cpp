// Random steady rivers on coarse grids: mild and steep, with breaks of slope and with steps.
#include "tests/support/exact.hpp"

namespace slackwater::test {
namespace {

// With Manning's law, uniform flow breaks into roll waves above this Froude number.
constexpr double roll_wave_froude = 1.5;

struct RandomRiver {
  Json setup;
  double discharge = 0;
  double froude = 0;  // of uniform flow, in the steepest reach

  explicit RandomRiver(unsigned seed) {
    std::mt19937 random(seed);
    const auto any = [&](double low, double high) { return random_values(random, 1, low, high)[0]; };
    const auto any_size = [&](double low, double high) { return low * std::pow(high / low, any(0, 1)); };
    const int cells = 20 + static_cast<int>(random() % 31);
    const double length = any_size(300, 5000);
    const double manning = any(0.015, 0.05);
    discharge = any_size(0.1, 5);

    Vector bed{0};
    double slope = 0;
    double volume = 0;
    for (int i = 1, next_break = 1; i < cells; ++i) {
      double step = 0;
      if (i == next_break && i < cells - 3) {
        next_break += 3 + static_cast<int>(random() % 12);
        slope = any_size(2e-4, 0.06);
        if (i > 1 && random() % 2 == 0) step = any(-1.5, 1);
      }
      bed.push_back(bed.back() + step - slope * length / cells);
      const double depth = normal_depth(discharge, manning, slope);
      froude = std::max(froude, std::pow(critical_depth(discharge) / depth, 1.5));
      volume += (depth + 1) * length / cells;
    }

    const double tailwater = bed.back() + any(0.5, 2) * normal_depth(discharge, manning, slope);
    const Json outlet = random() % 2 == 0 ? Json{{"normal_depth", slope}} : Json{{"level", tailwater}};
    // The channel is flushed this many times.
    const double end = 24 * volume / discharge;
    setup = {{"domain", {{"x", {0, length}}, {"cells", cells}}},
             {"bed", bed},
             {"initial", {{"depth", random() % 2 == 0 ? 0 : any(0.1, 1)}}},
             {"friction", {{"manning", manning}}},
             {"boundaries", {{"left", {{"discharge", discharge}}}, {"right", outlet}}},
             {"time", {{"end", end}}},
             {"output", {{"times", {0.9 * end, 0.931 * end, 0.977 * end}}, {"gauge_interval", end}}}};
    for (int i = 0; i <= cells; ++i)
      setup["output"]["gauges"][std::to_string(i)] =
          std::clamp(any(i - 0.5, i + 0.5) / cells, 0.0, 1.0) * length;
  }
};

double largest_share(const Vector& depths, const Vector& reference) {
  double largest = 0;
  for (std::size_t i = 0; i < depths.size(); ++i)
    largest = std::max(largest, std::abs(depths[i] / reference[i] - 1));
  return largest;
}

TEST(RandomRiver, SettlesPassesItsInflowAndIsTheSameUnderBothSchemes) {
  unsigned mild = 0;
  unsigned steep = 0;
  const char* asked = std::getenv("SLACKWATER_RIVERS");
  const unsigned count = asked != nullptr ? std::stoul(asked) : 40;
  for (unsigned seed = 0; seed < count; ++seed) {
    const RandomRiver river(seed);
    SCOPED_TRACE(fmt::format("seed {}, Froude {:.2f}: {}", seed, river.froude, river.setup.dump()));
    ++(river.froude < 1 ? mild : steep);
    std::vector<Vector> depths;
    for (const std::string& scheme : second_order_schemes) {
      const Result result = result_of(with(river.setup, {"scheme=" + scheme}));
      depths.push_back(result.values("depth", {4}));
      double swing = 0;
      for (const std::size_t frame : {1, 2, 3})
        swing = std::max(swing, largest_share(result.values("depth", {frame}), depths.back()));
      if (river.froude < roll_wave_froude) {
        EXPECT_LT(swing, 1e-3) << scheme;
      }
      const Vector passing = result.values("gauges/discharge", {1});
      EXPECT_LT(largest_share(passing, Vector(passing.size(), river.discharge)), 0.02) << scheme;
    }
    EXPECT_LT(largest_share(depths[0], depths[1]), 0.02);
  }
  EXPECT_GE(std::min(mild, steep), count / 4);
}

}  // namespace
}  // namespace slackwater::test
