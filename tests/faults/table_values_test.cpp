// The values of a table: marks of gaps, flags and units.
#include "tests/faults/table_trial.hpp"

namespace slackwater::test::tables {
namespace {

TEST(TableValues, DeclaredGap) {
  fault("declared_gap").reads({1.0, 1.1, 1.2}).is_silent();
  for (const Settings& row : std::vector<Settings>{{"# Missing value: -88", "-88.0"},
                                                   {"NODATA_value -1", "-1"},
                                                   {"# _FillValue = 1e20", "1e20"},
                                                   {"-77.7 = missing", "-77.7"},
                                                   {"# Missing data are marked as 999.9", "999.9"}}) {
    SCOPED_TRACE(row[0]);
    const std::string text = fmt::format("{}\nt,level\n0,1\n3600,{}\n7200,3\n", row[0], row[1]);
    levels(text, skip_gaps).reads({1, 2, 3}).is_silent();
    levels(text).is_refused({"line 4", row[1], "gaps"});
    levels(text, R"("missing": [])").is_silent();
  }
  levels("# missing value: 0\n0,1\n3600,0\n7200,3\n", skip_gaps)
      .reads({1, 0, 3})
      .warns({"line 3", "missing"});
}

TEST(TableValues, OtherNumbersInAHeaderAreNoMarks) {
  for (const char* title : {"# Data missing for 2019-01-05", "# Datum error -1", "# Fill to -5",
                            "# Missing: 2 rows", "# Lowest level -5, no gaps", "# No missing values"}) {
    SCOPED_TRACE(title);
    levels(title + ("\n" + record({-1, -5, 2})), skip_gaps).reads({-1, -5, 2}).is_silent();
  }
}

TEST(TableValues, Nines) {
  fault("nines").warns({"line 4", "99", "missing"});
  fault("nines", {"boundaries.left.level.missing=[99]"}).reads({0.4, 0.5, 0.6, 0.7}).is_silent();
  fault("nines", {"boundaries.left.level.missing=[]"}).reads({0.4, 0.5, 99}).is_silent();
  for (const double mark : {9.999, -9.0, -99.0, 888.0, 255.0, -42.5, 6999.0, 1e20}) {
    SCOPED_TRACE(mark);
    levels(record({0.4, 0.5, mark, 0.7, 0.8})).warns({"line 3", "missing"});
    levels(record({mark, 0.4, 0.5, 0.7, 0.8})).warns({"line 1", "missing"});
  }
  levels(record({0.4, 99, 99, 99, 99, 0.8})).warns({"line 2", "missing"});
  levels(record({0.4, 255, 255, 255, 0.5, 0.6, 0.7, 0.8, 0.7, 0.6, 0.5, 0.4})).warns({"line 2", "missing"});
  levels(record({0.4, 0.5, 6.5, 0.7, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.4, 0.5})).warns({"line 3", "6.5"});
  levels(record({0.4, 99, 0.5, -88, 0.6, 0.8})).warns({"line 2", "missing"});
  for (const double mark : {999.0, -1.0, 5000.0}) flows(record({2.1, 2.2, mark, 2.0, 2.1})).warns({"line 3"});
  table_at("rain", record({0, 2, 999.9, 3, 0})).warns({"line 3", "missing"});
  table_at("bed", "0,10\n300,9\n600,-99\n1000,8\n").warns({"line 3", "missing"});
}

TEST(TableValues, AMarkOutsideTheRunIsLeftAlone) {
  levels(record({0.4, 0.5, 0.6, 0.7, 99, 0.8})).is_silent();
}

TEST(TableValues, PeaksAndDrawnShapesAreNoMarks) {
  for (const Vector& values : std::vector<Vector>{{1, 1, 2, 40, 250, 90, 12, 3, 1},
                                                  {0.5, 0.5, 0.5, 30, 0.5, 0.5},
                                                  {0.5, 0.6, 0.5, 30, 0.7, 0.5},
                                                  {0, 0, 0, 400, 0, 0},
                                                  {5, 5, 20, 99, 15, 5},
                                                  {0.1, 0.11, 0.1, 50, 20, 0.12, 0.1, 0.1, 0.1},
                                                  {0.1, 0.11, 0.1, 50, 0.2, 0.1},
                                                  {-0.1, -0.11, -0.1, -50, -0.2, -0.1},
                                                  {0, 3, 0, -5, 0},
                                                  {0, 0, -9, 0, 0}}) {
    SCOPED_TRACE(record(values));
    flows(record(values), "", lasting(4)).is_silent();
  }
  for (const Vector& values : std::vector<Vector>{{0, 10, 10, 10, 10},
                                                  {1, 1.1, 4.5, 1.2, 1},
                                                  {98.6, 98.8, 99, 98.7, 98.5},
                                                  {0, 0, 12, 0, 0},
                                                  {1, 1.1, 30, 30, 30, 1, 1, 1, 1, 1, 1, 1, 1}}) {
    SCOPED_TRACE(record(values));
    levels(record(values), "", lasting(4)).is_silent();
  }
  table_at("rain", record({0, 0.2, 85, 0, 0})).is_silent();
  table_at("bed", "0,-9\n500,0\n1000,2\n").is_silent();
  table_at("bed", "0,0\n400,0.1\n500,45\n600,0.2\n1000,0\n").is_silent();
  table_at("boundaries.right.rating_curve", "0,0\n1,1\n2,3\n9,99\n").is_silent();
}

TEST(TableValues, AStormWithinOneRowIsNoMark) {
  flows(record({0.02, 0.02, 4, 0.03, 0.02})).is_silent();
  flows(record({0.021, 0.02, 4, 0.02, 0.02})).is_silent();
  flows(record({2, 2, 400, 3, 2}), R"("scale": 0.01)").is_silent();
}

TEST(TableValues, GapCode) {
  fault("gap_code").reads({1.0, 1.1, 1.2}).warns({"line 5", "Eqp", "missing"});
  fault("gap_code", {R"(boundaries.left.level.missing=["Eqp"])"}).reads({1.0, 1.1, 1.2}).is_silent();
  fault("gap_code", {"boundaries.left.level.gaps=error"}).is_refused({"line 5", "Eqp", "gaps"});
  for (const std::string code : {"Ice", "***", "M", "no reading", "L\u00FCcke", "/", "."}) {
    SCOPED_TRACE(code);
    levels("t,level\n0,1\n3600," + code + "\n7200,3\n", skip_gaps).reads({1, 2, 3}).warns({"line 3", code});
    levels("t,level\n0," + code + "\n3600,2\n7200,3\n", R"("gaps": 1)")
        .reads({1, 2, 3})
        .warns({"line 2", code});
  }
  levels("0,1\n3600,1.2.3\n7200,3\n", skip_gaps).is_refused({"line 2", "1.2.3"});
  levels("0,1\n1,Eqp\n2,-9999\n7200,3\n", R"("missing": ["Eqp"], )" + skip_gaps).reads({1, 2, 3}).is_silent();
}

TEST(TableValues, AGapAtAnEndIsNamedAsTheCause) {
  levels("0,NaN\n3600,2\n7200,3\n", skip_gaps).is_refused({"line 2", "before 3600", "gap"});
  levels("0,1\n3600,2\n7200,Eqp\n", skip_gaps).is_refused({"line 2", "after 3600", "gap"});
  levels("0,1\n7200,3\n9000,NaN\n", skip_gaps).is_silent();
}

TEST(TableValues, FlagLetter) {
  fault("flag_letter").reads({1.0, 1.1, 1.2}).warns({"line 4", "1.100M", "missing"});
  for (const std::string cell : {"2.5E", "2.5 e", "2.5*", "2.5 (P)", "<2.5", "E2.5", "2.5?"}) {
    SCOPED_TRACE(cell);
    levels("t,level\n0,1\n3600," + cell + "\n7200,3\n").reads({1, 2.5, 3}).warns({"line 3", cell});
  }
  levels("t;level\n0;1,0A\n7200;3,0A\n").reads({1, 2, 3}).warns({"line 2", "1 more"});
  levels("0,1\n3600,5M\n7200,3\n", R"("missing": ["M"], )" + skip_gaps).reads({1, 2, 3}).is_silent();
  levels("0,1\n3600,-99.000N\n7200,3\n", skip_gaps).reads({1, 2, 3}).warns({"line 2", "gap"});
  levels("0,1\n3600,1.1O\n7200,3\n").is_refused({"line 2", "1.1O"});
}

std::string under(const std::string& header) { return header + "\n0,1\n7200,3\n"; }

TEST(TableValues, Feet) {
  fault("feet").reads({3.281, 3.609, 3.937}).warns({"line 1", "ft", "\"scale\" to 0.3048"});
  fault("feet", {"boundaries.left.level.scale=0.3048"}).reads({3.281 * 0.3048}).is_silent();
  fault("feet", {"boundaries.left.level.scale=1"}).is_silent();
  for (const Settings& row : std::vector<Settings>{{"t,Stand [cm]", "0.01"},
                                                   {"t,level_mm", "0.001"},
                                                   {"t,LevelFt", "0.3048"},
                                                   {"t,level\ns,cm", "0.01"},
                                                   {"t,\"Gage height, feet\"", "0.3048"},
                                                   {"t,Level (ft NAVD88)", "0.3048"},
                                                   {"# Units: feet\nt,level", "0.3048"},
                                                   {"# Water levels in centimetres\nt,level", "0.01"}}) {
    SCOPED_TRACE(row[0]);
    levels(under(row[0])).reads({1, 2, 3}).warns({"\"scale\" to " + row[1]});
  }
  for (const char* unit : {"cfs", "m\u00B3/s", "m3/s", "m^3 s-1", "l/s", "cumecs", "ft3/s"})
    flows(under(fmt::format("t,Q ({})", unit))).warns({unit, "scale", "width"});
  levels("t,value,unit\n0,1,ft\n7200,3,ft\n").warns({"line 2", "ft", "scale"});
  table_at("rain", under("t,rain (mm/h)")).warns({"mm/h", "\"scale\" to 2.77778e-07"});
  table_at("rain", under("t,rain (in/hr)")).warns({"in/hr", "scale"});
  table_at("rain", under("t,rain (mm)")).warns({"mm", "scale", "hold"});
  table_at("bed", under("# Levels in cm\nx,z")).warns({"cm", "\"scale\""});
}

TEST(TableValues, Minutes) {
  fault("minutes").warns({"line 5", "minutes", "\"key_scale\" to 60"});
  fault("minutes", {"boundaries.left.level.key_scale=60"}).reads({1.0, 1.05}, 12).is_silent();
  levels(under("Time (h),level")).warns({"\"key_scale\" to 3600"});
  levels(under("Time in hours,level")).warns({"\"key_scale\" to 3600"});
  levels(under("days,level")).warns({"\"key_scale\" to 86400"});
  levels(under("# Time in minutes, level in m\nt,level")).warns({"\"key_scale\" to 60"});
  levels("hours,level\n0,1\n2,3\n").is_refused({"hours", "\"key_scale\" to 3600", "does not cover"});
  table_at("bed", under("x (km),z (m)")).warns({"km", "\"key_scale\" to 1000"});
  table_at("boundaries.right.rating_curve", under("stage (ft),q")).warns({"ft", "key_scale"});
}

TEST(TableValues, AnOriginThatIsNotTheStart) {
  const std::string text = "# seconds since 2019-12-31 23:00\n0,0\n14400,4\n";
  levels(text).reads({0, 1, 2}).warns({"line 1", "2019-12-31 23:00", "\"key_offset\" to -3600"});
  levels(text, R"("key_offset": -3600)").reads({1, 2, 3}).is_silent();
  levels(under("# seconds since 2020-01-01T00:00:00Z")).is_silent();
}

TEST(TableValues, TheUnitOfANoteIsNotTheColumns) {
  for (const std::string note :
       {"# Elevation (ft): 120", "# Gauge datum (ft NAVD88): -12.5", "# Sensor height [cm] = 35",
        "# Depth to water (cm), 35", "# Datum in feet above NAVD88: 12.5", "# Duration (hours): 3",
        "# Rainfall (mm) is in another file"}) {
    SCOPED_TRACE(note);
    levels(under(note + "\nt,level")).is_silent();
    levels(under(note)).is_silent();
  }
  for (const std::string note : {"# Level (ft)", "# Level (ft), 15 minute means",
                                 "# Level (ft): 2020-01-01 onwards", "# Levels in feet, datum: 12",
                                 "# Level (ft), sensor height (cm): 35", "# Level in feet, rainfall in mm"}) {
    SCOPED_TRACE(note);
    levels(under(note + "\nt,level")).warns({"\"scale\" to 0.3048"});
  }
  table_at("rain", under("# Rainfall (mm)\nt,value")).warns({"mm", "scale"});
}

TEST(TableValues, WordsThatOnlyLookLikeUnits) {
  for (const char* header :
       {"t (s),level (m)", "time,h", "t,level in m", "t,level (m above datum)", "t,Level (mAOD)",
        "# Levels in m at Six Mile Creek, for three days\nt,level", "# Recorded every 15 minutes\nt,level",
        "# Accuracy: 1 cm\nt,level", "# Converted from levels in feet\nt,level",
        "# Levels in feet\nt,level (m)", "Ft Myers gauge\nt,level", "t,level,rain (mm)"}) {
    SCOPED_TRACE(header);
    levels(under(header)).is_silent();
  }
  flows(under("t,q (m\u00B2/s)")).is_silent();
  flows(under("t,q (m3/s/m)")).is_silent();
  table_at("rain", under("t,rain (m/s)")).is_silent();
}

}  // namespace
}  // namespace slackwater::test::tables
