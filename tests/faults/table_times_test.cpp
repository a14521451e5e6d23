// The times of a table: where they stand, how they are spelled, and on which clock.
#include "tests/faults/table_trial.hpp"

namespace slackwater::test::tables {
namespace {

TEST(TableTimes, ZoneColumn) {
  fault("zone_column").reads({0.6, 0.7, 0.8}).is_silent();
  fault("zone_column", run_of("2023-06-01 10:00Z", "2023-06-01 12:00Z")).reads({0.6, 0.7, 0.8}).is_silent();
}

TEST(TableTimes, ZoneChange) { fault("zone_change").reads({1.0, 1.1, 1.2, 1.3}, 0.5).is_silent(); }

TEST(TableTimes, AStartWithoutAZoneIsOnTheTablesClock) {
  fault("zone_column", run_of("2023-06-01 06:00", "2023-06-01 08:00")).reads({0.6, 0.7, 0.8}).is_silent();
  levels("time,tz,level\n2020-01-01 00:00,-05:00,1\n2020-01-01 02:00,-05:00,3\n")
      .reads({1, 2, 3})
      .is_silent();
  levels("Time (CET),level\n2020-01-01 00:00,1\n2020-01-01 02:00,3\n").reads({1, 2, 3}).is_silent();
}

TEST(TableTimes, AChangeOfClockUnderAStartWithoutAZone) {
  fault("zone_change", run_of("2023-11-05 01:00", "2023-11-05 02:30"))
      .reads({1.0, 1.1, 1.2, 1.3}, 0.5)
      .warns({"line 6", "EST", "time.start"});
  levels("2020-03-08 01:00,EST,1\n2020-03-08 03:00,EDT,3\n", "",
         run_of("2020-03-08 01:00", "2020-03-08 03:00"))
      .reads({1, 2, 3})
      .warns({"line 2", "EDT", "as written"});
}

// Levels of 1, 2 and 3 m from midnight, with a cell between each time and its level.
Trial levels_beside(const std::string& name, const Settings& cells, const std::string& start_zone) {
  std::string text = "time," + name + ",level\n";
  for (std::size_t i = 0; i < cells.size(); ++i)
    text += fmt::format("2020-01-01 0{}:00,{},{}\n", i, cells[i], i + 1);
  return levels(text, R"("column": "level")",
                run_of("2020-01-01 00:00" + start_zone, "2020-01-01 02:00" + start_zone));
}

TEST(TableTimes, AZoneColumnOfSignedHours) {
  levels_beside("zone", {"+2", "+2", "+2"}, "+02:00").reads({1, 2, 3}).is_silent();
  levels_beside("Zone", {"-5", "-5", "-5"}, "-05:00").reads({1, 2, 3}).is_silent();
  levels_beside("zone", {"-5", "-5", "-5"}, "").reads({1, 2, 3}).is_silent();
  // A zone of a map, and a correction to the level.
  levels_beside("zone", {"10", "10", "10"}, "Z").reads({1, 2, 3}).is_silent();
  levels_beside("offset", {"-1", "-1", "-1"}, "Z").reads({1, 2, 3}).is_silent();
}

TEST(TableTimes, WordsBesideTheTimeAreNoZones) {
  levels_beside("state", {"WET", "WET", "DRY"}, "Z").reads({1, 2, 3}).is_silent();
  levels_beside("source", {"EST", "OBS", "OBS"}, "Z").reads({1, 2, 3}).is_silent();
  levels_beside("tz", {"WET", "DRY", "DRY"}, "Z").warns({"DRY", "not known"});
  levels_beside("clock", {"WET", "WET", "WTE"}, "Z").warns({"WTE", "not known"});
}

TEST(TableTimes, LocalTimeUnderAStartWithAZone) {
  const std::string rows = ",level\n2020-01-01 00:00,1\n2020-01-02 00:00,3\n";
  const Settings zoned = run_of("2020-01-01 06:00-05:00", "2020-01-01 08:00-05:00");
  for (const std::string name : {"time (local)", "Local Time", "time_local", "time (LST/LDT)"}) {
    SCOPED_TRACE(name);
    levels(name + rows, "", zoned).warns({"not known", "read as UTC"});
    levels(name + rows).is_silent();
  }
  levels("Local time (EST)" + rows, "", zoned).is_silent();
  levels("# Time zone: EST\nLocal time" + rows, "", zoned).warns({"EST", "18000"});
}

TEST(TableTimes, HourColumn) {
  fault("hour_column").reads({1, 1.5, 2}, 6).is_silent();
  for (const char* text : {"Date,Level,Time\n2020-01-01,1,00:00\n2020-01-01,3,02:00\n",
                           "Date,Site,Time,Level\n2020-01-01,A,00:00,1\n2020-01-01,A,02:00,3\n",
                           "Time,Date,Level\n00:00,2020-01-01,1\n02:00,2020-01-01,3\n",
                           "Date,HHMM,Level\n2020-01-01,0,1\n2020-01-01,200,3\n",
                           "Date,Hour,Minute,Level\n2020-01-01,0,0,1\n2020-01-01,2,30,3.5\n",
                           "Date;Stunde;Level\n31.12.2019;24;1,0\n01.01.2020;1;2,0\n01.01.2020;2;3,0\n",
                           "Date,Hour,Level\n20200101,0,1\n20200101,2,3\n",
                           "Date Time AMPM Level\n2020-01-01 12:00 AM 1\n2020-01-01 2:00 AM 3\n"}) {
    SCOPED_TRACE(text);
    levels(text, R"("column": "Level")").reads({1, 2, 3}).is_silent();
  }
}

TEST(TableTimes, AnHourColumnWithoutANameIsPointedOut) {
  const std::string text = "2020-01-01,0,1.0\n2020-01-01,12,2.0\n2020-01-02,0,1.0\n2020-01-02,12,2.0\n";
  levels(text, R"("column": 3)").warns({"line 2", "repeats", R"("time_column": [1, 2])"});
  levels(text, R"("time_column": [1, 2])").reads({1, 1.5}, 6).is_silent();
}

TEST(TableTimes, TheTimeOfADailyPeakIsNoPartOfTheKey) {
  levels("date,level,time of peak\n2020-01-01,1,14:10\n2020-01-02,3,03:55\n", R"("column": "level")")
      .reads({1, 2}, 12)
      .is_silent();
}

TEST(TableTimes, ClockOnly) {
  fault("clock_only").reads({0, 0.1, 0.2}).warns({"line 2", "00:00", "time.start", "key_offset", "-21600"});
  fault("clock_only", {"boundaries.left.level.key_offset=-21600"}).reads({0.6, 0.7, 0.8}).is_silent();
  fault("clock_only", {"boundaries.left.level.key_offset=0"}).reads({0, 0.1, 0.2}).is_silent();
  fault("clock_only", run_of("2020-01-01 00:00", "2020-01-01 02:00")).is_silent();
  fault("clock_only", run_of("2020-01-01 00:00+01:00", "2020-01-01 02:00+01:00")).is_silent();
  fault("clock_only", run_of("0", "7200")).is_silent();
  levels("0:00,1\n36:00,2\n", "", run_of("2020-01-01 06:00", "2020-01-01 08:00")).is_silent();
  levels("22:00,1\n23:00,2\n00:00,3\n").is_refused({"line 3", "no dates"});
}

TEST(TableTimes, DateCompact) {
  fault("date_compact").reads({1.0, 1.1, 1.2}).is_silent();
  for (const char* text : {"31DEC2019 24:00,1\n01JAN2020 02:00,3\n", "31Dec2019,2400,1\n01Jan2020,0200,3\n",
                           "01JAN2020:00:00:00,1\n01JAN2020:02:00:00,3\n", "1Jan20 0000\t1\n1Jan20 0200\t3\n",
                           "20200101T0000,1\n20200101T0200,3\n", "202001010000 1\n202001010200 3\n",
                           "2020010100;1\n2020010102;3\n", "01Jan2020 0000 1\n01Jan2020 0200 3\n",
                           "2020-01-01_00:00:00,1\n2020-01-01_02:00:00,3\n"}) {
    SCOPED_TRACE(text);
    levels(text).reads({1, 2, 3}).is_silent();
  }
}

TEST(TableTimes, AnUnknownSpellingIsQuoted) {
  levels("when,level\n2020-01-01 00h00,1.5\n").is_refused({"line 2", "\"2020-01-01 00h00\"", "yyyy-mm-dd"});
}

TEST(TableTimes, DateOnce) {
  fault("date_once").reads({1.0, 1.1, 1.2, 1.3}).is_silent();
  for (const char* text : {"date,time,level\n2019-12-31,23:00,0\n2020-01-01,00:00,1\n,01:00,2\n,02:00,3\n",
                           "2020-01-01 00:00,1\n01:00,2\n02:00,3\n",
                           "31.12.2019\t22:00\t0,5\n\t23:00\t0,5\n01.01.2020\t00:00\t1\n\t02:00\t3\n"}) {
    SCOPED_TRACE(text);
    levels(text).reads({1, 2, 3}).is_silent();
  }
}

TEST(TableTimes, TimeLast) {
  fault("time_last").is_refused({"line 2", R"("time_column" to 3)"});
  fault("time_last", {"boundaries.left.level.time_column=3"}).reads({1.0, 1.1, 1.2}).is_silent();
  levels("level,time\n1,2020-01-01 00:00\n3,2020-01-01 02:00\n").is_refused({R"("time_column" to 2)"});
  levels("row,time,level\n1,2020-01-01 00:00,1\n2,2020-01-01 02:00,3\n", R"("column": 3)")
      .is_refused({R"("time_column" to 2)"});
  levels("t,level,date\n0,1,2020-01-01 00:00\n7200,3,2020-01-01 02:00\n", R"("column": 2)").is_silent();
}

TEST(TableTimes, DateInColumns) {
  fault("date_in_columns").is_refused({"line 1", "split", R"("time_column": [1, 2, 3, 4])"});
  fault("date_in_columns", {"boundaries.left.level.time_column=[1, 2, 3, 4]"})
      .reads({1.0, 1.1, 1.2})
      .is_silent();
  levels("31 12 2019 0.5\n1 1 2020 1.0\n2 1 2020 3.0\n").is_refused({"split", "[3, 2, 1]"});
  const std::string buoy = "#YY MM DD hh mm level\n2020 01 01 00 00 1.0\n2020 01 01 02 30 3.5\n";
  levels(buoy).is_refused({"split", "[1, 2, 3, 4, 5]"});
  levels(buoy, R"("time_column": ["YY", "MM", "DD", "hh", "mm"])").reads({1, 2, 3}).is_silent();
  levels("1,Jan,2020,00:00,1\n1,Jan,2020,02:00,3\n", R"("time_column": [3, 2, 1, 4])")
      .reads({1, 2, 3})
      .is_silent();
}

TEST(TableTimes, ColumnsThatMakeNoDateAreRefused) {
  const std::string text = "2020,2,28,1.5\n2020,2,30,2.5\n";
  levels(text, R"("time_column": [1, 2])").is_refused({"no date", "time_column"});
  levels(text, R"("time_column": [1, 2, 3])").is_refused({"line 2", "2020 2 30"});
  levels(text, R"("time_column": [])").is_refused({"time_column", "list"});
  table_at("bed", text, R"("x_column": [1, 2])").is_refused({"x_column"});
}

TEST(TableTimes, DateSerial) {
  fault("date_serial").is_refused({"day numbers", "45365.25 is 2024-03-14 06:00", "save", "-3919557600"});
  fault("date_serial",
        {"boundaries.left.level.key_scale=86400", "boundaries.left.level.key_offset=-3919557600"})
      .reads({1.0, 1.1, 1.2}, 3)
      .is_silent();
  levels("43831;1,5\n43832;2,5\n").is_refused({"day numbers", "2020-01-01"});
  levels("1577836800,1\n1577844000,3\n").is_refused({"since 1970", "-1577836800"});
  levels("1577836800000,1\n1577844000000,3\n").is_refused({"milliseconds", "2020-01-01", "0.001"});
  levels("40000,1\n40001,1\n50000,3\n", "", run_of("40000", "50000")).is_silent();
}

}  // namespace
}  // namespace slackwater::test::tables
