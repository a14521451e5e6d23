#include "tests/sections/samples.hpp"

namespace slackwater::test {
namespace {

using testing::ElementsAre;

const std::string plain_survey_rows = "0,0,2.5\n0,10,0\n1250,0,2\n1250,10,-0.5\n";
const std::string plain_survey_table = "chainage,offset,elevation\n" + plain_survey_rows;

// Two sections of three points, with these cells in a fourth column.
std::string table_with_column(const std::string& name, const Settings& cells) {
  std::string text = fmt::format("chainage,offset,elevation,{}\n", name);
  for (std::size_t i = 0; i < 6; ++i)
    text += fmt::format("{},{},{},{}\n", i / 3, i % 3, 5 + i % 2, cells[i % cells.size()]);
  return text;
}

std::string survey_as_table(const SurveyedReach& reach, bool continental) {
  std::string text = "bank,elevation,chainage,ineffective,offset,manning\n";
  for (const CrossSection& section : reach.sections) {
    const auto banks = section.banks.value_or(std::pair(0, 0));
    for (std::size_t i = 0; i < section.points.size(); ++i) {
      const SurveyPoint& point = section.points[i];
      text += fmt::format("{},{:.2f},{},{},{},{}\n", i == banks.first || i == banks.second ? "1" : "",
                          point.elevation, section.x,
                          std::isfinite(point.ineffective) ? fmt::to_string(point.ineffective) : "",
                          point.offset, point.manning);
    }
  }
  if (continental) {
    std::replace(text.begin(), text.end(), ',', ';');
    std::replace(text.begin(), text.end(), '.', ',');
  }
  return text;
}

TEST(SectionTable, RandomReachesComeBackAndSurviveDamage) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const SurveyedReach reach = random_survey(random, true);
    const std::string text = survey_as_table(reach, trial % 2 == 0);
    expect_same_survey(read_survey(text), reach);
    expect_damage_is_safe(text, SectionFormat::csv, random);
  }
}

TEST(SectionTable, DialectsGiveTheSameReach) {
  for (const std::string& text : Settings{
           "\xEF\xBB\xBFSurvey of 2020\r\nChainage (m);Offset (m);Elevation (m)\r\n0;0;2,5\r\n0;10;0\r\n\r\n"
           "1250;0;2\r\n1250;10;-0,5\r\n",
           "# chainage offset elevation\n0 0 2.5\n0 10 0\n# next\n1250 0 2\n1250 10 -0.5\n",
           "chainage_m,offset_m,elevation_m\n-,-,-\n" + plain_survey_rows,
           "note,chainage,offset,elevation\nwall,0+000,0,2.5\n,0+000,10,0\n-- "
           "next\n,1+250,0,2\n,1+250,10,-0.5\n"}) {
    const SurveyRead read = read_survey(text);
    expect_same_survey(read, read_survey(plain_survey_table));
    EXPECT_THAT(read.warnings, ElementsAre()) << text;
  }
}

TEST(SectionTable, GapsAreRefusedWithTheirLine) {
  for (const char* row :
       {",5,1", "0,,1", "0,5,", "0,5,-9999", "0,5,9999", "-9999,5,1", "0,NaN,1", "0,5,#N/A"}) {
    EXPECT_THAT(survey_refusal(fmt::format("chainage,offset,elevation\n{}\n{}", row, plain_survey_rows)),
                says_at(2, "has a gap"));
    EXPECT_THAT(survey_refusal(plain_survey_table + row), says_at(6, "has a gap"));
  }
  EXPECT_THAT(survey_refusal("# NULL VALUE -88\n" + plain_survey_table + "1250,20,-88"), says_at(7, "gap"));
  EXPECT_THAT(survey_refusal(plain_survey_table + "#REF!,20,1"), says_at(6, "not a number"));
  EXPECT_EQ(read_survey(plain_survey_table + "9999,0,1\n9999,9999,1").sections.back().x, 9999);
}

TEST(SectionTable, StrayRowsAreNotDroppedInSilence) {
  EXPECT_THAT(read_survey(plain_survey_table + "Surveyed by boat").warnings, ElementsAre(says_at(6, "boat")));
  EXPECT_THAT(survey_refusal(plain_survey_table + plain_survey_table), says_at(6, "second header"));
  EXPECT_THAT(survey_refusal(plain_survey_table + "1250,20,1,5"), says_at(6, "4 cells"));
  EXPECT_THAT(survey_refusal(plain_survey_table + "1+300,0,1\n14+00,0,1"), says_at(7, "after the plus"));
}

TEST(SectionTable, TheHeaderMustNameEachColumnOnce) {
  EXPECT_THAT(survey_refusal("chainage,y,elevation\n" + plain_survey_rows), says_at(1, "named \"offset\""));
  EXPECT_THAT(survey_refusal(plain_survey_rows), says_at(1, "No header"));
  EXPECT_THAT(survey_refusal(table_with_column("Elevation (ft)", {"1"})), says_at(1, "2 columns"));
}

TEST(SectionTable, DeclaredUnitsMustAgreeWithTheCase) {
  const std::string feet = "chainage (ft),offset (ft),elevation_ft\n" + plain_survey_rows;
  EXPECT_THAT(survey_refusal(feet), says_at(1, R"(Set "units" to "ft")"));
  EXPECT_THAT(survey_refusal("# All lengths in feet\n" + plain_survey_table), says_at(1, "\"units\""));
  EXPECT_THAT(read_survey(feet, options_for(SectionFormat::csv, 0.3048)).warnings, ElementsAre());
  EXPECT_THAT(read_survey("chainage,offset,elevation (m)\n" + plain_survey_rows,
                          options_for(SectionFormat::csv, 0.3048))
                  .warnings,
              ElementsAre(says_at(1, R"(Set "units" to "m")")));

  const std::string km = "chainage [km],offset,elevation\n" + plain_survey_rows;
  EXPECT_THAT(survey_refusal(km), says_at(1, "Set \"key_scale\" to 1000."));
  SectionOptions options;
  options.key_scale = 1000;
  EXPECT_THAT(read_survey(km, options).warnings, ElementsAre());
}

TEST(SectionTable, BanksComeInPairs) {
  EXPECT_EQ(read_survey(table_with_column("bank", {"L", "", "R"})).sections[1].banks,
            (std::pair<std::size_t, std::size_t>(0, 2)));
  EXPECT_FALSE(read_survey(table_with_column("bank", {"0"})).sections[0].banks);
  EXPECT_THAT(survey_refusal(table_with_column("bank", {"0", "1", "0"})), says_at(3, "one point marked"));
  EXPECT_THAT(survey_refusal(table_with_column("bank", {"1"})), says_at(4, "3 points marked"));
  EXPECT_THAT(survey_refusal(table_with_column("bank", {"1", "0", "2"})), says_at(4, "no mark of a bank"));
}

TEST(SectionTable, OnlyTheLastPointMayLackRoughness) {
  EXPECT_THAT(point_values(read_survey(table_with_column("manning", {"0.05", "0.03", ""})).sections[0],
                           &SurveyPoint::manning),
              ElementsAre(0.05, 0.03, 0.03));
  EXPECT_THAT(survey_refusal(table_with_column("manning", {"0.05", "", "0.03"})), says_at(3, "gap"));
  EXPECT_THAT(survey_refusal(table_with_column("manning", {"0.05", "0", "0.03"})), says_at(3, "n is 0"));
  EXPECT_THAT(read_survey(table_with_column("manning", {"30"})).warnings,
              ElementsAre(says_at(2, "Strickler")));
}

TEST(SectionTable, IneffectiveFlagsDrawAWarning) {
  EXPECT_THAT(read_survey(table_with_column("ineffective", {"1", "0", "0"})).warnings,
              ElementsAre(says_at(2, "read as levels")));
  EXPECT_THAT(read_survey(table_with_column("ineffective", {"9999", "-9999", ""})).warnings, ElementsAre());
}

TEST(SectionTable, MisspeltColumnsDrawAWarning) {
  for (const char* name : {"n", "mannings", "Manning's n", "Strickler", "banks", "ineff", "inefective"})
    EXPECT_THAT(read_survey(table_with_column(name, {"1"})).warnings, ElementsAre(says_at(1, name)));
  for (const char* name : {"easting", "northing", "name", "id", "note"})
    EXPECT_THAT(read_survey(table_with_column(name, {"1"})).warnings, ElementsAre()) << name;
}

TEST(SectionTable, OtherFormatsAndTheirOptionsAreRefused) {
  EXPECT_THAT(survey_refusal("PROFIL a b 0\n0 1 B\n"), says_at(1, "\"mascaret\""));
  EXPECT_THAT(survey_refusal("Geom Title=a\n"), says_at(1, "\"hec-ras\""));
  SectionOptions options;
  options.reach = "upper";
  EXPECT_THAT(survey_refusal(plain_survey_table, options), HasSubstr("Remove \"reach\""));
}

}  // namespace
}  // namespace slackwater::test
