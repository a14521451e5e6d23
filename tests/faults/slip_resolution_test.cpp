// What the grid or the steps cannot see draws one warning, before the run.
#include "tests/faults/slips.hpp"

namespace slackwater::test {
namespace {

TEST(LostCrest, IsNamedWithItsPlaceAndHeight) {
  EXPECT_THAT(all_warnings(slip_case("lost_crest")),
              is_one_warning("bed = ", "crest at x = 500 is lost", "3 m lower", "more cells"));
}

TEST(LostCrest, IsFoundInAFormulaOnDryLandAndInARiver) {
  for (const Settings& slip :
       {Settings{"bed=abs(x - 503) < 0.5 ? 3 : 0"}, Settings{"bed=3*exp(-((x - 497)/2)^2) + 0.1*sin(x/50)"},
        Settings{"bed=max(0, 3 - abs(x - 503)/5)"}, Settings{"bed=max(0, 2.2 - abs(x - 500)/20)"},
        Settings{"bed=x > 801 && x < 804 ? 1 : 0"},
        Settings{"bed=10 - 0.01*x + (abs(x - 703) < 1 ? 0.6 : 0)", R"(initial={"depth": 0})",
                 R"(boundaries.left={"discharge": 1})"}}) {
    EXPECT_THAT(slip_case("lost_crest", slip).warnings(), is_one_warning("crest at x = ", "more cells"))
        << slip.front();
  }
}

TEST(LostCrest, SeveralDikesAreNoRoughness) {
  EXPECT_THAT(
      slip_case("lost_crest", {"domain.cells=20", "bed=max(0, 3 - abs(mod(x, 150) - 100))"}).warnings(),
      is_one_warning("crest at x = ", "more cells"));
}

TEST(LostCrest, IsFoundBesideAnEndThatWaterMayPass) {
  const std::string left = "bed.points=[[0, 0], [2, 0], [4, 3], [6, 0], [1000, 0]]";
  const std::string right = "bed=abs(x - 996) < 1 ? 3 : 0";
  EXPECT_THAT(slip_case("lost_crest", {left}).warnings(),
              is_one_warning("x = 4 is lost", "the end", "3 m lower"));
  EXPECT_THAT(slip_case("lost_crest", {right, "boundaries.right.level=2"}).warnings(),
              is_one_warning("x = 99", "the end"));
  // Against a wall, under a given inflow, outside the domain, and a bank that rises to the end.
  for (const Settings& clean : {Settings{right}, Settings{left, R"(boundaries.left={"discharge": 1})"},
                                Settings{"bed.points=[[-6, 0], [-4, 3], [-2, 0], [1000, 0]]"},
                                Settings{"bed.points=[[0, 1.5], [4, 1.4], [8, 0], [1000, 0]]"}})
    EXPECT_THAT(slip_case("lost_crest", clean).warnings(), is_silent()) << clean.front();
}

TEST(LostCrest, IsSilentWhereTheLossChangesLittle) {
  std::mt19937 random(3);
  Json rough = Json::array();
  for (const double height : random_values(random, 501, -0.3, 0.3)) {
    const double x = 2.0 * static_cast<double>(rough.size());
    rough.push_back({x, 0.004 * x + height});
  }
  for (const Settings& clean :
       {Settings{"domain.cells=1000"}, Settings{"domain.cells=25"}, Settings{"bed=x > 503 ? 3 : 0"},
        // The cells keep enough of it to hold the water back; or it lies deep under water.
        Settings{"bed=max(0, 5 - abs(x - 503)/5)"}, Settings{"initial.level=40", "boundaries=null"},
        Settings{"bed.points=" + rough.dump(), "initial.level=2"}}) {
    EXPECT_THAT(slip_case("lost_crest", clean).warnings(), is_silent()) << clean.front().substr(0, 40);
  }
}

TEST(UnresolvedFormula, IsNamedWithATime) {
  for (const std::string formula :
       {"mod(t, 0.01) < 0.001 ? 0.01 : 0", "sin(t)^2 + cos(t)^2 > 1 ? 0.01 : 0"}) {
    EXPECT_THAT(slip_case("timer_pump", {"sources.0.inflow=" + formula}).warnings(),
                is_one_warning("sources[0].inflow", "not resolved near t = ", "use a table"));
    EXPECT_THAT(slip_case("timer_pump", {"boundaries.left.discharge=" + formula}).warnings(),
                is_one_warning("boundaries.left.discharge", "not resolved"));
  }
}

TEST(UnresolvedFormula, OrdinaryOnesAreSilent) {
  for (const std::string formula :
       {"0.01*sin(2*pi*t/1.5)", "0.01*sqrt(t/3e7)", "mod(t, 10) < 1 ? 0.01 : 0", "0.01*abs(sin(t))",
        "(t/9000)^3*exp(3*(1 - t/9000))", "0.01*tanh((t - 5000)/0.1)", "t > 100 ? 1/t : 0",
        "sin(t/7116) + 0.3*cos(t/6875 + 1) + 0.1*sin(t/13713)", "max(0, sin(t/7116))^1.5"})
    EXPECT_THAT(slip_case("timer_pump", {"sources.0.inflow=" + formula}).warnings(), is_silent()) << formula;
}

}  // namespace
}  // namespace slackwater::test
