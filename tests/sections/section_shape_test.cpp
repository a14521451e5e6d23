// What holds for every format, tried through tables.
#include "tests/sections/samples.hpp"

namespace slackwater::test {
namespace {

using testing::ElementsAre;
using OffsetsAndElevations = std::vector<std::pair<double, double>>;

// The section at chainage 1000 starts on line 2, and a plain one follows it.
std::string table_with_shape(const OffsetsAndElevations& points) {
  std::string text = "chainage,offset,elevation\n";
  for (const auto& [offset, elevation] : points) text += fmt::format("1000,{},{}\n", offset, elevation);
  return text + "2000,0,0\n2000,10,0\n";
}

std::string table_with_chainages(const Vector& chainages) {
  std::string text = "chainage,offset,elevation\n";
  for (const double x : chainages) text += fmt::format("{0},0,{0}\n{0},10,{0}\n", x);
  return text;
}

TEST(SectionShape, TheExtensionTellsTheFormat) {
  for (const char* name : {"a.geo", "A.GEO"}) EXPECT_EQ(section_format_of(name), SectionFormat::mascaret);
  for (const char* name : {"a.g01", "b.c.G99"}) EXPECT_EQ(section_format_of(name), SectionFormat::hec_ras);
  for (const char* name : {"a.csv", "a.g00", "a.g1", "a.g01.hdf", "geo", "a.geo/b", ""})
    EXPECT_EQ(section_format_of(name), SectionFormat::csv) << name;
}

TEST(SectionShape, WallsAndRepeatedPointsAreKept) {
  const SurveyRead read = read_survey(table_with_shape({{0, 3}, {0, 0}, {0, 0}, {10, 0}, {10, 3}}));
  EXPECT_THAT(point_values(read.sections[0], &SurveyPoint::elevation), ElementsAre(3, 0, 0, 0, 3));
  EXPECT_EQ(read.sections[0].line, 2U);
  EXPECT_THAT(read.warnings, ElementsAre());
}

TEST(SectionShape, AnOverhangIsKeptWithAWarning) {
  const SurveyRead read = read_survey(table_with_shape({{2, 2}, {0, 0}, {10, 0}, {8, 2}}));
  EXPECT_DOUBLE_EQ(surveyed_area(read.sections[0], 1), 9);
  EXPECT_DOUBLE_EQ(surveyed_area(read.sections[0], 3), 22);
  EXPECT_THAT(read.warnings, ElementsAre(says_at(3, "the section at chainage 1000 has an overhang")));
}

TEST(SectionShape, FurtherOverhangsAreCounted) {
  std::string text = "chainage,offset,elevation\n";
  for (const int x : {0, 1, 2}) text += fmt::format("{0},2,2\n{0},0,0\n{0},10,0\n", x);
  EXPECT_THAT(read_survey(text).warnings, ElementsAre(AllOf(says_at(3, "chainage 0"), HasSubstr("2 more"))));
}

TEST(SectionShape, ARoofWithASlotIsNoSecondSection) {
  const auto read =
      read_survey(table_with_shape({{0, 5}, {0, 0}, {20, 0}, {20, 3}, {1, 3}, {1, 4}, {25, 5}}));
  EXPECT_EQ(surveyed_width(read.sections[0], 3.5), 1);
}

TEST(SectionShape, ASectionThatClosesIsRefused) {
  for (const OffsetsAndElevations& points : std::vector<OffsetsAndElevations>{
           {{5, 2}, {0, 0}, {10, 0}, {5, 2}},                    // a culvert
           {{0, 4}, {5, 2}, {0, 0}, {10, 0}, {5, 2}, {10, 4}},   // touches at one level
           {{0, 4}, {6, 2}, {0, 0}, {10, 0}, {4, 2}, {10, 4}},   // crosses
           {{0, 4}, {6, 0}, {4, 0}, {10, 4}},                    // a bed upside down
           {{0, 2}, {0, 0}, {9, 0}, {9, 2}, {0, 2}, {1, 3}}}) {  // a flat roof
    EXPECT_THAT(survey_refusal(table_with_shape(points)),
                AllOf(HasSubstr("chainage 1000"), testing::AnyOf(HasSubstr("closes"), HasSubstr("twice"))));
  }
  EXPECT_THAT(survey_refusal(table_with_shape({{0, 4}, {5, 2}, {0, 0}, {10, 0}, {5, 2}, {10, 4}})),
              says_at(4, "no width at the level 2 m"));
}

TEST(SectionShape, ASlotAtTheBottomIsFilled) {
  const SurveyRead read = read_survey(table_with_shape({{0, 3}, {5, 1}, {5, -4}, {5, 1}, {10, 3}}));
  EXPECT_THAT(point_values(read.sections[0], &SurveyPoint::elevation), ElementsAre(3, 1, 1, 1, 3));
  EXPECT_THAT(read.warnings, ElementsAre(says_at(4, "slot")));
}

TEST(SectionShape, RandomShapesAreOpenOrRefused) {
  std::mt19937 random(5);
  int accepted = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    OffsetsAndElevations points(2 + random() % 5);
    for (auto& point : points) point = {random() % 5, random() % 4};
    accepted += survey_refusal(table_with_shape(points)) == "accepted" ? 1 : 0;
  }
  EXPECT_THAT(accepted, AllOf(testing::Gt(500), testing::Lt(1500)));
}

TEST(SectionShape, PointsGivenRightBankFirstCarryTheirZones) {
  const std::string header = "chainage,offset,elevation,manning,bank,ineffective\n";
  const std::string rest = "9,0,0,0.03\n9,5,0\n";
  expect_same_survey(read_survey(header + "0,0,3,0.06,0,2\n0,4,1,0.03,1\n0,6,0,0.04\n0,9,3,,1\n" + rest),
                     read_survey(header + "0,9,3,0.04,1\n0,6,0,0.03\n0,4,1,0.06,1,2\n0,0,3\n" + rest));
}

TEST(SectionShape, ASectionGivenTwiceIsRefused) {
  EXPECT_THAT(survey_refusal(table_with_chainages({0, 5, 9, 5})), says_at(8, "the one on line 4"));
  EXPECT_THAT(survey_refusal(table_with_chainages({0, 5, 5, 9})), says_at(6, "twice"));
  EXPECT_THAT(survey_refusal(table_with_shape({{0, 3}, {5, 0}, {10, 3}, {1, 4}, {6, 1}, {12, 4}})),
              says_at(5, "twice"));
  EXPECT_THAT(survey_refusal(table_with_shape({{10, 3}, {5, 0}, {0, 3}, {10, 3}, {5, 0}, {0, 3}})),
              says_at(5, "twice"));
}

TEST(SectionShape, ChainagesRiseOrFall) {
  expect_same_survey(read_survey(table_with_chainages({9, 5, 0})),
                     read_survey(table_with_chainages({0, 5, 9})));
  EXPECT_THAT(survey_refusal(table_with_chainages({0, 9, 5})), says_at(6, "out of order"));
  EXPECT_THAT(chainages_of(read_survey(table_with_chainages({5, 5.0001}))), ElementsAre(5, 5.0001));
}

TEST(SectionShape, UnitsScaleAllLengthsAndReverseTurnsTheReach) {
  SectionOptions options = options_for(SectionFormat::csv, 0.5);
  options.key_scale = 10;
  options.reverse = true;
  const SurveyRead read = read_survey(
      "chainage,offset,elevation,manning,ineffective\n1,0,8,0.03,6\n1,4,2\n3,0,1,0.03\n3,4,1\n", options);
  EXPECT_THAT(chainages_of(read), ElementsAre(0, 10));
  const CrossSection& section = read.sections[1];
  EXPECT_EQ(section.name, "the section at chainage 1");
  EXPECT_THAT(point_values(section, &SurveyPoint::offset), ElementsAre(0, 2));
  EXPECT_THAT(point_values(section, &SurveyPoint::elevation), ElementsAre(4, 1));
  EXPECT_THAT(point_values(section, &SurveyPoint::manning), ElementsAre(0.03, 0.03));
  EXPECT_EQ(section.points[0].ineffective, 3);
}

TEST(SectionShape, TooLittleIsRefused) {
  EXPECT_THAT(survey_refusal(table_with_chainages({4})), says_at(2, "only one section"));
  EXPECT_THAT(survey_refusal(table_with_shape({{0, 1}})), says_at(2, "only one point"));
  EXPECT_THAT(survey_refusal(table_with_shape({{3, 1}, {3, 0}})), says_at(2, "has no width"));
}

TEST(SectionShape, TooMuchIsRefused) {
  EXPECT_EQ(survey_refusal(table_with_shape({{0, 4000}, {5, 0}})), "accepted");
  EXPECT_THAT(survey_refusal(table_with_shape({{0, 4001}, {5, 0}})), says_at(2, "at most 4000 m"));
  EXPECT_THAT(survey_refusal(table_with_shape({{0, 1}, {1e9, 0}})), says_at(3, "beyond the limit"));
  EXPECT_THAT(survey_refusal(table_with_shape({{0, 3e4}, {1, 3e4}})), says_at(2, "beyond the limit"));
  EXPECT_THAT(survey_refusal(table_with_chainages({0, 1e9})), says_at(4, "key_scale"));
  OffsetsAndElevations points;
  for (std::size_t i = 0; i <= limits::section_points; ++i) points.emplace_back(i, 0);
  EXPECT_THAT(survey_refusal(table_with_shape(points)), says_at(20'002, "20000 points"));
}

}  // namespace
}  // namespace slackwater::test
