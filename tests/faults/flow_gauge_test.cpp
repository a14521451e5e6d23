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
