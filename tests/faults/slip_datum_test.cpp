// Levels that do not fit the bed or each other draw one warning, before the run.
#include "tests/faults/slips.hpp"

namespace slackwater::test {
namespace {

TEST(DatumSlip, ARatingCurveByGaugeHeight) {
  EXPECT_THAT(all_warnings(slip_case("rating_datum")),
              is_one_warning("boundaries.right.rating_curve", "0 to 3 m", "at 100 m",
                             "whole curve lies below the bed", "key_offset"));
  EXPECT_THAT(all_warnings(slip_case("rating_datum", {"bed=3.5 - 0.001*x"})),
              is_one_warning("with no depth of water", "key_offset"));
  EXPECT_THAT(slip_case("rating_datum", {"bed=-98 - 0.001*x"}).warnings(),
              is_one_warning("at -100 m", "nothing flows out"));
  EXPECT_THAT(slip_case("rating_datum", {"bed=100 + 0.001*x", R"(boundaries={"right": {"discharge": -1}})",
                                         R"(boundaries.left.rating_curve={"points": [[0, 0], [3, -2]]})"})
                  .warnings(),
              is_one_warning("boundaries.left.rating_curve", "below the bed"));
}

TEST(DatumSlip, ARatingCurveAtTheBedOrOnAWeirIsClean) {
  for (const char* bed : {"bed=2 - 0.001*x", "bed=-0.001*x", "bed=40 - 0.02*x"})
    EXPECT_THAT(all_warnings(slip_case("rating_datum", {bed})), is_silent()) << bed;
}

TEST(DatumSlip, ATideThatStartsAwayFromTheInitialLevel) {
  EXPECT_THAT(all_warnings(slip_case("start_shock")),
              is_one_warning("boundaries.left.level", "level of 1.5 m", "there is 0 m", "bore", "ramp"));
  for (const Settings& slip :
       {Settings{"initial.level=3"}, Settings{"bed=-80"}, Settings{"boundaries.left.level=1.5"},
        Settings{"boundaries.left.level=-1.5"}, Settings{"boundaries.right.level=1.5"},
        Settings{"boundaries.right.discharge=-1"},
        Settings{"boundaries={}", "boundaries.right.depth=5 + cos(t/7000)"},
        Settings{"boundaries.left.level=1.5*sin(2*pi*t/44712)", "time.start=11178"},
        Settings{R"(boundaries.left.level={"points": [[0, 1], [50000, 0]]})"}}) {
    EXPECT_THAT(slip_case("start_shock", slip).warnings(),
                is_one_warning("starts at a level of", "initial level"))
        << slip.front();
  }
}

TEST(DatumSlip, ALargeTideExcusesNoLargeJump) {
  EXPECT_THAT(slip_case("start_shock", {"boundaries.left.level=4*sin(2*pi*t/44712 + 0.38)"}).warnings(),
              is_one_warning("level of 1.48", "bore"));
  EXPECT_THAT(slip_case("start_shock", {"boundaries.left.level=4*sin(2*pi*t/44712 + 0.1)"}).warnings(),
              is_silent());
}

TEST(DatumSlip, AnOrdinaryStartIsClean) {
  for (const Settings& clean :
       {Settings{"initial.level=1.5"}, Settings{"initial.level=1.4"},
        Settings{"boundaries.left.level=1.5*cos(2*pi*t/44712) * min(1, t/9000)"},
        // A free overfall, a flood over dry land, and a river whose depth is a guess.
        Settings{"boundaries.left.level=-6"}, Settings{"initial.level=-9"},
        Settings{"boundaries.left.level=0.6", "boundaries.right.discharge=-1"},
        // Half a cell of slope is 2 m.
        Settings{"bed=0.01*x", R"(initial={"depth": 1})", "boundaries.left.level=1"}}) {
    EXPECT_THAT(slip_case("start_shock", clean).warnings(), is_silent()) << clean.front();
  }
}

TEST(DatumSlip, ALevelOnAnotherDatumOrInCentimetres) {
  EXPECT_THAT(estuary_with({"boundaries.left.level=105"}).warnings(),
              is_one_warning("boundaries.left.level = 105", "105 m above the initial level", "datum"));
  EXPECT_THAT(estuary_with({"parameters.amplitude=75"}).warnings(), is_one_warning("above the", "in metres"));
  EXPECT_THAT(estuary_with({R"(boundaries.left={"depth": 125})"}).warnings(),
              is_one_warning("boundaries.left.depth", "give a level"));
  EXPECT_THAT(estuary_with({"bed=100", "initial.level=105"}).warnings(),
              is_one_warning("boundaries.left.level", "at 100 m", "free overfall", "datum"));
}

TEST(DatumSlip, AReservoirThatFillsIsClean) {
  const std::string spillway = R"(boundaries.right.rating_curve={"points": [[125, 0], [127, 5]]})";
  EXPECT_THAT(slip_case("rating_datum", {spillway, "time.end=1e5"}).warnings(), is_silent());
  EXPECT_THAT(slip_case("rating_datum", {spillway}).warnings(), is_one_warning("nothing flows out"));
  EXPECT_THAT(slip_case("rating_datum", {"bed=-98 - 0.001*x", "time.end=1e6"}).warnings(),
              is_one_warning("nothing flows out"));
  EXPECT_THAT(slip_case("start_shock", {"bed=0.01*x - 30", "boundaries.left.level=60*t/1e7", "time.end=1e7"})
                  .warnings(),
              is_silent());
}

TEST(DatumSlip, ATableThatHasItsOwnWarningDrawsNoSecond) {
  for (const char* name : {"feet", "nines", "clock_only", "two_series"})
    EXPECT_THAT(slip_case(name).warnings(), testing::SizeIs(1)) << name;
}

TEST(DatumSlip, ABedOfSoundings) {
  EXPECT_THAT(all_warnings(slip_case("soundings")),
              is_one_warning("bed = ", "soundings.csv", "stays dry", R"("scale": -1)"));
  EXPECT_THAT(all_warnings(slip_case("soundings", {"bed.scale=-1"})), is_silent());
  // The shore becomes a pond, which the tide never reaches.
  EXPECT_THAT(slip_case("soundings", {R"(bed={"points": [[0, 12], [5000, -2]]})"}).warnings(),
              is_one_warning("free overfall", "given as depths"));
}

TEST(DatumSlip, ADomainThatIsNeverWet) {
  EXPECT_THAT(estuary_with({"bed=20"}).warnings(), is_one_warning("bed = 20", "stays dry", "datum"));
  EXPECT_THAT(all_warnings(slip_case("inflow_sign", {"initial.depth=0"})),
              is_one_warning("stays dry", "negative at the right"));
  for (const char* water : {R"(sources=[{"rain": "mod(t, 7001) > 7000.99 ? 1e-5 : 0"}])",
                            "boundaries.right.discharge=-1", "boundaries.left.level=13*sin(t/7000)"})
    EXPECT_THAT(slip_case("soundings", {"boundaries=null", water}).warnings(), is_silent()) << water;
}

}  // namespace
}  // namespace slackwater::test
