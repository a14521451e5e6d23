// Values in another unit, and parameters that change nothing, draw one warning before the run.
#include "tests/faults/slips.hpp"

namespace slackwater::test {
namespace {

Settings friction_warnings(const std::string& law, const std::string& value) {
  return estuary_with({"friction={}", "friction." + law + "=" + value}).warnings();
}

TEST(UnitSlip, TheCoefficientOfAnotherLaw) {
  EXPECT_THAT(all_warnings(slip_case("strickler_as_manning")),
              is_one_warning("friction.manning = 33", "far outside", R"(suits "strickler")"));
  EXPECT_THAT(friction_warnings("manning", "30"), is_one_warning("30 is", "strickler"));
  EXPECT_THAT(friction_warnings("manning", "x > 59000 ? 28 : n"), is_one_warning("28 is", "strickler"));
  EXPECT_THAT(friction_warnings("manning", "3e-5"), is_one_warning("3e-05 is", "SI units"));
  EXPECT_THAT(friction_warnings("strickler", "0.03"), is_one_warning("0.03 is", R"(suits "manning")"));
  EXPECT_THAT(friction_warnings("chezy", "0.03"), is_one_warning("friction.chezy", R"(suits "manning")"));
  EXPECT_THAT(friction_warnings("darcy_weisbach", "50"), is_one_warning("50 is", R"(suits "chezy")"));
}

TEST(UnitSlip, RoughAndSmoothChannelsAreClean) {
  const std::map<std::string, Settings> usual{{"manning", {"0", "0.008", "0.8", "n*x/60000"}},
                                              {"strickler", {"2", "120"}},
                                              {"chezy", {"5", "150"}},
                                              {"darcy_weisbach", {"0", "0.005", "3"}}};
  for (const auto& [law, values] : usual) {
    for (const std::string& value : values)
      EXPECT_THAT(friction_warnings(law, value), is_silent()) << law << value;
  }
}

TEST(UnitSlip, RainInMillimetresAnHour) {
  const auto warnings = [](const std::string& source) {
    return estuary_with({R"(sources=[{"rain": 1e-6}, )" + source + "]"}).warnings();
  };
  EXPECT_THAT(warnings(R"({"rain": 50})"), is_one_warning("sources[1].rain = 50", "m/s", "mm/h", "3.6e6"));
  for (const char* slip : {R"({"rain": -0.2})", R"({"rain": "t > 600 && t < 660 ? 0.05 : 0"})",
                           R"({"rain": {"points": [[0, 0], [500, 4], [90000, 0]]}})"})
    EXPECT_THAT(warnings(slip), is_one_warning("sources[1].rain", "mm/h")) << slip;
  for (const char* clean : {R"({"rain": "300/3.6e6"})", R"({"rain": 0.001})", R"({"inflow": 50})"})
    EXPECT_THAT(warnings(clean), is_silent()) << clean;
}

TEST(UnitSlip, ADischargeOfTheWholeWidth) {
  EXPECT_THAT(slip_case("inflow_sign", {"boundaries.right.discharge=-850"}).warnings(),
              is_one_warning("boundaries.right.discharge = -850", "divide it by the width"));
  EXPECT_THAT(slip_case("inflow_sign", {"boundaries.right.discharge=-40"}).warnings(), is_silent());
  EXPECT_THAT(slip_case("inflow_sign", {"boundaries.right.discharge=-200", "initial.depth=90"}).warnings(),
              is_silent());
}

TEST(UnitSlip, ASlopeInPercentOrAsOneInSoMany) {
  for (const std::string slope : {"0.1", "1", "1000"}) {
    EXPECT_THAT(slip_case("inflow_sign", {"boundaries.left.normal_depth=" + slope}).warnings(),
                is_one_warning("boundaries.left.normal_depth = " + slope, "as a ratio"));
  }
  EXPECT_THAT(slip_case("inflow_sign", {"boundaries.left.normal_depth=0.01"}).warnings(), is_silent());
  EXPECT_THAT(slip_case("inflow_sign", {"bed=1e-5*x", "boundaries.left.normal_depth=0.001"}).warnings(),
              is_silent());
  EXPECT_THAT(slip_case("inflow_sign", {"bed=0"}).warnings(), is_silent());
}

TEST(UnitSlip, AnEnsembleWarnsOnceAndNamesTheMember) {
  EXPECT_THAT(estuary_with({"ensemble.n=[0.02, 30, 40]"}).warnings(),
              is_one_warning("member 1: friction.manning", "30 is"));
  Vector many(500, 0.03);
  many[321] = 33;
  EXPECT_THAT(estuary_with({"domain.cells=10", "ensemble.n=" + Json(many).dump()}).warnings(),
              is_one_warning("member 321: ", "33 is"));
}

TEST(UnusedParameter, IsNamedWithTheNearestInUse) {
  EXPECT_THAT(estuary_with({"parameters.amplitud=2"}).warnings(),
              is_one_warning("parameters.amplitud = 2", "changes nothing", R"(Did you mean "amplitude")"));
  EXPECT_THAT(slip_case("timer_pump", {"parameters.rate=2"}).warnings(), is_one_warning("rate", "remove it"));
  EXPECT_THAT(load(shipped("estuary", {"friction.manning=0.03"})).warnings(),
              is_one_warning("parameters.n", "no formula uses"));
  EXPECT_THAT(estuary_with({"parameters.k=1", "ensemble.k=[1, 2]"}).warnings(),
              is_one_warning("ensemble", "no formula uses"));
}

TEST(UnusedParameter, IsNotTakenForAnUnlikeName) {
  EXPECT_THAT(estuary_with({"parameters.Z=2"}).warnings(),
              testing::ElementsAre(testing::EndsWith("changes nothing. Use it, or remove it.")));
}

TEST(UnusedParameter, IsSparedIfAnOverrideReplacedItsFormulaAndLeftItAlone) {
  EXPECT_THAT(estuary_with({"friction.manning=0.03"}).warnings(), is_silent());
  EXPECT_THAT(estuary_with({"friction.manning=0.03", "parameters.n=0.04"}).warnings(),
              is_one_warning("parameters.n = 0.04", "changes nothing"));
}

TEST(CleanCase, NoShippedCaseDrawsAWarning) {
  for (const auto& entry : fs::directory_iterator(project_file("cases"))) {
    if (entry.path().extension() != ".json") continue;
    for (const Settings& settings : {Settings{}, Settings{"scheme=imex2", "time.cfl=null"}})
      EXPECT_THAT(Case::from_file(entry.path(), settings).warnings(), is_silent()) << entry.path();
    // The plane's tests run its cases.
    if (shipped(entry.path().stem())["domain"].contains("y")) continue;
    EXPECT_THAT(run(Case::from_file(entry.path(), {"domain.cells=50"})).warnings, is_silent())
        << entry.path();
  }
}

TEST(CleanCase, NorDoesCorrectInputThatIsHardToSolve) {
  for (const char* name :
       {"false_jump", "short_weir", "small_seiche", "small_tide", "timer_pump", "two_steady_states",
        "rating_first_row", "steady_discharge", "end_gauge", "wet_above_tide"})
    EXPECT_THAT(all_warnings(slip_case(name)), is_silent()) << name;
}

}  // namespace
}  // namespace slackwater::test
