// On any terrain, under any forcing, a run ends and loses no water.
#include <numeric>

#include "tests/plane/support.hpp"

namespace slackwater::test::flow {
namespace {

FOR_BOTH_SCHEMES(RandomBasin);

// Random terrain with holes and dry patches, and random boundaries and forcing.
class Landscape {
 public:
  Json setup;
  // Five times the celerity of water that stands from the lowest bed to the highest level.
  double fastest;
  double steps;  // explicit ones, at that speed

  Landscape(unsigned seed, const Folder& folder)
      : random_(seed),
        columns_(static_cast<int>(between(3, 22))),
        rows_(static_cast<int>(between(3, 22))),
        width_(std::pow(10, between(-0.5, 2))),
        relief_(width_ * std::pow(10, between(-1.5, 0))),
        datum_(chance(0.3) ? 800 : 0),
        end_(between(20, 200) * width_ / std::sqrt(g * relief_)) {
    fastest = 5 * std::sqrt(g * 4 * relief_);
    steps = end_ * fastest / (0.8 * width_);
    setup = {{"domain", raster_of(folder, bed(), columns_, width_)}, {"time", {{"end", end_}}}};
    const double lake = datum_ + relief_ * between(-1, 2);
    const double dammed = lake + relief_ * (chance(0.5) ? between(0, 1) : 0);
    setup["initial"]["level"] = fmt::format("x + y < {} ? {} : {}", width_ * between(0, 12), dammed, lake);
    if (chance(0.7))
      setup["friction"] = chance(0.7) ? Json{{"manning", between(0.01, 0.1)}} : Json{{"chezy", 40}};
    add_boundaries(lake);
    add_sources();
    if (chance(0.3)) setup["wind"] = {{"speed", swinging(15, 15)}, {"direction", between(0, 360)}};
    if (chance(0.3)) setup["coriolis"] = between(-3, 3) / end_;
  }

 private:
  double between(double low, double high) { return random_values(random_, 1, low, high)[0]; }
  bool chance(double share) { return between(0, 1) < share; }
  std::string swinging(double mean, double most) {
    const double swing = between(0, most);
    return fmt::format("{} + {}*sin({}*t)", mean, swing, between(1, 12) / end_);
  }

  // The middle row and column have no holes, so that each side and the middle keep a cell.
  Vector bed() {
    const double holes = chance(0.6) ? between(0, 0.25) : 0;
    const double roughness = chance(0.5) ? between(0, 1) : 0;
    const Vector shape = random_values(random_, 4, -1, 1);
    Vector bed;
    for (int row = 0; row < rows_; ++row) {
      for (int column = 0; column < columns_; ++column) {
        const double smooth = 0.5 * (shape[0] * column / columns_ + shape[1] * row / rows_ +
                                     std::sin(shape[2] * column) * std::cos(shape[3] * row));
        bed.push_back(datum_ + relief_ * (smooth + roughness * between(-0.5, 0.5)));
        if (chance(holes) && row != rows_ / 2 && column != columns_ / 2) bed.back() = NAN;
      }
    }
    return bed;
  }

  double some_flow() { return between(0.01, 0.5) * width_ * relief_ * std::sqrt(g * relief_); }

  Json some_boundary(double lake) {
    const double flow = some_flow();
    const std::vector<Json> kinds{"wall",
                                  "open",
                                  "absorbing",
                                  {{"level", swinging(lake, relief_)}},
                                  {{"normal_depth", between(1e-4, 0.02)}},
                                  {{"inflow", swinging(flow, flow)}},
                                  {{"incoming_wave", swinging(lake, 0.3 * relief_)}}};
    const Json& kind = kinds[random_() % kinds.size()];
    return kind.contains("normal_depth") && !setup.contains("friction") ? Json("open") : kind;
  }

  void add_boundaries(double lake) {
    for (const Settings& pair : {Settings{"west", "east"}, Settings{"south", "north"}}) {
      const bool periodic = chance(0.15);
      for (const std::string& side : pair)
        setup["boundaries"][side] = periodic ? Json("periodic") : some_boundary(lake);
    }
    if (chance(0.3)) setup["boundaries"]["nodata"] = "open";
  }

  void add_sources() {
    const double rate = relief_ / end_;
    const int column = columns_ / 2;
    const int row = rows_ / 2;
    const Json circle{(column + 0.5) * width_, (rows_ - row - 0.5) * width_, between(0.1, 3) * width_};
    if (chance(0.4)) setup["sources"].push_back({{"rain", swinging(0.2 * rate, 0.2 * rate)}});
    if (chance(0.4))
      setup["sources"].push_back({{"inflow", some_flow() * between(-1, 1)}, {"circle", circle}});
    if (chance(0.3)) setup["sources"].push_back({{"infiltration", between(0, 0.5) * rate}});
  }

  std::mt19937 random_;
  int columns_, rows_;
  double width_, relief_, datum_, end_;
};

TEST_P(RandomBasin, EndsInBoundedStepsWithItsBalanceClosed) {
  const char* asked = std::getenv("SLACKWATER_BASINS");
  std::vector<unsigned> seeds(asked != nullptr ? std::stoul(asked) : 12);
  std::iota(seeds.begin(), seeds.end(), 0);
  seeds.push_back(245);  // it traps frictionless water between holes
  const Folder folder;
  for (const unsigned seed : seeds) {
    const Landscape land(seed, folder);
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, land.setup.dump()));
    Basin basin(with(land.setup, {"scheme=" + GetParam()}), static_cast<std::int64_t>(2 * land.steps));
    basin.run();
    for (const char* name : {"depth", "discharge_x", "discharge_y", "max_speed"})
      EXPECT_TRUE(std::isfinite(basin.largest(name))) << name;
    if (!land.setup.contains("wind")) {
      EXPECT_LT(basin.largest("max_speed"), land.fastest);
    }
    EXPECT_THAT(basin["depth"], testing::Each(testing::Not(testing::Lt(0))));
  }
}

}  // namespace
}  // namespace slackwater::test::flow
