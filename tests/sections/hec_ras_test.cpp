#include "tests/sections/samples.hpp"

namespace slackwater::test {
namespace {

using testing::ElementsAre;

const SectionOptions as_hec_ras = options_for(SectionFormat::hec_ras, 1);
constexpr double never_ineffective = -HUGE_VAL;

// NaN leaves its columns blank.
std::string ras_block(const std::string& key, const Vector& numbers, const std::string& flags = "") {
  const std::size_t group = key == "#Sta/Elev" ? 2 : 3;
  std::string text = fmt::format("{}= {} {}", key, numbers.size() / group, flags);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (i % (group == 2 ? 10 : 9) == 0) text += '\n';
    text += std::isnan(numbers[i]) ? std::string(8, ' ') : fmt::format("{:8}", numbers[i]);
  }
  return text + '\n';
}

std::string ras_heading(int type, const std::string& station, const std::string& lengths) {
  return fmt::format("Type RM Length L Ch R = {} ,{:8},{}\n", type, station, lengths);
}

// Six lines: a V that is 40 wide and 4 deep.
std::string ras_valley(const std::string& station, const std::string& lengths = "90,100,110") {
  return ras_heading(1, station, lengths) + ras_block("#Sta/Elev", {0, 4, 20, 0, 40, 4}) +
         ras_block("#Mann", {0, 0.03, 0}, ",-1,0") + "Bank Sta=0,40\n";
}

// `lines` start on line 8, in the first of two sections.
std::string ras_file_with(const std::string& lines, const std::string& reach = "Avon    ,Upper   ") {
  return "River Reach=" + reach + "\n" + ras_valley("2") + lines + "\n" + ras_valley("1.5*", ",,");
}

std::string ras_file_where(const std::string& old_text, const std::string& new_text) {
  std::string text = ras_file_with("");
  return text.replace(text.find(old_text), old_text.size(), new_text);
}

CrossSection ras_section_with(const std::string& lines) {
  return read_survey(ras_file_with(lines), as_hec_ras).sections[0];
}

std::string survey_as_hec_ras(const SurveyedReach& reach) {
  std::string text = "Geom Title=Random\nRiver Reach=Avon,Upper\n";
  for (std::size_t i = 0; i < reach.sections.size(); ++i) {
    const CrossSection& section = reach.sections[i];
    const std::vector<SurveyPoint>& points = section.points;
    Vector ground;
    Vector zones;
    Vector blocks;
    for (std::size_t j = 0; j < points.size(); ++j) {
      ground.insert(ground.end(), {points[j].offset, points[j].elevation});
      if (j + 1 == points.size()) break;
      zones.insert(zones.end(), {points[j].offset, points[j].manning, 0});
      if (std::isfinite(points[j].ineffective))
        blocks.insert(blocks.end(), {points[j].offset, points[j + 1].offset, points[j].ineffective});
    }
    const double length = reach.sections[std::min(i + 1, reach.sections.size() - 1)].x - section.x;
    const auto banks = section.banks.value_or(std::pair(0, 0));
    text += ras_heading(1, std::to_string(9 - i), fmt::format("1,{},2", length)) +
            ras_block("#Sta/Elev", ground) + ras_block("#Mann", zones, ",-1,0") +
            ras_block("#XS Ineff", blocks, ",-1") +
            fmt::format("Bank Sta={},{}\n\n", points[banks.first].offset, points[banks.second].offset);
  }
  return text;
}

TEST(HecRas, RandomReachesComeBackAndSurviveDamage) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 60; ++trial) {
    const SurveyedReach reach = random_survey(random, true);
    expect_same_survey(read_survey(survey_as_hec_ras(reach), as_hec_ras), reach);
    expect_damage_is_safe(survey_as_hec_ras(reach), SectionFormat::hec_ras, random);
  }
}

TEST(HecRas, UnitsMustBeGiven) {
  EXPECT_THAT(survey_refusal(ras_file_with(""), options_for(SectionFormat::hec_ras)), HasSubstr("\"units\""));
  EXPECT_DOUBLE_EQ(read_survey(ras_file_with(""), options_for(SectionFormat::hec_ras, 0.3048)).sections[1].x,
                   30.48);
}

TEST(HecRas, NumbersMayTouchAndDescriptionsAreSkipped) {
  expect_same_survey(
      read_survey(ras_file_where("       0       4      20", "0.0000004.00000020.00000"), as_hec_ras),
      read_survey(ras_file_with("BEGIN DESCRIPTION:\nBank Sta=1,2\nRiver Reach=a,b\nEND DESCRIPTION:"),
                  as_hec_ras));
}

TEST(HecRas, BanksAndZonesGetTheirOwnPoints) {
  const std::string text =
      ras_file_where(ras_block("#Mann", {0, 0.03, 0}, ",-1,0") + "Bank Sta=0,40",
                     ras_block("#Mann", {0, 0.06, 0, 5, 0.03, 0}, ",-1,0") + "Bank Sta=10,30");
  const CrossSection section = read_survey(text, as_hec_ras).sections[0];
  EXPECT_THAT(point_values(section, &SurveyPoint::offset), ElementsAre(0, 5, 10, 20, 30, 40));
  EXPECT_THAT(point_values(section, &SurveyPoint::elevation), ElementsAre(4, 3, 2, 0, 2, 4));
  EXPECT_THAT(point_values(section, &SurveyPoint::manning), ElementsAre(0.06, 0.03, 0.03, 0.03, 0.03, 0.03));
  EXPECT_EQ(section.banks, (std::pair<std::size_t, std::size_t>(2, 4)));
}

TEST(HecRas, WallsAtTheBanksBelongToTheChannel) {
  const std::string text = "River Reach=a,b\n" + ras_heading(1, "2", "1,1,1") +
                           ras_block("#Sta/Elev", {0, 3, 5, 3, 5, 0, 9, 0, 9, 3, 12, 3}) +
                           ras_block("#Mann", {0, 0.06, 0, 5, 0.03, 0, 9, 0.05, 0}) + "Bank Sta=5,9\n" +
                           ras_valley("1");
  const CrossSection section = read_survey(text, as_hec_ras).sections[0];
  EXPECT_THAT(point_values(section, &SurveyPoint::manning), ElementsAre(0.06, 0.03, 0.03, 0.03, 0.05, 0.05));
  EXPECT_EQ(section.banks, (std::pair<std::size_t, std::size_t>(1, 4)));
}

TEST(HecRas, ObstructionsRaiseTheGround) {
  const CrossSection sides = ras_section_with(ras_block("#Block Obstruct", {0, 15, 3, 30, 0, 9}, ",0"));
  EXPECT_THAT(point_values(sides, &SurveyPoint::offset), ElementsAre(0, 5, 15, 15, 20, 30, 30, 40));
  EXPECT_THAT(point_values(sides, &SurveyPoint::elevation), ElementsAre(4, 3, 3, 1, 0, 2, 9, 9));
  const CrossSection blocks = ras_section_with(ras_block("#Block Obstruct", {10, 25, 2, 20, 30, 3}, ",-1"));
  EXPECT_DOUBLE_EQ(surveyed_area(blocks, 4), 80 - 10 - 20);
}

TEST(HecRas, IneffectiveSidesRunToTheEnds) {
  for (const double blank : {0.0, std::nan("")}) {
    const CrossSection section =
        ras_section_with(ras_block("#XS Ineff", {blank, blank, blank, 30, 0, 3}, ",0"));
    EXPECT_THAT(point_values(section, &SurveyPoint::offset), ElementsAre(0, 20, 30, 40));
    EXPECT_THAT(point_values(section, &SurveyPoint::ineffective),
                ElementsAre(never_ineffective, never_ineffective, 3, 3));
  }
}

TEST(HecRas, LandBehindALeveeIsIneffective) {
  const SurveyRead read = read_survey(ras_file_with("Levee=-1,10,5,-1,35,6,,"), as_hec_ras);
  EXPECT_THAT(point_values(read.sections[0], &SurveyPoint::offset), ElementsAre(0, 10, 20, 35, 40));
  EXPECT_THAT(point_values(read.sections[0], &SurveyPoint::ineffective),
              ElementsAre(5, never_ineffective, never_ineffective, 6, 6));
  EXPECT_THAT(read.warnings, ElementsAre(says_at(8, "stores water")));
}

TEST(HecRas, StructuresAreListedOrIgnored) {
  const std::string text =
      ras_file_with(ras_heading(3, "1.8", ",,") + "Deck Dist Width WeirC\n" +
                    ras_block("BR U #Sta/Elev", {1, 2, 3}) + ras_heading(6, "1.7", "5,5,5")) +
      "Storage Area=Polder  ,1,2\n";
  const auto lists =
      AllOf(says_at(8, "bridge at station \"1.8\""), HasSubstr("lateral structure"), HasSubstr("Polder"));
  EXPECT_THAT(survey_refusal(text, as_hec_ras), AllOf(lists, HasSubstr("\"ignore\"")));
  SectionOptions options = as_hec_ras;
  options.ignore_structures = true;
  const SurveyRead read = read_survey(text, options);
  expect_same_survey(read, read_survey(ras_file_with(""), options));
  EXPECT_THAT(read.warnings, ElementsAre(lists));
}

TEST(HecRas, OneOfSeveralReachesIsChosen) {
  const std::string text = "Junct Name=Fork\nUp River,Reach=Avon ,Upper\n" + ras_file_with("") +
                           ras_file_with(ras_heading(2, "1.8", ",,"), "Avon,Lower") +
                           ras_file_with("", "Wye,Lower");
  EXPECT_THAT(survey_refusal(text, as_hec_ras),
              HasSubstr(R"(Set "reach" to one of "Avon,Upper", "Avon,Lower", "Wye,Lower")"));
  SectionOptions options = as_hec_ras;
  for (const char* name : {"Avon,Upper", "avon , upper", "Upper"}) {
    options.reach = name;
    EXPECT_THAT(read_survey(text, options).warnings, ElementsAre(says_at(1, "junction \"Fork\"")));
  }
  options.reach = "Wye";
  EXPECT_THAT(read_survey(text, options).warnings, ElementsAre());
  options.reach = "Lower";
  EXPECT_THAT(survey_refusal(text, options), HasSubstr("fits 2 reaches"));
}

using RasLinesAndWords = std::vector<std::pair<std::string, std::string>>;

TEST(HecRas, WhatCannotBeModelledIsRefusedByName) {
  for (const auto& [lines, name] : RasLinesAndWords{{"#XS Lid= 2", "a lid"},
                                                    {"Ice Thickness=0,0.5,0", "ice"},
                                                    {"Vertical n Elevations= 2", "vertical variation of n"}})
    EXPECT_THAT(survey_refusal(ras_file_with(lines), as_hec_ras), says_at(8, name));
  EXPECT_THAT(survey_refusal(ras_file_where(",-1,0", ",0,-1"), as_hec_ras), says_at(5, "k values"));
}

TEST(HecRas, MilderFeaturesDrawAWarningByName) {
  for (const auto& [lines, name] :
       RasLinesAndWords{{"Permanent Ineff=\n       F       T", "permanent"},
                        {"Skew Angle= 20", "skew"},
                        {"XS Rating Curve= 1 ,0\n      10       2", "rating curve"},
                        {"Pilot Channel=1,2", "pilot channel"},
                        {"Sediment Elevation=1", "sediment"},
                        {"Levee=-1,10,,0,,", "no crest"},
                        {"CM River Reach=Avon,Upper", "channel modification"},
                        {"New Feature=3", "New Feature"}}) {
    EXPECT_THAT(read_survey(ras_file_with(lines), as_hec_ras).warnings, testing::Contains(says_at(8, name)));
  }
  EXPECT_DOUBLE_EQ(surveyed_area(ras_section_with("Sediment Elevation=1"), 4), 75);
  const std::string idle =
      "Permanent Ineff=\n       F\nXS Rating Curve= 0 ,0\nIce Thickness=,,\nSkew Angle= "
      "0\nLevee=0,,,0,,\nExp/Cntr=0.3,0.1";
  EXPECT_THAT(read_survey(ras_file_with(idle), as_hec_ras).warnings, ElementsAre());
}

TEST(HecRas, DamageIsRefusedWithItsLine) {
  const auto expect_refused = [](const std::string& old_text, const std::string& new_text, std::size_t line,
                                 const std::string& cause) {
    EXPECT_THAT(survey_refusal(ras_file_where(old_text, new_text), as_hec_ras), says_at(line, cause));
  };
  expect_refused("Elev= 3", "Elev= 2", 4, "more numbers");
  expect_refused("Elev= 3", "Elev= 4", 4, "point 4");
  expect_refused("Elev= 3", "Elev= 6", 4, "fewer numbers");
  expect_refused("Elev= 3", "Elev= 1e9", 3, "up to 20000");
  expect_refused("       0       4      20", "0 4 20", 4, "8 columns");
  expect_refused("      20", "      50", 4, "goes back");
  expect_refused("    0.03", "       0", 5, "no positive n");
  expect_refused(ras_block("#Mann", {0, 0.03, 0}, ",-1,0"), "", 2, "no Manning's n");
  expect_refused("Sta=0,40", "Sta=0,50", 7, "within");
  expect_refused("Sta=0,40", "Sta=40,0", 7, "lesser first");
  expect_refused("90,100,110", "90,0,110", 2, "channel length");
  expect_refused("1.5*", "2", 9, "twice");
  expect_refused(ras_heading(1, "1.5*", ",,"), "", 9, "twice");
  expect_refused("Bank", "BEGIN DESCRIPTION:\nBank", 7, "no end");
  expect_refused("River Reach", "Reach", 2, "\"River Reach\"");
}

TEST(HecRas, TheWhiteRiverGivesTheGeometryOfItsTable) {
  const fs::path folder = data_folder() / "white_river";
  if (!fs::exists(folder)) GTEST_SKIP() << "skipped: there is no " << folder;
  const SurveyRead read =
      read_survey(read_file(folder / "14320639.g01"), options_for(SectionFormat::hec_ras, 0.3048));
  const SurveyRead table = read_survey(read_file(folder / "sections.csv"));
  EXPECT_THAT(read.warnings, ElementsAre());
  ASSERT_THAT(chainages_of(read), testing::Pointwise(testing::DoubleNear(1e-3), chainages_of(table)));
  // Where n or the ineffective level changes, and to what; then the banks.
  const auto landmarks = [](const CrossSection& section) {
    Vector marks;
    SurveyPoint before;
    for (std::size_t i = 0; i + 1 < section.points.size(); ++i) {
      const SurveyPoint& point = section.points[i];
      if (section.points[i + 1].offset == point.offset) continue;
      if (point.manning != before.manning || point.ineffective != before.ineffective)
        marks.insert(marks.end(), {point.offset, 1000 * point.manning, std::max(point.ineffective, 0.0)});
      before = point;
    }
    const auto banks = section.banks.value_or(std::pair(0, 0));
    marks.insert(marks.end(), {section.points[banks.first].offset, section.points[banks.second].offset});
    return marks;
  };
  for (std::size_t i = 0; i < read.sections.size(); ++i) {
    // The table has no point where an obstruction's top meets the ground, and cuts that corner.
    CrossSection section = read.sections[i];
    const Vector landmarks_read = landmarks(section);
    const Vector offsets = point_values(table.sections[i], &SurveyPoint::offset);
    const auto is_corner = [&](const SurveyPoint& point) {
      return std::none_of(offsets.begin(), offsets.end(),
                          [&](double offset) { return std::abs(offset - point.offset) < 1e-3; });
    };
    section.points.erase(std::remove_if(section.points.begin(), section.points.end(), is_corner),
                         section.points.end());
    EXPECT_THAT(landmarks_read, testing::Pointwise(testing::DoubleNear(1e-3), landmarks(table.sections[i])));
    for (int level = 50; level <= 70; level += 2) {
      EXPECT_NEAR(surveyed_area(section, level), surveyed_area(table.sections[i], level),
                  1e-3 * surveyed_width(section, level));
    }
  }
}

}  // namespace
}  // namespace slackwater::test
