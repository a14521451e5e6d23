#include "tests/support/support.hpp"

namespace slackwater::test {
namespace {

TEST(Ensemble, EachMemberIsItsSingleRun) {
  const Vector values{0.1, 1, 2.5};
  std::vector<Json> setups{
      shipped("tidal_flat", {"domain.cells=50", "friction.manning=0.02*k", "output.gauges.a=9000",
                             R"(sources=[{"rain": "1e-6*k"}])"})};
  for (const std::string& scheme : all_schemes) {
    setups.push_back(shipped("lake_at_rest", {"scheme=" + scheme, "domain.cells=41", "bed=k*sin(x/100)",
                                              "initial.velocity=k", "output.gauges.a=9"}));
  }
  for (const Json& setup : setups) {
    const Result all = result_of(with(setup, {"ensemble.k=" + Json(values).dump()}));
    EXPECT_EQ(all.values("ensemble/k"), values);
    for (std::size_t member = 0; member < values.size(); ++member) {
      const Result one = result_of(with(setup, {fmt::format("parameters.k={}", values[member])}));
      for (const char* name : {"depth", "discharge", "max_level", "gauges/level", "balance/left"})
        EXPECT_EQ(all.values(name, {member}), one.values(name)) << name;
    }
  }
}

TEST(Ensemble, AFailedMemberDoesNotLoseTheOthers) {
  const Json setup = shipped("dam_break", {"scheme=exex-loc", "domain.cells=100", "time.step=0.5",
                                           "initial.level=x < 750 ? k : 15"});
  const Summary summary = run(load(with(setup, {"ensemble.k=[20, 2000, 18]"})));
  EXPECT_THAT(summary.failures, testing::ElementsAre(HasSubstr("member 1 (k = 2000)")));
  const Result result = Result::from_image(summary.image);
  EXPECT_EQ(result.values("failed"), (Vector{0, 1, 0}));
  EXPECT_TRUE(std::isnan(result.values("depth", {1, 1})[0]));
  EXPECT_EQ(result.values("depth", {2}), result_of(with(setup, {"parameters.k=18"})).values("depth"));
}

TEST(Layouts, TheGpuLayoutGivesTheSameFlow) {
  for (const std::string& scheme : second_order_schemes) {
    for (const int cells : {1, 2, 3, 31, 100, 531, 4500}) {
      const Json setup =
          shipped("tidal_flat", {"scheme=" + scheme, fmt::format("domain.cells={}", cells),
                                 fmt::format("time.end={}", cells > 1000 ? 20 : 300),
                                 fmt::format("time.step={}", cells > 1000 ? 0.2 : 1), "initial.velocity=0.2",
                                 R"(sources=[{"inflow": 0.5, "x": [100, 4000]}])"});
      EXPECT_LT(largest_gap(simulate(setup, Tiling::gpu).depth, simulate(setup, Tiling::cpu).depth), 1e-9)
          << scheme << ' ' << cells;
    }
  }
}

}  // namespace
}  // namespace slackwater::test
