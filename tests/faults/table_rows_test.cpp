// The rows of a table: which are data, which are absent, and which belong to another series.
#include "tests/faults/table_trial.hpp"

namespace slackwater::test::tables {
namespace {

TEST(TableRows, TwoSeries) {
  fault("two_series").warns({"line 3", "every time repeats", "\"station\") alternates"});
  levels("0,1\n0,3\n3600,1.1\n3600,3.1\n7200,1.2\n7200,3.2\n").warns({"line 2", "every time repeats"});
  levels("t,site,z\n0,A,1\n0,B,2\n0,C,3\n7200,A,1\n7200,B,2\n7200,C,3\n", R"("column": "z")")
      .is_refused({"repeats", "site", "keep the rows of one"});
  levels("t,site,z\n0,A,1\n7200,A,1\n0,B,2\n7200,B,2\n", R"("column": "z")")
      .is_refused({"line 4", "one series"});
}

TEST(TableRows, TwoSeriesAtStaggeredTimes) {
  const auto in_turn = [](const std::string& name, const std::string& labels, const Vector& values) {
    std::string text = "t," + name + ",z\n";
    for (std::size_t i = 0; i < values.size(); ++i)
      text += fmt::format("{},{},{}\n", 1800 * i, labels[i], values[i]);
    return levels(text, R"("column": "z")");
  };
  in_turn("station", "ABABAB", {1, 3, 1.1, 3.1, 1.2, 3.2})
      .warns({"line 3", "\"station\") alternates", "rows of one"});
  in_turn("Site ID", "123123", {1, 2, 3, 1, 2, 3}).warns({"Site ID", "alternates"});
  // High and low waters, two sensors that agree, and one gauge that replaces another.
  in_turn("type", "LHLHLH", {1, 3, 1.1, 3.1, 1.2, 3.2}).is_silent();
  in_turn("sensor", "ABABAB", {1, 1.1, 1.2, 1.3, 1.2, 1.1}).is_silent();
  in_turn("station", "AAABBB", {1, 3, 1.1, 3.1, 1.2, 3.2}).is_silent();
}

TEST(TableRows, JumpsAreNotTwoSeries) {
  levels(record({1, 1, 2, 2, 3}, {0, 1, 1, 2, 2})).is_silent();
  levels(record({0, 1, 1, 2, 2, 0}, {0, 0, 1, 1, 2, 2})).is_silent();
  levels(record({1, 1, 2, 2, 3, 3}, {0, 0, 1, 1, 2, 2})).is_silent();
  table_at("bed", "0,5\n0,1\n1000,0\n1000,5\n").is_silent();
}

TEST(TableRows, AbsentRows) {
  fault("absent_rows").warns({"line 6", "22 h", "every 1 h", "interpolation"});
  fault("absent_rows", {"boundaries.left.level.interpolation=linear"}).is_silent();
  fault("absent_rows", {"time.end=2003-08-26 04:00"}).is_silent();
  const Vector values{1, 2, 3, 2, 1, 2, 3, 2};
  flows(record(values, {0, 1, 2, 3, 9, 10, 11, 12}), "", lasting(12)).warns({"line 5", "6 h"});
  flows(record(values, {12, 11, 10, 9, 3, 2, 1, 0}), "", lasting(12)).warns({"line 4", "6 h"});
  table_at("rain", record(values, {0, 1, 2, 3, 5, 6, 7, 8}), R"("interpolation": "hold")", lasting(8))
      .warns({"line 5", "2 h", "held"});
}

TEST(TableRows, UnevenRowsAreNoHoles) {
  const Vector values{1, 2, 3, 2, 1, 2, 3, 2};
  for (const Vector& hours : std::vector<Vector>{{0, 1, 2, 3, 4, 5, 6, 48},
                                                 {0, 1, 3, 4, 9, 11, 17, 30},
                                                 {0, 1, 2, 3, 5, 6, 7, 8},
                                                 {0, 20, 21, 22, 23, 24, 25, 26}}) {
    SCOPED_TRACE(record(values, hours));
    flows(record(values, hours), "", lasting(hours.back())).is_silent();
  }
  table_at("rain", record({0, 1, 2, 0, 0, 3, 1, 0}, {0, 1, 2, 3, 40, 41, 42, 43}), "", lasting(43))
      .is_silent();
  levels("0,1\n1,2\n2,1\n3,2\n4,\n5,\n6,\n7,1\n8,2\n9,1\n", R"("key_scale": 1000, )" + skip_gaps).is_silent();
  std::string days_then_hours = "2020-01-01 00:00,0.1\n2020-01-02 00:00,0.2\n2020-01-03 00:00,0.3\n";
  for (int hour = 0; hour < 24; ++hour)
    days_then_hours += fmt::format("2020-01-04 {:02}:00,0.{}\n", hour, hour);
  levels(days_then_hours, "", lasting(90)).is_silent();
}

TEST(TableRows, SemicolonNotes) {
  fault("semicolon_notes").reads({1.0, 1.1, 1.2}).is_silent();
  for (const std::string sign : {";", ";;", "%", "!", "//", "*", "--"}) {
    for (const char separator : {' ', ',', ';', '\t'}) {
      const std::string text =
          fmt::format("{0} Gauge 7\n0{1}1\n{0} moved in 2019\n{0}\n7200{1}3\n{0} End\n", sign, separator);
      SCOPED_TRACE(text);
      levels(text).reads({1, 2, 3}).is_silent();
    }
  }
  levels(";t;level\n;0;1\n;7200;3\n").reads({1, 2, 3}).is_silent();
}

TEST(TableRows, TwoTables) {
  fault("two_tables").is_refused({"line 7", "second header", "\"skip_rows\" to 6"});
  fault("two_tables", {"boundaries.left.level.skip_rows=6"}).reads({1.0, 1.1, 1.2}, 24).is_silent();
  levels("east,north\n100,400\n\nt,level\n0,1\n7200,3\n").is_refused({"line 4", "\"skip_rows\" to 3"});
}

TEST(TableRows, Stations) {
  EXPECT_EQ(fault("stations").problem().members[0].fields.bed, (Vector{9.5, 8.5}));
  fault("stations").is_silent();
  for (const char* text : {"0+000,10\n0+500,9\n1+000,8\n", "K0+000.0;10\nK1+000.0;8\n",
                           "-1+00 10.2\n10+00.00 8\n", "Sta 10+00,8\nSta 0+00,10\n"}) {
    SCOPED_TRACE(text);
    const Trial trial = table_at("bed", text);
    trial.is_silent();
    EXPECT_LT(largest_gap(trial.problem().members[0].fields.bed, {9.5, 8.5}), 1e-12);
  }
  table_at("bed", "0+00,10\n5+00,9\n1+000,8\n").is_refused({"line 3", "1+000"});
}

Trial members(const std::string& text) {
  return table_at("ensemble", text, "", {R"(initial={"depth": "h"})"});
}

TEST(TableRows, MembersNote) {
  const NamedColumns two{{"h", {1, 2}}};
  EXPECT_EQ(fault("members_note").problem().ensemble, two);
  for (const char* text : {"name,h\nlow tide,1\nhigh tide,2\n", "h;what it is for\n1;run 1\n2;\n",
                           "h,note\n1,\"dry, calm\"\n2,2019\n", "h,note\n1,\n2,\n"}) {
    SCOPED_TRACE(text);
    EXPECT_EQ(members(text).problem().ensemble, two);
  }
  members("h,note\n1,low\ntwo,high\n").is_refused({"line 3", "two"});
}

TEST(TableKeys, AnOffsetPutsARatingCurveOnTheDatum) {
  const Trial trial = fault("rating_datum", {"boundaries.right.rating_curve.key_offset=100"});
  trial.is_silent();
  EXPECT_EQ(trial.problem().ratings[east].keys, (Vector{100, 101, 102, 103}));
  const Trial points = fault(
      "rating_datum", {R"(boundaries.right.rating_curve={"points": [[0, 0], [2, 1]], "key_offset": 100})"});
  EXPECT_EQ(points.problem().ratings[east].keys, (Vector{100, 102}));
}

TEST(TableKeys, TheOffsetFollowsTheScaleAndMovesDates) {
  levels("1,1\n3,3\n", R"("key_scale": 3600, "key_offset": -3600)").reads({1, 2, 3}).is_silent();
  levels("2020-01-01 01:00,1\n2020-01-01 03:00,3\n", R"("key_offset": -3600)").reads({1, 2, 3}).is_silent();
}

TEST(TableKeys, OnlyASeriesHasAnInterpolation) {
  for (const char* key : {"bed", "boundaries.right.rating_curve"})
    table_at(key, "0,0\n1000,1\n", R"("interpolation": "linear")")
        .is_refused({key, "interpolation", "Remove"});
  fault("stations", {R"(bed={"points": [[0, 1]], "interpolation": "hold"})"})
      .is_refused({"bed.interpolation"});
}

TEST(TableKeys, TheShippedTablesDrawNoWarning) {
  Trial(shipped("flood_wave"), project_file("cases")).is_silent();
}

}  // namespace
}  // namespace slackwater::test::tables
