// From a raster, through the program, to a map that a GIS opens.
#include "tests/plane/raster_files.hpp"

namespace slackwater::test {
namespace {

class PlaneExport : public WithGdal {
 protected:
  // A mound of water spreads northward over a slope with a hole.
  void run_case(const Settings& settings = {}) {
    folder.write("bed.tif", Tiff(3, bed)
                                .at(382249.79174463, 6354681.40599876, 0.99993681)
                                .in_epsg(32756)
                                .nodata("-9999")
                                .bytes());
    folder.write(
        "c.json",
        parse(
            R"({"domain": {"raster": "bed.tif"}, "initial": {"depth": [[0, 0, 0], [0, 0, 0], [0.1, 0.1, 0.1], [0.5, 0.5, 0.5]]},
      "time": {"end": 0.2}, "output": {"interval": 0.1, "gauge_interval": 0.1, "gauges": {"=quay": [382251, 6354678]},
      "sections": {"inlet": [[382249.8, 6354678.4], [382252.7, 6354678.4]]}}})",
            settings)
            .dump());
    const auto ran = command(folder, {"run", "c.json", "--threads", "1"});
    ASSERT_EQ(ran.exit_code, 0) << ran.err;
    summary = ran.out;
  }
  Process::Ended exported(Settings options) {
    options.insert(options.begin(), {"export", "c.nc"});
    return command(folder, options);
  }
  std::string refused(const Settings& options) {
    const auto ran = exported(options);
    EXPECT_EQ(ran.exit_code, 2);
    return ran.err;
  }
  Vector map(Settings options) {
    options.insert(options.end(), {"-o", "map.tif", "--overwrite"});
    const auto ran = exported(options);
    EXPECT_EQ(ran.err + ran.out, "");
    return all_of_raster(*Raster::open(folder / "map.tif"));
  }
  Result result() const { return Result::from_file(folder / "c.nc"); }

  const Vector bed{-9999, 2, 3, 0.3, 0.4, 0.5, 0, 0.01, 0.02, 0, 0, 0};
  std::string summary;
};
using SlowPlaneExport = PlaneExport;

TEST_F(SlowPlaneExport, AGeoTiffLiesWhereTheTerrainDoes) {
  ASSERT_NO_FATAL_FAILURE(run_case());

  Vector ground = bed;
  ground[0] = NAN;
  EXPECT_THAT(map({"--map", "bed"}), same_cells(ground));
  const Vector northward = map({"--map", "velocity_y", "--time", "0.1"});
  EXPECT_THAT(northward, same_cells(result().values("velocity_y", {1})));
  EXPECT_GT(northward[7], 0.1);
  const auto written = Raster::open(folder / "map.tif"), terrain = Raster::open(folder / "bed.tif");
  EXPECT_EQ(written->unit(1), "m s-1");
  EXPECT_THAT(name_of_crs(written->grid().crs), HasSubstr("EPSG:32756"));
  EXPECT_NEAR(written->grid().west_edge, terrain->grid().west_edge, 1e-8);
  EXPECT_NEAR(written->grid().north_edge, terrain->grid().north_edge, 1e-8);
  EXPECT_EQ(written->grid().cell_width, terrain->grid().cell_width);

  Vector flood = result().values("max_level");
  std::fill_n(flood.begin(), 6, NAN);
  EXPECT_THAT(map({"--map", "max_level", "--min-depth", "0.05"}), same_cells(flood));
}

TEST_F(SlowPlaneExport, TheSummaryGivesBothCoordinatesAndTheIterations) {
  ASSERT_NO_FATAL_FAILURE(run_case({"scheme=exex2", "time.end=5", "output=null"}));
  EXPECT_THAT(summary, testing::ContainsRegex("x = 3822[0-9.]+ m, y = 63546[0-9.]+ m\ntop speed"));
  ASSERT_NO_FATAL_FAILURE(
      run_case({"initial.depth=null", "initial.level=10 + (x - 382250)/1e5", "time.end=100", "output=null"}));
  EXPECT_THAT(summary, testing::ContainsRegex("iterations a solve: [0-9]"));
}

TEST_F(SlowPlaneExport, NoInputIsReplacedAndNoPartIsLeft) {
  ASSERT_NO_FATAL_FAILURE(run_case());
  fs::create_symlink("c.nc", folder / "link.tif");
  folder.write("mine.tif", "mine");
  EXPECT_THAT(refused({"--map", "depth", "-o", "./bed.tif", "--overwrite"}), HasSubstr("the case reads"));
  EXPECT_THAT(refused({"--map", "depth", "-o", "link.tif", "--overwrite"}), HasSubstr("the result itself"));
  EXPECT_THAT(refused({"--map", "depth", "-o", "mine.tif"}), HasSubstr("--overwrite"));
  EXPECT_THAT(refused({"--map", "depth", "-o", "c.json", "--overwrite"}), HasSubstr("end the name in"));
  EXPECT_THAT(refused({"-o", "a.tif"}), AllOf(HasSubstr("--map"), HasSubstr("max_depth")));
  EXPECT_THAT(refused({"--map", "max_dept", "-o", "a.csv"}), HasSubstr("Did you mean"));
  EXPECT_THAT(refused({"--map", "max_depth", "--time", "0"}), HasSubstr("the whole run"));
  const auto full =
      Process(folder, {"export", "c.nc", "--map", "depth", "-o", "mine.tif", "--overwrite"}, PROGRAM, 200)
          .wait();
  EXPECT_EQ(full.exit_code, 4) << full.err;
  EXPECT_EQ(read_file(folder / "mine.tif"), "mine");
  for (const char* name : {"a.tif", "a.csv", "a.csv.draft", "mine.tif.draft"})
    EXPECT_FALSE(fs::exists(folder / name)) << name;
}

TEST_F(SlowPlaneExport, TablesHoldTheResultsNumbers) {
  ASSERT_NO_FATAL_FAILURE(run_case());
  const Result stored = result();
  const Vector x = stored.values("x"), y = stored.values("y"), depth = stored.values("depth", {2});
  EXPECT_THAT(exported({}).out, AllOf(testing::StartsWith("x,y,bed,depth,level,"),
                                      HasSubstr(fmt::format("\n{},{},,,", x[0], y[0])),
                                      HasSubstr(fmt::format("\n{},{},0.02,{},", x[2], y[2], depth[8]))));
  EXPECT_THAT(exported({"--map", "depth"}).out,
              testing::EndsWith(fmt::format("\n{},{},{}\n", x[2], y[3], depth[11])));
  EXPECT_THAT(exported({"--max"}).out, testing::StartsWith("x,y,bed,max_level,max_depth,"));
  EXPECT_THAT(exported({"--gauges"}).out, testing::StartsWith("time,'=quay level,'=quay depth,"));
  EXPECT_THAT(
      exported({"--sections"}).out,
      AllOf(testing::StartsWith("time,inlet discharge\n0,"),
            testing::EndsWith(fmt::format("\n0.2,{}\n", stored.values("sections/discharge").back()))));
  EXPECT_EQ(exported({"--balance", "-o", "balance.csv"}).exit_code, 0);
  EXPECT_THAT(read_file(folder / "balance.csv"),
              AllOf(testing::StartsWith("time,volume,west,"),
                    HasSubstr(fmt::format("\n0.2,{},0,", stored.values("balance/volume").back()))));
}

TEST_F(SlowPlaneExport, AMapIsOfOneMember) {
  ASSERT_NO_FATAL_FAILURE(run_case({"parameters.n=0.01", "friction.manning=n", "ensemble.n=[0.01, 0.2]",
                                    "initial.depth=0.5", "domain.y=[6354677.5, 6354680.3]"}));
  EXPECT_THAT(refused({"--map", "depth", "-o", "a.tif"}), HasSubstr("--member, from 0 to 1"));
  EXPECT_THAT(map({"--map", "depth", "--member", "1"}), same_cells(result().values("depth", {1, 2})));
  EXPECT_EQ(map({"--map", "bed"})[2], 0.5);
  EXPECT_THAT(exported({"--balance"}).out, AllOf(testing::StartsWith("member,time,"), HasSubstr("\n1,0.2,")));
}

TEST_F(SlowPlaneExport, WithoutGdalTheProgramSaysWhatToInstall) {
  ASSERT_NO_FATAL_FAILURE(run_case());
  const auto without_gdal = [&](Settings arguments) {
    arguments.insert(arguments.begin(), {"SLACKWATER_GDAL=./absent.so", PROGRAM});
    return Process(folder, arguments, "/usr/bin/env").wait();
  };
  for (const Settings& arguments :
       {Settings{"check", "c.json"}, {"export", "c.nc", "--map", "bed", "-o", "a.tif"}}) {
    const auto ran = without_gdal(arguments);
    EXPECT_EQ(ran.exit_code, 2);
    EXPECT_THAT(ran.err, AllOf(HasSubstr("needs GDAL"), HasSubstr("apt-get install gdal-bin")));
  }
  EXPECT_EQ(without_gdal({"export", "c.nc", "--map", "bed"}).exit_code, 0);
  EXPECT_THAT(without_gdal({"info"}).out, testing::ContainsRegex("gdal +not found"));
  EXPECT_EQ(Json::parse(command(folder, {"info", "--json"}).out)["gdal"], gdal_version().value_or(""));
}

TEST(LineExport, HasABalanceButNoMaps) {
  const Folder folder;
  ASSERT_EQ(
      command(folder, {"run", project_file("cases/dam_break.json"), "--set", "domain.cells=20"}).exit_code,
      0);
  EXPECT_THAT(command(folder, {"export", "dam_break.h5", "--balance"}).out,
              testing::StartsWith("time,volume,"));
  EXPECT_THAT(command(folder, {"export", "dam_break.h5", "-o", "a.tif"}).err, HasSubstr("has no maps"));
}

}  // namespace
}  // namespace slackwater::test
