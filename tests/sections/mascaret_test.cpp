#include "tests/sections/samples.hpp"

namespace slackwater::test {
namespace {

using testing::ElementsAre;

const SectionOptions as_mascaret = options_for(SectionFormat::mascaret);
const std::string two_profiles = "PROFIL upper P1 0\n0 2 B\n9 0 B\nPROFIL upper P2 50\n0 1 B\n9 0 B\n";

std::string survey_as_mascaret(const SurveyedReach& reach) {
  std::string text = "# A random reach\n";
  for (const CrossSection& section : reach.sections) {
    const auto banks = section.banks.value_or(std::pair(0, 0));
    text += fmt::format("PROFIL upper P {}\r\n", section.x);
    for (std::size_t i = 0; i < section.points.size(); ++i) {
      text += fmt::format("  {}\t{} {}\r\n", section.points[i].offset, section.points[i].elevation,
                          i >= banks.first && i <= banks.second ? 'B' : 'T');
    }
  }
  return text;
}

TEST(Mascaret, RandomReachesComeBackAndSurviveDamage) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const SurveyedReach reach = random_survey(random, false);
    expect_same_survey(read_survey(survey_as_mascaret(reach), as_mascaret), reach);
    expect_damage_is_safe(survey_as_mascaret(reach), SectionFormat::mascaret, random);
  }
}

TEST(Mascaret, CaseCommentsAndFortranNumbersAreRead) {
  expect_same_survey(
      read_survey("Profil upper P#1 0 # first\n0 2D0 b#top\n\n9 0 b\nprofil upper P2 5E1\n0 1 B\n9 0 B",
                  as_mascaret),
      read_survey(two_profiles, as_mascaret));
}

TEST(Mascaret, MapCoordinatesAreSkippedWithAWarning) {
  const SurveyRead read = read_survey(
      "PROFIL upper P1 0 7 7 8 8 AXE 7.5 7.5\n0 2 B 7 7\n9 0 B 8 8\nPROFIL upper P2 50\n0 1 B\n9 0 B\n",
      as_mascaret);
  expect_same_survey(read, read_survey(two_profiles, as_mascaret));
  EXPECT_THAT(read.warnings, ElementsAre(says_at(1, ".georef")));
}

TEST(Mascaret, ASectionWithoutAChannelHasNoBanks) {
  const SurveyRead read =
      read_survey(two_profiles + "PROFIL upper P3 90\n0 1 T\n5 0 B\n9 1 T\n", as_mascaret);
  EXPECT_FALSE(read.sections[2].banks);
  EXPECT_THAT(read.warnings, ElementsAre(says_at(7, "\"P3\"")));
}

TEST(Mascaret, OneOfSeveralReachesIsChosen) {
  const std::string text = two_profiles + "PROFIL lower A 7\n0 1 B\n9 0 B\nPROFIL lower B 8\n0 1 B\n9 0 B\n";
  EXPECT_THAT(survey_refusal(text, as_mascaret), HasSubstr(R"(Set "reach" to one of "upper", "lower")"));
  SectionOptions options = as_mascaret;
  options.reach = "Lower";
  EXPECT_THAT(chainages_of(read_survey(text, options)), ElementsAre(7, 8));
  options.reach = "uper";
  EXPECT_THAT(survey_refusal(text, options), HasSubstr("Did you mean \"upper\""));
}

TEST(Mascaret, FaultyLinesAreRefused) {
  for (const auto& [line, cause] :
       std::vector<std::pair<std::string, std::string>>{{"12 3", "not a point"},
                                                        {"12 3 X", "not a point"},
                                                        {"12 3 2.5 2 B", "sediment"},
                                                        {"12 3,5 B", "decimal point"},
                                                        {"12 -9999 B", "gap"},
                                                        {"PROFIL upper old mill 90", "no blank in a name"},
                                                        {"PROFIL upper P3 km9", "not a number"},
                                                        {"PROFIL upper P3 90", "no point"},
                                                        {"PROFIL upper P3 50\n0 1 B\n9 0 B", "twice"}})
    EXPECT_THAT(survey_refusal(two_profiles + line, as_mascaret), says_at(7, cause));
  EXPECT_THAT(survey_refusal("0 1 B\n" + two_profiles, as_mascaret), says_at(1, "PROFIL"));
  EXPECT_THAT(survey_refusal("", as_mascaret), HasSubstr("no line starts with PROFIL"));
}

TEST(Mascaret, PublishedRiversGiveThePointsOfTheirTables) {
  for (const std::string river : {"rhone", "oriege"}) {
    const fs::path folder = data_folder() / river;
    if (!fs::exists(folder)) GTEST_SKIP() << "skipped: there is no " << folder;
    const SurveyRead read = read_survey(read_file(folder / "mascaret0.geo"), as_mascaret);
    const SurveyRead table = read_survey(read_file(folder / "sections.csv"));
    ASSERT_EQ(chainages_of(read), chainages_of(table));
    for (std::size_t i = 0; i < read.sections.size(); ++i) {
      for (const auto member : {&SurveyPoint::offset, &SurveyPoint::elevation})
        EXPECT_EQ(point_values(read.sections[i], member), point_values(table.sections[i], member));
      if (river != "rhone") continue;
      EXPECT_EQ(read.sections[i].banks, table.sections[i].banks);
      EXPECT_THAT(read.warnings, ElementsAre(HasSubstr("chainage 1000 has an overhang")));
    }
  }
}

}  // namespace
}  // namespace slackwater::test
