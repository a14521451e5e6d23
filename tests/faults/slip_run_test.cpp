// Slips that only the run can show draw one warning after it.
#include "tests/faults/slips.hpp"

namespace slackwater::test {
namespace {

TEST(RunSlip, ALevelAboveTheRatingCurve) {
  EXPECT_THAT(all_warnings(slip_case("rating_exceeded")),
              is_one_warning("boundaries.right.rating_curve", "reached 3.7", "which is 2.7",
                             "above the last row, at 1 m", "Add rows"));
  // The flood has passed by the end.
  EXPECT_THAT(
      all_warnings(slip_case("rating_exceeded", {"boundaries.left.discharge=0.3 + 3*exp(-(t/4000 - 3)^2)"})),
      is_one_warning("rating_curve", "above the last row"));
  EXPECT_THAT(
      all_warnings(slip_case("rating_exceeded", {"boundaries.left.discharge=q", "ensemble.q=[1, 5, 6]"})),
      is_one_warning("member 1: ", "above the last row"));
  EXPECT_THAT(all_warnings(slip_case("rating_exceeded", {"boundaries.left.discharge=1.05"})), is_silent());
}

TEST(RunSlip, AnInflowWithTheSignOfAWithdrawal) {
  EXPECT_THAT(all_warnings(slip_case("inflow_sign")),
              is_one_warning("boundaries.right.discharge", "not met", "of the 20000 m2 asked",
                             "inflow at the right is negative"));
  EXPECT_THAT(all_warnings(slip_case("inflow_sign", {"bed=2 - 0.001*x", R"(boundaries={"right": "open"})",
                                                     "boundaries.left.discharge=-t/20000"})),
              is_one_warning("of the 10000 m2 asked", "inflow at the left is positive"));
  EXPECT_THAT(all_warnings(slip_case("timer_pump", {"sources.0.inflow=-1", "time.end=60000"})),
              is_one_warning("sources[0].inflow", "gave 30000 of the 60000 m2 asked"));
}

TEST(RunSlip, AWithdrawalThatIsMetIsClean) {
  EXPECT_THAT(all_warnings(slip_case("inflow_sign", {"boundaries.right.discharge=-1"})), is_silent());
  for (const char* clean : {"boundaries.right.discharge=0.1", "boundaries.left.discharge=sin(2*pi*t/20000)",
                            "sources.0.inflow=-0.1", R"(sources=[{"rain": -1e-4}])"})
    EXPECT_THAT(all_warnings(slip_case("timer_pump", {clean, "time.end=60000"})), is_silent()) << clean;
}

TEST(RunSlip, IsPrintedAndKeptInTheResult) {
  const Folder folder;
  const auto ran = command(folder, {"run", project_file("tests/faults/cases/inflow_sign.json"), "--json"});
  EXPECT_EQ(ran.exit_code, 0);
  EXPECT_THAT(ran.err, HasSubstr("warning: boundaries.right.discharge"));
  const Settings kept = Result::from_file(folder / "inflow_sign.h5").warnings();
  EXPECT_THAT(kept, is_one_warning("boundaries.right.discharge", "not met"));
  EXPECT_EQ(Json::parse(ran.out).at("warnings"), Json(kept));
}

}  // namespace
}  // namespace slackwater::test
