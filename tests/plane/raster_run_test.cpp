// Whole runs on rasters as people have them.
#include "tests/plane/raster_files.hpp"

namespace slackwater::test {
namespace {

class RasterRun : public WithGdal, public testing::WithParamInterface<std::string> {
 protected:
  Json on(const std::string& bytes, const Settings& settings = {}) {
    Json setup = parse(R"({"initial": {"level": 0}, "time": {"end": 1}})");
    setup["scheme"] = GetParam();
    setup["domain"]["raster"] = folder.write("bed.dat", bytes).string();
    return with(setup, settings);
  }
  // Its water starts tilted, so that it moves.
  Result sloshing(const std::string& bytes) {
    return result_of(on(bytes, {"initial.level=1 + x/900 + y/600", "time.end=10"}));
  }
};
INSTANTIATE_TEST_SUITE_P(, RasterRun, testing::Values("exex2", "imex2"),
                         [](const auto& scheme) { return scheme.param; });

void expect_same_maps(const Result& a, const Result& b) {
  for (const char* name : {"x", "y", "bed", "depth", "discharge_x", "discharge_y"})
    EXPECT_THAT(a.values(name), same_cells(b.values(name))) << name;
  EXPECT_GT(a.values("max_speed")[0], 1e-3);
}

TEST_P(RasterRun, NodataIsAWallThatGetsNoRain) {
  Vector bed(25);
  bed[12] = -9999;
  const Result result =
      result_of(on(ascii_grid(5, bed), {"initial.level=1", R"(sources=[{"rain": 0.001}])"}));
  EXPECT_EQ(result.values("balance/volume").front(), 24);
  EXPECT_NEAR(result.values("balance/volume").back(), 24.024, 1e-12);
  EXPECT_TRUE(std::isnan(result.values("depth").rbegin()[12]));
}

TEST_P(RasterRun, PackedNodataIsNoPit) {
  std::vector<std::int16_t> packed(9, 250);
  packed[4] = -32768;
  const Result result = result_of(on(Tiff(3, packed)
                                         .at(0, 3, 1)
                                         .nodata("-32768")
                                         .band_has("scale", "0.01")
                                         .band_has("offset", "-5")
                                         .bytes()));
  Vector bed(9, -2.5);
  bed[4] = NAN;
  EXPECT_THAT(result.values("bed"), same_cells(bed));
  EXPECT_EQ(result.values("balance/volume").back(), 20);
}

TEST_P(RasterRun, FeetAreNeverMetres) {
  Tiff tiff(10, Vector(100, -10));
  tiff.band_has("unittype", "US survey foot");
  EXPECT_THAT(refusal(on(tiff.at(984000, 200000, 10).in_epsg(2263).bytes())),
              AllOf(HasSubstr("foot"), HasSubstr("gdalwarp")));
  EXPECT_NEAR(result_of(on(tiff.at(5e5, 4e6, 10).in_epsg(32618).bytes())).values("balance/volume").back(),
              30'480.06, 0.005);
}

TEST_P(RasterRun, DegreesAreRefusedButAFlumeRuns) {
  Tiff tiff(3, Vector(9, -0.1));
  EXPECT_THAT(refusal(on(tiff.at(204.9, 19.77, 1.0 / 10800).bytes())), HasSubstr("gdalwarp"));
  EXPECT_NEAR(
      result_of(on(tiff.at(0, 0.042, 0.014).bytes(), {"time.end=0.05"})).values("balance/volume").back(),
      0.1 * 0.042 * 0.042, 1e-15);
  EXPECT_THAT(refusal(on(tiff.at(-81, 42, 0.001).in_epsg(4326).bytes())), HasSubstr("gdalwarp"));
}

TEST_P(RasterRun, OneBedStoredInManyWaysGivesOneResult) {
  const Vector north_first{0.4, 0.5, 0.6, 0.2, 0.3, 0.4, 0, 0.1, 0.2},
      south_first{0, 0.1, 0.2, 0.2, 0.3, 0.4, 0.4, 0.5, 0.6};
  Tiff tiff(3, north_first);
  const Result first = sloshing(ascii_grid(3, north_first, "xllcorner 0\nyllcorner 0\ncellsize 30\n"));
  EXPECT_EQ(first.values("x"), (Vector{15, 45, 75}));
  EXPECT_EQ(first.values("y"), (Vector{75, 45, 15}));
  EXPECT_EQ(first.values("bed"), north_first);
  expect_same_maps(first, sloshing(ascii_grid(3, north_first, "xllcenter 15\nyllcenter 15\ncellsize 30\n")));
  expect_same_maps(first, sloshing(Tiff(tiff).at(15, 75, 30).as_points().bytes()));
  expect_same_maps(first, sloshing(Tiff(3, south_first).at({0, 30, 0, 0, 0, 30}).bytes()));
  expect_same_maps(first, sloshing(tiff.at({0, 30, 0, 90, 0, -30 - 1e-13}).bytes()));
  EXPECT_THAT(refusal(on(tiff.at({0, 30, 2, 90, 2, -30}).bytes())), HasSubstr("rotated"));
  EXPECT_THAT(refusal(on(tiff.at({0, 1, 0, 6, 0, -2}).bytes())), HasSubstr("must be square"));
}

TEST_P(RasterRun, GridsAreMatchedByPosition) {
  const auto with_roughness = [&](const Tiff& roughness) {
    Json setup =
        on(Tiff(2, Vector(4, -0.2)).at(5e5, 4e6, 1).in_epsg(32618).bytes(), {"initial.velocity_x=0.3"});
    setup["friction"]["manning"]["raster"] = folder.write("n.tif", roughness.bytes()).string();
    return setup;
  };
  Tiff fitting(2, Vector{0.02, 0.04, 0.06, 0.08});
  const Result first = result_of(with_roughness(fitting.at(5e5, 4e6, 1).in_epsg(32618)));
  expect_same_maps(
      first,
      result_of(with_roughness(Tiff(3, Vector{0.2, 0.02, 0.04, 0.2, 0.06, 0.08}).at(5e5 - 1, 4e6, 1))));
  EXPECT_THAT(refusal(with_roughness(Tiff(fitting).at(5e5 + 1000, 4e6, 1))), HasSubstr("n.tif"));
  EXPECT_THAT(refusal(with_roughness(fitting.in_epsg(32619))), AllOf(HasSubstr("n.tif"), HasSubstr("32619")));
}

}  // namespace
}  // namespace slackwater::test
