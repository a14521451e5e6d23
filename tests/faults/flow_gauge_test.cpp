// Gauges and maxima report the water that is there.
#include "tests/support/support.hpp"

namespace slackwater::test {
namespace {

class Reported : public testing::TestWithParam<std::string> {
 protected:
  static Result result_for(const std::string& name, const Settings& settings = {}) {
    return result_of(with(fault_case(name, settings), {"scheme=" + GetParam()}));
  }
  // Of each gauge, in the order of the case.
  static Vector last_samples(const Result& result, const char* name) {
    const Vector values = result.values(name);
    return {values.end() - static_cast<std::ptrdiff_t>(result.texts("gauges/name").size()), values.end()};
  }
};
INSTANTIATE_TEST_SUITE_P(, Reported, testing::ValuesIn(second_order_schemes),
                         [](const auto& test) { return test.param; });

TEST_P(Reported, DischargeIsWhatPassesTheGauge) {
  const std::string gauges =
      R"(output.gauges={"a": 0, "b": 1450, "c": 1500, "d": 1550, "e": 1680, "f": 2000})";
  for (const char* cells : {"domain.cells=20", "domain.cells=40"}) {
    EXPECT_THAT(last_samples(result_for("steady_discharge", {gauges, cells}), "gauges/discharge"),
                testing::Each(testing::DoubleNear(0.2, 0.02 * 0.2)))
        << cells;
  }
}

TEST_P(Reported, DischargeAtAnEndIsTheImposedOne) {
  const Result result = result_for("end_gauge", {"boundaries.left.discharge=1 + t/20000",
                                                 R"(output.gauges={"top": 0})", "output.gauge_interval=700"});
  EXPECT_LT(largest_gap(result.values("gauges/discharge"),
                        map(result.values("gauges/time"), [](double t) { return 1 + t / 20000; })),
            1e-9);
}

TEST_P(Reported, LevelAtAnEndIsNotThatOfTheEndCell) {
  EXPECT_LT(largest_gap(last_samples(result_for("end_gauge"), "gauges/level"), {20.639, 0.639}), 0.01);
}

// The bed falls by more than the depth in each cell.
TEST_P(Reported, LevelFollowsASteepRiverAndItsDryBed) {
  const Vector places{0, 60, 150, 198, 200, 2530, 4800, 4850, 4960, 5000};
  Settings gauges{"output.gauges={}"};
  for (std::size_t i = 0; i < places.size(); ++i)
    gauges.push_back(fmt::format("output.gauges.g{}={}", i, places[i]));
  const Vector bed = map(places, [](double x) { return 20 - 0.004 * x; });
  EXPECT_LT(largest_gap(last_samples(result_for("end_gauge", gauges), "gauges/level"),
                        map(bed, [](double z) { return z + 0.639; })),
            0.01);
  gauges.insert(gauges.end(), {R"(initial={"depth": 0})", "boundaries={}"});
  EXPECT_LT(largest_gap(last_samples(result_for("end_gauge", gauges), "gauges/level"), bed), 1e-12);
}

TEST_P(Reported, LevelHasNoJumpAtABreakOfSlope) {
  const Vector levels = last_samples(
      result_for("false_jump", {R"(output.gauges={"a": 599.99, "b": 600, "c": 499.99, "d": 500})"}),
      "gauges/level");
  EXPECT_NEAR(levels[0], -3 + 0.181, 0.02);
  EXPECT_NEAR(levels[0], levels[1], 0.01);
  EXPECT_NEAR(levels[2], levels[3], 0.01);
}

TEST_P(Reported, LevelBehindADikeIsThatOfTheWaterThere) {
  const Result result =
      result_for("short_weir", {"initial.level=x < 500 ? 1 : 0.25", "boundaries={}", "time.end=10",
                                R"(output.gauges={"a": 498, "b": 502, "c": 522})"});
  EXPECT_LT(largest_gap(last_samples(result, "gauges/level"), {1, 2, 0.25}), 1e-12);
}

TEST_P(Reported, LandAboveTheTideStaysDry) {
  const Result result = result_for("wet_above_tide");
  const Vector bed = result.values("bed");
  const Vector highest = result.values("max_level");
  for (std::size_t i = 0; i < bed.size(); ++i) {
    if (std::abs(bed[i] - 1.1) > 0.1) {
      EXPECT_EQ(highest[i] > bed[i], bed[i] < 1.1) << bed[i];
    }
  }
  EXPECT_THAT(result.values("gauges/level"), testing::Each(testing::DoubleNear(1.6, 1e-12)));
  EXPECT_THAT(result.values("gauges/discharge"), testing::Each(0.0));
}

}  // namespace
}  // namespace slackwater::test
