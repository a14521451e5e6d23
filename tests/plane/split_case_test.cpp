// Ranks read a case together, each its own block, and get what one rank does.
#include "tests/plane/split_case.hpp"

#include "core/plane/motion.hpp"
#include "core/raster/gdal.hpp"

namespace slackwater::test::reading {
namespace {

using SlowSplitCase = SplitCase;

const std::string on_isles = R"(domain={"raster": "isles"})";
const std::string open_sea = R"(domain={"x": [0, 71], "y": [0, 37], "cells": [71, 37]})";

TEST_F(SplitCase, EveryKindOfKeyGivesWhatOneRankGets) {
  Vector bed = archipelago(71, 37, 1);
  for (const int cell : {20 * 71 + 31, 20 * 71 + 32, 36 * 71, 30 * 71 + 60}) bed[cell] = -1;
  raster("isles", 71, bed, {0, 37, 1});
  Vector rough = archipelago(80, 40, 2);
  for (double& n : rough) n = std::isnan(n) ? 0.5 : 6 + n;
  rough[39 * 80 + 60] = 400;
  raster("rough", 80, rough, {-4, 40, 1});
  const Shared one = expect_same_on(
      {2, 3, 4, 5},
      {on_isles, R"(bed={"zones": [{"polygon": [[5, 3], [66, 9], [30, 33]], "add": "0.01 * x"},
                                   {"circle": [500, 500, 3], "set": 1}]})",
       R"j(initial={"level": "0.2 * sin(x / 20)", "velocity_x": "x > 60 && y < 9 ? 1 : 0", "discharge_y": "y / 90"})j",
       R"(friction={"manning": {"raster": "rough", "scale": 0.005}})",
       R"(boundaries={"west": [{"inflow": 3, "span": [2, 25]}, {"level": 0.9, "span": [26, 36]}],
                      "east": {"normal_depth": 0.01}, "south": "absorbing", "nodata": "open"})",
       R"(sources=[{"rain": 1e-5, "circle": [33, 17, 12]}, {"inflow": 1, "polygon": [[0, 0], [70, 5], [20, 22]]},
                   {"inflow": 2, "circle": [60.2, 6.2, 0.1]}, {"infiltration": "y / 1e4", "circle": [40, 15, 9]}])",
       R"(output={"gauges": {"a": [32.1, 16.1], "b": [31.9, 16.4], "c": [0, 0]},
                  "sections": {"s": [[1, 1], [69, 30], [3, 35]]}})"});
  EXPECT_EQ(one->setup.patches, 5);
  EXPECT_THAT(one->warnings, ElementsAre(HasSubstr("holds no cell centre"), HasSubstr("2 is far outside"),
                                         HasSubstr("mm/h"), HasSubstr("The jump sends")));
}

TEST_F(SplitCase, CropsAndCoarseningFindTheSameCrests) {
  for (const unsigned seed : {3U, 4U}) {
    raster("isles", 147, archipelago(147, 79, seed), {0, 79, 1});
    const Shared one = expect_same_on(
        {seed == 3 ? 2 : 5},
        {R"(domain={"raster": "isles", "x": [3, 146], "y": [1, 76], "coarsen": 2})", "initial.level=-1",
         R"(bed={"value": "abs(x - 67.5) < 0.5 || abs(y - 34.5) < 0.5 ? 2 : -2"})",
         "boundaries.nodata=open"});
    EXPECT_THAT(one->warnings, ElementsAre(HasSubstr("Crests are lowered in")));
  }
}

TEST_F(SplitCase, NodataIsFoundAcrossPeriodicSides) {
  Json rows = Json::array();
  const Vector bed = archipelago(67, 35, 5);
  for (auto row = bed.begin(); row != bed.end(); row += 67) rows.push_back(Vector(row, row + 67));
  expect_same_on({2, 4}, {R"(domain={"x": [0, 67], "y": [0, 35], "cells": [67, 35]})", "bed=" + rows.dump(),
                          R"(boundaries={"west": "periodic", "east": "periodic", "south": "periodic",
                                         "north": "periodic", "nodata": "open"})"});
}

TEST_F(SplitCase, RanksMayHaveNoCell) {
  raster("isles", 33, archipelago(33, 9, 6), {0, 9, 1});
  const Settings others{"initial.velocity_y=1", "friction.chezy=40", "boundaries.nodata=open",
                        R"(sources=[{"rain": 1e-5, "circle": [9, 4, 3]}, {"infiltration": 1e-6}])"};
  for (const char* domain :
       {R"(domain={"raster": "isles"})", R"(domain={"raster": "isles", "coarsen": 3})"}) {
    Settings settings = others;
    settings.emplace_back(domain);
    expect_same_on({4}, settings);
  }
}

TEST_F(SplitCase, AWaveIsMeasuredAcrossBlocks) {
  for (const auto& [level, height] : {std::pair("x / 100", 0.7), std::pair("-y / 100", 0.36)}) {
    const Shared one = expect_same_on({5}, {open_sea, "bed=-9", std::string("initial.level=") + level});
    EXPECT_NEAR(one->members[0].outset.highest_wave, height, 1e-12);
  }
}

TEST_F(SplitCase, OnlyFewerMembersThanRanksAreSplit) {
  const Settings pair{open_sea, R"(ensemble={"a": [1, 2]})", "initial.level=a + x / 100",
                      R"(sources=[{"rain": 1e-5, "circle": [30, 20, 9]}])"};
  expect_same_on({3}, pair);
  for (const Shared& problem : read_on(2, pair).problems) {
    EXPECT_EQ(problem->peers->size(), 1);
    EXPECT_EQ(problem->members[1].fields.depth.size(), 71U * 37);
  }
  expect_same_refusal({open_sea, R"(ensemble={"a": [1, -1]})", "initial.depth=x > 65 ? a : 1"}, "member 1: ");
}

TEST_F(SplitCase, TheFirstFaultIsEveryRanksError) {
  Vector holed(std::size_t{71} * 37, 0.03);
  holed[30 * 71 + 2] = holed[29 * 71 + 69] = gap;
  raster("holed", 71, holed, {0, 37, 1});
  raster("short", 71, Vector(std::size_t{71} * 30, 1), {0, 37, 1});
  const std::vector<std::pair<std::string, std::string>> faults{
      {"bed=sqrt(y + 30 - x > 0 && y > 3 ? 1 : -1)", "NaN at x = 66.5, y = 36.5"},
      {R"j(bed={"zones": [{"circle": [68, 2, 1], "add": "log(-1)"}, {"circle": [2, 35, 1], "add": "1 / 0"}]})j",
       "bed.zones[0]"},
      {R"j(bed={"value": "x > 69 ? log(-1) : 0", "zones": 3})j", "bed.value"},
      {"initial.depth=y - x / 10", "at (65.5, 6.5)"},
      {R"(friction.manning={"raster": "holed"})", "NODATA at (69.5, 7.5)"},
      {R"(bed={"raster": "short"})", "does not cover the domain's cell at (0.5, 6.5)"},
      {R"(bed={"raster": "holed", "band": 2})", "has no band 2"},
      {R"(bed={"raster": "absent.tif"})", "absent.tif"},
      {"friction.chezy=x > 69 && y < 2 ? 0 : 30", "greater than 0"},
      {R"(sources=[{"infiltration": "60 - x"}])", "at (60.5, 36.5)"},
      {R"(boundaries.east={"normal_depth": 0.01})", "needs friction"},
      {"time.end=-1", "time.end"}};
  for (const auto& [setting, part] : faults) expect_same_refusal({open_sea, setting}, part);
  expect_same_refusal({R"(domain={"raster": "holed"})", "output.gauges.a=[69.5, 7.5]"}, "on NODATA");
}

TEST_F(SplitCase, AFileThatOneRankCannotOpenStopsAll) {
  folder.write("tide.csv", "0,1\n10,1\n");
  const std::string text =
      parse(pond, {open_sea, R"(boundaries.west={"level": {"file": "tide.csv"}})"}).dump();
  const Folder empty;
  const std::vector<std::string> errors = ThreadRanks(3).run([&](const Peers& peers) {
    read_problem({plane::plane_kind()}, {text, "", (peers.rank() == 1 ? empty : folder).path()}, {}, {1e12},
                 peers);
  });
  EXPECT_THAT(errors, testing::Each(AllOf(errors[1], HasSubstr("tide.csv"))));
}

TEST_F(SlowSplitCase, ADamagedFileGivesOneMessage) {
  if (!gdal_version()) GTEST_SKIP() << "GDAL is absent";
  const std::string tiff = geotiff_of({520, 260, 0, 260, 1, ""}, archipelago(520, 260, 7), "bed", "m").bytes;
  folder.write("cut.tif", tiff.substr(0, tiff.size() * 7 / 10));
  expect_same_refusal({R"(domain={"raster": "cut.tif"})"}, "damaged or cut short");
}

TEST_F(SlowSplitCase, TooManyPatchesAreRefused) {
  // Strips along x and y, which give each of 256 by 256 cells its own set of sources.
  Json sources = Json::array();
  for (int i = 1; i < 256; ++i) {
    sources.push_back({{"rain", 0}, {"polygon", {{i, 0}, {i + 1, 0}, {i + 1, 256}, {i, 256}}}});
    sources.push_back({{"rain", 0}, {"polygon", {{0, i}, {0, i + 1}, {256, i + 1}, {256, i}}}});
  }
  const std::string square = R"(domain={"x": [0, 256], "y": [0, 256], "cells": [256, 256]})";
  expect_same_refusal({square, "sources=" + sources.dump()}, "more than 65535 different ways");
}

TEST_F(SplitCase, ARankReadsOnlyItsWindows) {
  // The domain is the east third.
  struct Watched : RasterSource {
    mutable std::array<std::vector<Block>, 4> windows;  // by rank
    RasterHeader header() const override {
      return {300, 130, std::array<double, 6>{0, 1, 0, 130, 0, -1}, "", {{"", 1, 0, {}}}};
    }
    Vector read(int /*band*/, const Window& at) const override {
      windows[this_rank].push_back({at.column, at.row, at.columns, at.rows});
      Vector values;
      for (int i = 0; i < at.columns * at.rows; ++i)
        values.push_back(at.column + i % at.columns < 200 ? gap : 1);
      return values;
    }
  };
  const auto bed = std::make_shared<Watched>();
  const auto depth = std::make_shared<Watched>();
  const NamedRaster named_bed("bed", bed);
  const NamedRaster named_depth("depth", depth);
  const Reading reading =
      read_on(4, {R"(domain={"raster": "bed", "x": [8, 300]})", "initial.depth.raster=depth"});
  std::int64_t counted_cells = 0;
  for (int rank = 0; rank < 4; ++rank) {
    ASSERT_EQ(reading.errors[rank], "");
    Block own = reading.problems[rank]->setup.block();
    own.column += 8;
    EXPECT_THAT(depth->windows[rank], ElementsAre(own));
    ASSERT_THAT(bed->windows[rank], ElementsAre(testing::_, own));
    counted_cells += bed->windows[rank][0].cells();
    EXPECT_LT(bed->windows[rank][0].cells(), 292 * 130 / 3);
    EXPECT_NEAR(static_cast<double>(own.within({200, 0, 100, 130}).cells()), 100 * 130 / 4.0,
                100 * 130 / 16.0);
  }
  EXPECT_EQ(counted_cells, 292 * 130);
}

TEST_F(SplitCase, NothingNeedsTheFieldsOnceTheyAreReleased) {
  const Settings settings{open_sea, "initial.level=1 + x / 100",
                          R"(sources=[{"rain": 1e-5, "point": [3, 3]}])"};
  const Shared kept = read_on(1, settings).problems[0];
  Capacity once{1e12};
  once.runs_once = true;
  const Shared freed = read_on(1, settings, once).problems[0];
  for (const Shared& problem : {kept, freed}) problem->release_fields(0);
  EXPECT_EQ(kept->members[0].fields.bed.size(), 71U * 37);
  EXPECT_EQ(freed->members[0].fields.bed.capacity() + freed->setup.patch_of_cell.capacity(), 0U);
  EXPECT_EQ(common_facts(*freed), common_facts(*kept));
  Workspace workspace;
  const plane::Forcing forcing(*freed, freed->members[0], workspace);
  EXPECT_NEAR(forcing.scales().mean_depth, 1.355, 1e-12);
}

TEST_F(SplitCase, MemoryCountsARanksShare) {
  const Settings settings{R"(domain={"x": [0, 128], "y": [0, 64], "cells": [128, 64]})",
                          "friction.manning=0.03"};
  const Footprint bytes = read_on(1, settings).problems[0]->footprint(1);
  // Too little for the engine, the fields and the member's records at once.
  Capacity capacity{bytes.device + bytes.member_cells};
  EXPECT_THAT(read_on(1, settings, capacity).errors,
              ElementsAre(HasSubstr("split the grid over more ranks")));
  capacity.runs_once = true;
  EXPECT_THAT(read_on(1, settings, capacity).errors, ElementsAre(""));
  capacity.host_bytes /= 4;
  EXPECT_THAT(read_on(3, settings, capacity).errors, testing::Each(HasSubstr("for each rank")));
  EXPECT_THAT(read_on(4, settings, capacity).errors, testing::Each(""));
  const Capacity gpu{1e12, true, 0.6 * bytes.device};
  EXPECT_THAT(read_on(1, settings, gpu).errors, ElementsAre(HasSubstr("split the grid over more GPUs")));
  EXPECT_THAT(read_on(2, settings, gpu).errors, testing::Each(""));
}

}  // namespace
}  // namespace slackwater::test::reading
