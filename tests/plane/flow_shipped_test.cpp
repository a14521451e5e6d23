// The shipped cases of the plane do what docs/cases.md says.
#include "tests/plane/support.hpp"

namespace slackwater::test::flow {
namespace {

Summary clean_run_of(const std::string& name) {
  const Case setup = load(shipped(name));
  Summary summary = run(setup);
  EXPECT_THAT(setup.warnings(), testing::IsEmpty());
  EXPECT_THAT(summary.warnings, testing::IsEmpty());
  EXPECT_LT(summary.volume_error, 1e-12);
  for (const GaugePeak& peak : summary.peaks) EXPECT_FALSE(peak.dry) << peak.gauge;
  return summary;
}

TEST(SlowShipped, TheLagoonFollowsTheTideInLargeSteps) {
  const Summary summary = clean_run_of("lagoon");
  EXPECT_NEAR(summary.peaks.at(1).level, 0.81, 0.01);
  EXPECT_NEAR(summary.max_speed, 0.4, 0.1);
  EXPECT_LT(summary.steps + summary.rejected_steps, 1000);
}

TEST(SlowShipped, TheGaleTiltsTheLakeInLargeSteps) {
  const Summary summary = clean_run_of("windy_lake");
  EXPECT_NEAR(summary.peaks.at(1).level, 0.16, 0.01);
  EXPECT_LT(summary.steps + summary.rejected_steps, 300);
}

TEST(SlowShipped, TheFloodPassesThroughTheTown) {
  EXPECT_NEAR(clean_run_of("city_dam_break").peaks.at(0).level, 2.1, 0.1);
}

TEST(SlowShipped, TheCatchmentShedsMostOfItsRain) {
  const Result result = Result::from_image(clean_run_of("catchment").image);
  const double rain = 0.08 * 0.5 * 2 / M_PI * 1200 * 800;
  EXPECT_NEAR(result.values("balance/rain").back(), rain, 1e-6 * rain);
  EXPECT_NEAR(result.values("balance/east").back(), -0.7 * rain, 0.02 * rain);
}

}  // namespace
}  // namespace slackwater::test::flow
