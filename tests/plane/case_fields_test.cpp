// The domain, fields, zones, polygon files and coarsening.
#include "core/plane/case/region.hpp"
#include "core/run/reader.hpp"
#include "tests/plane/case_trial.hpp"

namespace slackwater::test::reading {
namespace {

const Vector counted{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
const std::string on_terrain = R"(domain={"raster": "dem"})";

TEST_F(PlaneCase, AFieldHasTheNorthRowFirstInEveryForm) {
  raster("dem", 4, counted);
  raster("packed", 4, map(counted, [](double z) { return 2 * z + 6; }));
  for (const char* bed : {"bed=(x + 5)/10 + 4*(25 - y)/10",
                          "bed=[[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12]]", R"(bed={"raster": "dem"})",
                          R"(bed={"raster": "packed", "scale": 0.5, "offset": -3})", on_terrain.c_str()})
    EXPECT_THAT(fields({bed}).bed, Is(counted)) << bed;
  EXPECT_THAT(fields({on_terrain, "bed.scale=-1"}).bed, Is(map(counted, std::negate<>())));
}

TEST_F(PlaneCase, TheStartIsDepthAndDischarges) {
  const plane::Fields& start =
      fields({"bed=x/10", "initial.level=2", "initial.velocity_x=2", "initial.discharge_y=z"});
  EXPECT_THAT(start.depth, Is({1.5, 0.5, 0, 0, 1.5, 0.5, 0, 0, 1.5, 0.5, 0, 0}));
  EXPECT_THAT(start.discharge_x, Is({3, 1, 0, 0, 3, 1, 0, 0, 3, 1, 0, 0}));
  EXPECT_THAT(start.discharge_y, Is({0.5, 1.5, 0, 0, 0.5, 1.5, 0, 0, 0.5, 1.5, 0, 0}));
  EXPECT_THAT(fields({"initial.velocity_x=0"}).discharge_x, IsEmpty());
}

TEST_F(PlaneCase, FrictionIsThatOfTheLine) {
  for (const FrictionLaw& law : friction_laws) {
    const plane::PlaneProblem& problem = read({fmt::format("friction.{}=0.7", law.name), "gravity=3"});
    EXPECT_EQ(problem.setup.drag, law.drag);
    EXPECT_EQ(problem.members[0].fields.drag, Vector(12, law.k(0.7, 3)));
    EXPECT_EQ(problem.setup.gravity, 3);
  }
}

TEST_F(PlaneCase, ACropKeepsTheCellsWhoseCentresItHolds) {
  raster("dem", 4, counted, {1000, 2030});
  const plane::PlaneProblem& problem = read({on_terrain, "domain.x=[1012, 9999]", "domain.y=[2000, 2019]"});
  EXPECT_THAT(problem.members[0].fields.bed, Is({6, 7, 8, 10, 11, 12}));
  EXPECT_EQ(problem.grid.west_edge, 1010);
  EXPECT_EQ(problem.grid.north_edge, 2020);
  EXPECT_THAT(refused({on_terrain, "domain.x=[0, 40]"}),
              HasSubstr("x from 1000 to 1040 and y from 2000 to 2030"));
}

TEST_F(PlaneCase, ACropReadsOnlyItsWindowOfARasterTooLargeToHold) {
  struct Vast : RasterSource {
    RasterHeader header() const override {
      return {900'000, 900'000, std::array<double, 6>{0, 10, 0, 9e6, 0, -10}, "", {{}}};
    }
    Vector read(int /*band*/, const Window& window) const override {
      if (window.columns != 4 || window.rows != 3) throw std::logic_error("too much is read");
      return Vector(12, window.row);
    }
  };
  const NamedRaster vast("vast", std::make_shared<Vast>());
  EXPECT_EQ(fields({"domain.raster=vast"}).bed, Vector(12, 899'997));
  EXPECT_THAT(refused({R"(domain={"raster": "vast"})"}), HasSubstr("the limit is 2000000000"));
  // The fine cells count, though the coarse ones are few.
  EXPECT_THAT(memory_shortage(read(), 1, {1e9}), IsEmpty());
  const CaseText large{
      parse(pond, {R"(domain={"raster": "vast", "x": [0, 1e5], "y": [0, 1e5], "coarsen": 1000})"}).dump(), "",
      ""};
  try {
    read_problem({plane::plane_kind()}, large, {}, {1e9});
    ADD_FAILURE();
  } catch (const InputError& error) {
    EXPECT_THAT(error.what(), HasSubstr("2.4 GB"));
  }
}

TEST_F(PlaneCase, RastersAreMatchedByPosition) {
  const std::string utm = projected_crs("EPSG:32756");
  raster("dem", 4, counted, {0, 30, 10, utm});
  raster("wider", 5, {0, 1, 2, 3, 4, 0, 5, 6, 7, 8, 0, 9, 10, 11, 12}, {-10});
  EXPECT_THAT(fields({on_terrain, "initial.depth.raster=wider"}).depth, Is(counted));
  raster("away", 4, counted, {1000});
  raster("part", 4, counted, {10});
  raster("shifted", 5, Vector(15, 1), {-5});
  raster("finer", 8, Vector(48, 1), {0, 30, 5});
  raster("zone55", 4, counted, {0, 30, 10, projected_crs("EPSG:32755")});
  expect_refusals(
      {{"initial.depth.raster=away", "misses the domain"},
       {"initial.depth.raster=part", "does not cover the domain's cell at (5, 25)"},
       {"initial.depth.raster=shifted", "0.5 of a cell. Resample it: gdalwarp -te 0 0 40 30 -ts 4 3"},
       {"initial.depth.raster=finer", "cells of 5 m"},
       {"initial.depth.raster=zone55", "Reproject"},
       {"domain.crs=EPSG:32755", "the raster is in"},
       {"domain.cells=[4, 3]", "\"domain.x\" is missing"}},
      {on_terrain});
}

TEST_F(PlaneCase, NodataIsOutsideOrDryOrRefused) {
  raster("dem", 2, {gap, 0, 0, 0});
  raster("same", 2, {gap, 2, 2, 2});
  raster("more", 2, {gap, gap, 2, 2});
  EXPECT_EQ(read({on_terrain}).inside_cells, 3);
  EXPECT_THAT(fields({on_terrain, "bed=-1"}).bed, Is({gap, -1, -1, -1}));
  EXPECT_THAT(fields({on_terrain, R"(bed.zones=[{"circle": [0, 0, 99], "set": -1}])"}).bed,
              Is({gap, -1, -1, -1}));
  for (const char* water : {"initial.level.raster=more", "initial.depth.raster=more"})
    EXPECT_THAT(fields({on_terrain, water}).depth, Is({0, 0, 2, 2}));
  EXPECT_THAT(fields({on_terrain, "friction.darcy_weisbach.raster=same"}).drag, Is({0, 0.25, 0.25, 0.25}));
  EXPECT_THAT(refused({on_terrain, "friction.darcy_weisbach.raster=more"}), HasSubstr("NODATA at (15, 25)"));
  EXPECT_THAT(
      fields({on_terrain,
              R"(friction.darcy_weisbach={"raster": "more", "zones": [{"point": [15, 25], "set": 4}]})"})
          .drag,
      Is({0, 0.5, 0.25, 0.25}));
  raster("undeclared", 2, {-9999, 0, 0, 0});
  EXPECT_THAT(warned({R"(domain={"raster": "undeclared"})"}), HasSubstr("-a_nodata -9999"));
  raster("trench", 2, {-9999, -9990, -5000, 0});
  EXPECT_EQ(warned({R"(domain={"raster": "trench"})"}), "");
}

TEST_F(PlaneCase, ABandInFeetBecomesMetres) {
  raster("dem", 10, Vector(100, -10), {0, 100, 10, "", "US survey foot"});
  EXPECT_NEAR(100 * sum(fields({on_terrain, "initial.level=0"}).depth), 30480.06, 0.005);
  EXPECT_THAT(refused({on_terrain, "bed.scale=0.3048"}), HasSubstr("metres already"));
  raster("odd", 2, Vector(4, 0), {0, 100, 10, "", "cubit"});
  EXPECT_THAT(warned({R"(domain={"raster": "odd"})"}), HasSubstr("\"cubit\", and is taken as metres"));
}

TEST_F(PlaneCase, ZonesApplyInOrder) {
  EXPECT_THAT(fields({"parameters.a=7", R"(bed={"value": 1, "zones": [
    {"polygon": [[0, 0], [20, 0], [20, 30], [0, 30]], "set": "a"}, {"circle": [15, 15, 10], "add": 1},
    {"point": [39, 1], "set": "x"}]})"})
                  .bed,
              Is({7, 8, 1, 1, 8, 8, 2, 1, 7, 8, 1, 35}));
  EXPECT_THAT(warned({R"(bed.zones=[{"circle": [10, 10, 1], "add": 1}])"}),
              HasSubstr("holds no cell centre"));
}

// The reference counts the turns about each centre, which is another method than the scan of rows.
TEST(Regions, APolygonHoldsTheCentresThatItWindsAround) {
  std::mt19937 random(5);
  const Grid grid{23, 17, -3, 40, 1.7, ""};
  for (int trial = 0; trial < 50; ++trial) {
    const Vector x = random_values(random, 3 + trial % 9, -10, 45);
    const Vector y = random_values(random, x.size(), 5, 50);
    plane::Ring ring;
    for (std::size_t i = 0; i < x.size(); ++i) ring.push_back({x[i], y[i]});
    std::vector<std::int64_t> held, wound;
    for (const plane::CellRun run : plane::Region{{{ring}, {ring}}}.cells(grid)) {
      for (std::int64_t cell = run.first; cell < run.end; ++cell) held.push_back(cell);
    }
    for (std::int64_t cell = 0; cell < grid.cells(); ++cell) {
      const auto bearing = [&](std::size_t i) {
        return std::atan2(y[i % x.size()] - grid.y_of(cell / 23), x[i % x.size()] - grid.x_of(cell % 23));
      };
      double angle = 0;
      for (std::size_t i = 0; i < x.size(); ++i)
        angle += std::remainder(bearing(i + 1) - bearing(i), 2 * M_PI);
      if (std::lround(angle / (2 * M_PI)) % 2 != 0) wound.push_back(cell);
    }
    EXPECT_EQ(held, wound) << trial;
  }
}

class PolygonFile : public PlaneCase {
 protected:
  Settings marking(const std::string& bytes) const {
    folder.write("shape", bytes);
    return {R"(bed.zones=[{"polygon": {"file": "shape"}, "add": 1}])"};
  }
};

TEST_F(PolygonFile, MayBeATableAsPeopleSaveIt) {
  for (const char* table : {"0,0\n20,0\n20,20\n0,20\n", "0 0\r\n20 0\r\n20 20\r\n0 20\r\n0 0\r\n",
                            "\xEF\xBB\xBFx;y\n0;0\n19,5;0\n19,5;19,5\n0;19,5\n",
                            "id,Northing (m),Easting (m),z\n1,0,0,9\n2,0,20,9\n3,20,20,9\n4,20,0,9\n",
                            "0,0\n10,0\n10,20\n0,20\n0,0\n10,0\n20,0\n20,20\n10,20\n",
                            "name,x,y\na,0,0\na,10,0\na,10,20\na,0,20\nb,20,20\nb,10,20\nb,10,0\nb,20,0\n"})
    EXPECT_THAT(fields(marking(table)).bed, Is({0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0})) << table;
  EXPECT_THAT(refused(marking("1,0,0\n2,20,0\n3,20,20\n")), HasSubstr("x_column"));
  EXPECT_THAT(refused(marking("0,0\n20,0\n20,oops\n0,20\n")), HasSubstr("line 3"));
  for (const char* table : {"x,y\n#N/A,0\n20,0\n20,20\n0,20\n", ",0\n20,0\n20,20\n0,20\n"})
    EXPECT_THAT(refused(marking(table)), HasSubstr("neither a header nor a corner")) << table;
  EXPECT_THAT(refused(marking("0,0\n20,0\n#REF!,20\n0,20\n")), HasSubstr("line 3"));
  EXPECT_THAT(refused(marking("0,0\n20,0\n")), HasSubstr("fewer than three"));
}

TEST_F(PolygonFile, MayBeGeoJsonWithHolesAndParts) {
  const std::string ringed =
      "[[[0,0],[30,0],[30,30],[0,30],[0,0]], [[10,10],[20,10],[20,20],[10,20],[10,10]]]";
  const std::string overlapping = "[[[20,0,5],[40,0,5],[40,10,5],[20,10,5],[20,0,5]]]";
  const auto polygon = [](const std::string& rings) {
    return R"({"type": "Polygon", "coordinates": )" + rings + "}";
  };
  const auto feature = [](const std::string& shape) {
    return R"({"type": "Feature", "geometry": )" + shape + "}";
  };
  for (const std::string& text :
       {fmt::format(R"({{"type": "MultiPolygon", "coordinates": [{}, {}]}})", ringed, overlapping),
        fmt::format(R"({{"type": "GeometryCollection", "geometries": [{}, {}]}})", polygon(ringed),
                    polygon(overlapping)),
        fmt::format(R"({{"type": "FeatureCollection", "features": [{}, {}, {}]}})", feature(polygon(ringed)),
                    feature("null"), feature(polygon(overlapping)))})
    EXPECT_THAT(fields(marking(text)).bed, Is({1, 1, 1, 0, 1, 0, 1, 0, 1, 1, 1, 1})) << text;
  EXPECT_THAT(refused(marking(R"({"type": "LineString", "coordinates": [[0, 0], [9, 9]]})")),
              HasSubstr("buffer"));
  EXPECT_THAT(refused(marking(R"({"type": "FeatureCollection", "features": []})")), HasSubstr("no polygon"));
  EXPECT_THAT(refused(marking(R"({"rings": []})")), HasSubstr("not GeoJSON"));

  Settings in_utm = marking(polygon("[[[151.7,-32.9],[151.8,-32.9],[151.8,-32.8]]]"));
  in_utm.push_back(
      R"(domain={"x": [382000, 382040], "y": [6354000, 6354030], "cells": [4, 3], "crs": "EPSG:32756"})");
  EXPECT_THAT(refused(in_utm), HasSubstr("longitude"));
  const auto named = [&](const char* code) {
    marking(
        fmt::format(R"({{"crs": {{"properties": {{"name": "urn:ogc:def:crs:EPSG::{}"}}}}, "type": "Polygon",
      "coordinates": [[[382000, 6354000], [382040, 6354000], [382040, 6354030]]]}})",
                    code));
    return refused(in_utm);
  };
  EXPECT_EQ(named("32756"), "accepted");
  EXPECT_THAT(named("32755"), HasSubstr("ogr2ogr"));
}

TEST_F(PlaneCase, CoarseningAveragesAfterTheZones) {
  raster("dem", 7, {1, 3, gap, 2, gap, gap, 9, 5, 7, gap, 4, gap, 1, 9, 9, 9, 9, 9, 9, 9, 9});
  const plane::PlaneProblem& problem =
      read({on_terrain, "domain.coarsen=2", R"(bed.zones=[{"point": [5, 25], "add": 2}])"});
  EXPECT_THAT(problem.members[0].fields.bed, Is({4.5, 3, gap}));
  EXPECT_EQ(problem.grid.cell_width, 20);
  EXPECT_EQ(problem.grid.north_edge, 30);
}

TEST_F(PlaneCase, CoarseningKeepsStillWaterLevelAndAReservoirsVolume) {
  const std::string fine = R"(domain={"x": [0, 30], "y": [0, 30], "cells": [30, 30], "coarsen": 3})";
  const plane::Fields& lake = fields({fine, "bed=sin(x*y)", "initial.level=0.1"});
  for (std::size_t i = 0; i < 100; ++i) EXPECT_EQ(lake.depth[i], std::max(0.1 - lake.bed[i], 0.0));
  EXPECT_NEAR(9 * sum(fields({fine, "initial.level=x < 10 ? 2 : -100"}).depth), 600, 1e-10);
}

TEST_F(PlaneCase, ALeveeLostByCoarseningIsWarnedOf) {
  const auto on = [&](const std::string& bed, const std::string& level) {
    return warned({R"(domain={"x": [0, 100], "y": [0, 100], "cells": [100, 100], "coarsen": 5})",
                   "bed=" + bed, "initial.level=" + level});
  };
  EXPECT_THAT(on("x == 52.5 ? 2 : 0", "x < 52 ? 1 : 0"),
              HasSubstr("a crest of 2 m at (52.5, 99.5) falls to 0.4 m"));
  EXPECT_THAT(on("y == 50.5 ? 2 : 0", "y < 50 ? 1 : 0"), HasSubstr("a crest of 2 m at (0.5, 50.5)"));
  EXPECT_THAT(on("x == y ? 2 : 0", "x < y ? 1 : 0"), HasSubstr("a crest of 2 m"));
  // The levee that holds water comes before a higher one on dry land.
  EXPECT_THAT(on("x == 22.5 ? 2 : x == 82.5 ? 9 : 0", "x < 22 ? 1 : 0"),
              HasSubstr("a crest of 2 m at (22.5"));
  for (const char* sound :
       {"x > 45 && x < 55 ? 2 : 0", "x/3 + y/7 - 9", "x == 52.5 ? 32 : x > 20 ? 30 : 0",
        "3*sin(x/9)*cos(y/11)", "x == 52.5 ? -48 : -50", "x == 52.5 && y == 52.5 ? 2 : 0"})
    EXPECT_EQ(on(sound, "1"), "") << sound;
}

TEST_F(PlaneCase, ABadDomainOrFieldIsRefusedWithItsCure) {
  expect_refusals({{"domain.cells=[4, 6]", "must be square. Use [4, 3] cells."},
                   {"domain.y=[0, 33]", "domain.y = [0, 30]"},
                   {"domain.cells=12", "[columns, rows]"},
                   {"domain.cells=[400000, 300000]", "the limit is"},
                   {"domain.coarsen=4", "from 1 to 3"},
                   {"domain.crs=EPSG:4326", "domain.crs"},
                   {"bed=[[1, 2, 3, 4]]", "1 rows, where the domain has 3"},
                   {"bed=[[1], [2], [3]]", "bed[0]"},
                   {"bed=z", "\"z\" is not known"},
                   {"bed=dem.tif", R"({"raster": )"},
                   {"bed=log(x - 10)", "NaN at x = 5, y = 25"},
                   {"bed.raster=absent.tif", "absent.tif"},
                   {R"(bed={"value": 1, "scale": 2})", "only a \"raster\""},
                   {R"(bed.zones=[{"set": 1}])", "a zone needs"},
                   {R"(bed.zones=[{"circle": [1, 1, 0], "set": 1}])", "radius"},
                   {"initial.depth=x - 10", "-5 at (5, 25)"},
                   {"initial.level=null", "\"level\" or \"depth\""},
                   {"friction.chezy=0", "greater than 0"},
                   {R"(friction={"manning": 0.03, "chezy": 40})", "exclude each other"}});
  EXPECT_EQ(read({"domain.y=[0, 30.000000000003]"}).grid.cell_width, 10);
}

}  // namespace
}  // namespace slackwater::test::reading
