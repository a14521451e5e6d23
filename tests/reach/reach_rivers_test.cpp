// Three real rivers, against MASCARET, HEC-RAS and staff gauges. docs/validation.md credits the data.
#include <sstream>

#include "tests/reach/reach.hpp"

namespace slackwater::test {
namespace {

class SlowRealRiver : public ReachTest {
 protected:
  void SetUp() override {
    if (!fs::exists(data_folder() / "rhone"))
      GTEST_SKIP() << "skipped: set SLACKWATER_FLUME_DATA to the folder of the data";
  }

  Json from_file(const std::string& name, Json setup) const {
    setup["sections"]["file"] = (data_folder() / name).string();
    return with_scheme(setup);
  }
  // The numbers of each row, without any header.
  static std::vector<Vector> rows_in(const std::string& name) {
    std::string text = read_file(data_folder() / name);
    std::replace(text.begin(), text.end(), ',', ' ');
    std::vector<Vector> rows;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line);
      Vector row{std::istream_iterator<double>(words), {}};
      if (!row.empty()) rows.push_back(row);
    }
    return rows;
  }
  static Vector mascaret_levels(const std::string& river, const Vector& x) {
    Table levels;
    for (const Vector& row : rows_in(river + "/res.txt")) {
      levels.keys.push_back(row[0]);
      levels.values.push_back(row[1]);
    }
    return map(x, [&](double place) { return levels.at(place); });
  }
  static void report(const std::string& what, double value) {
    std::cout << fmt::format("{}: {:.4g}\n", what, value);
  }

  const Json rhone = parse(R"({"domain": {"cells": 66}, "initial": "steady", "time": {"end": 600},
    "boundaries": {"left": {"discharge": 9100}, "right": {"level": 15.56}}})");
  const Json oriege =
      parse(R"({"domain": {"cells": 500}, "friction": {"strickler": 20}, "initial": {"depth": 0},
    "sources": [{"inflow": 0.85, "x": [2938, 2938]}], "time": {"end": 12000}, "output": {"times": [11000]},
    "boundaries": {"left": {"discharge": 12.36}, "right": {"level": 817.45}}})");
  const Json white_river = parse(R"({"domain": {"cells": 60}, "initial": "steady", "time": {"end": 600},
    "boundaries": {"left": {"discharge": 1525.54}, "right": {"normal_depth": 0.001}}})");
};
UNDER_BOTH_SCHEMES(SlowRealRiver);

TEST_P(SlowRealRiver, TheRhoneHasMascaretsLevels) {
  const Json table = from_file("rhone/sections.csv", rhone);
  for (const Json& setup :
       {with(table, {"sections.conveyance=debord"}),
        with(from_file("rhone/mascaret0.geo", rhone), {R"(friction={"strickler": 44, "floodplain": 22})"})}) {
    EXPECT_THAT(all_warnings(load(setup)),
                testing::Contains(AllOf(HasSubstr("overhang"), HasSubstr("1000"))));
    EXPECT_THAT(load(setup).warnings(), testing::SizeIs(1));
    const Result result = result_of(setup);
    const double gap = largest_gap(last_frame(result, "level"), mascaret_levels("rhone", result.values("x")));
    report("greatest gap to MASCARET", gap);
    EXPECT_LT(gap, 0.07);
    EXPECT_LT(largest_share_off(last_frame(result, "discharge"), 9100), 1e-3);
  }
  const Result divided = result_of(table);
  report("with divided conveyance",
         largest_gap(last_frame(divided, "level"), mascaret_levels("rhone", divided.values("x"))));
}

TEST_P(SlowRealRiver, StationsThatRiseUpstreamNeedReverse) {
  std::string text = "chainage,offset,elevation,manning,bank\n";
  for (const Vector& row : rows_in("rhone/sections.csv"))
    text += rows_of_section(-row[0], 0, {{row.begin() + 1, row.end()}});
  const Json negated = surveyed(rhone, text);
  EXPECT_THAT(load(negated).warnings(),
              testing::Contains(AllOf(HasSubstr("enters at the low end"), HasSubstr("reverse"))));
  const Json reversed = with(negated, {"sections.reverse=true"});
  EXPECT_THAT(load(reversed).warnings(), is_one_warning("overhang"));
  EXPECT_LT(largest_gap(last_frame(result_of(reversed), "level"),
                        last_frame(result_of(from_file("rhone/sections.csv", rhone)), "level")),
            1e-6);
}

TEST_P(SlowRealRiver, TheOriegeFillsFromDryToItsGauges) {
  for (const char* file : {"oriege/sections.csv", "oriege/mascaret0.geo"}) {
    const Summary summary = run(load(from_file(file, oriege)));
    EXPECT_LT(summary.volume_error, 1e-13);
    const Result result = Result::from_image(summary.image);
    const Table level{result.values("x"), last_frame(result, "level")};
    EXPECT_LT(largest_gap(level.values, result.values("level", {1})), 0.01);
    const std::vector<Vector> gauges = rows_in("oriege/gauges.csv");
    double squares = 0;
    for (const Vector& gauge : gauges)
      squares += std::pow(level.at(gauge[0]) - gauge[1], 2) / static_cast<double>(gauges.size());
    const Vector theirs = mascaret_levels("oriege", level.keys);
    const double mean_gap = relative_l1(level.values, theirs) * sum(theirs) / 500;
    report("RMS gap to the gauges", std::sqrt(squares));
    report("mean gap to MASCARET", mean_gap);
    const Vector discharge = last_frame(result, "discharge");
    report("worst cell's discharge",
           std::max(largest_share_off({discharge.begin(), discharge.begin() + 289}, 12.36),
                    largest_share_off({discharge.begin() + 294, discharge.end()}, 13.21)));
    EXPECT_LT(std::sqrt(squares), 0.19);
    EXPECT_LT(mean_gap, 0.02);
  }
}

TEST_P(SlowRealRiver, CellsThatMissSectionsDrawAWarningWithACountThatDoesNot) {
  const Json setup = from_file("oriege/sections.csv", oriege);
  const Settings warnings = load(with(setup, {"domain.cells=100"})).warnings();
  ASSERT_THAT(warnings, is_one_warning("domain.cells", "miss", " cells would resolve"));
  const std::size_t end = warnings[0].find(" cells would resolve");
  const std::size_t start = warnings[0].rfind(' ', end - 1) + 1;
  EXPECT_THAT(load(with(setup, {"domain.cells=" + warnings[0].substr(start, end - start)})).warnings(),
              is_silent());
}

TEST_P(SlowRealRiver, TheWhiteRiversTablesAreThoseOfHecRas) {
  for (const Json& setup :
       {from_file("white_river/sections.csv", white_river),
        with(from_file("white_river/14320639.g01", white_river), {"sections.units=ft"})}) {
    const Case loaded = load(setup);
    ReachSurvey& survey = *line_of(loaded).survey;
    double area_gap = 0, conveyance_gap = 0;
    int at_ineffective_top = 0;
    for (const Vector& row : rows_in("white_river/profiles.csv")) {
      const double x = row[2], level = row[4];
      CellSections cell;
      survey.add_cell(cell, x, 1);
      const Wetted<double> wetted =
          cell.at(0, level - survey.bed_at(x), Drag::manning, survey.tables().get());
      area_gap = std::max(area_gap, std::abs(wetted.stored / row[5] - 1));
      const double gap = std::abs(1 / wetted.inverse_conveyance / row[7] - 1);
      // Conveyance jumps at the top of an ineffective area, and a rung blurs that.
      const auto& points = survey.sections()[5 - static_cast<std::size_t>(row[1])].points;
      if (gap > 0.025 && std::any_of(points.begin(), points.end(), [&](const SurveyPoint& point) {
            return std::abs(point.ineffective - level) < 0.06;
          })) {
        ++at_ineffective_top;
      } else {
        conveyance_gap = std::max(conveyance_gap, gap);
      }
    }
    report("stored area", area_gap);
    report("conveyance", conveyance_gap);
    report("levels left out", at_ineffective_top);
    EXPECT_LT(area_gap, 0.005);
    EXPECT_LT(conveyance_gap, 0.025);
    EXPECT_LE(at_ineffective_top, 5);
  }
}

TEST_P(SlowRealRiver, AHecRasFileNeedsItsUnitsAndThenGivesTheLevelsOfItsTable) {
  const Json hec_ras = from_file("white_river/14320639.g01", white_river);
  EXPECT_THAT(refusal(hec_ras), HasSubstr("units"));
  const std::vector<Vector> profiles = rows_in("white_river/profiles.csv");
  for (const std::size_t first : {std::size_t{0}, profiles.size() - 5}) {
    const std::string flow = fmt::format("boundaries.left.discharge={}", profiles[first][3]);
    const Result result = result_of(with(hec_ras, {"sections.units=ft", flow}));
    const Table level{result.values("x"), last_frame(result, "level")};
    EXPECT_LT(
        largest_gap(
            level.values,
            last_frame(result_of(with(from_file("white_river/sections.csv", white_river), {flow})), "level")),
        1e-3);
    double below = 0;
    for (std::size_t i = first; i < first + 5; ++i)
      below = std::max(below, profiles[i][4] - level.at(profiles[i][2]));
    report("below HEC-RAS", below);
  }
}

}  // namespace
}  // namespace slackwater::test
