// Reading rasters, and judging their coordinate systems.
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/plane/raster_files.hpp"

namespace slackwater::test {
namespace {

template <class Action>
std::string raster_fault(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string fault_in_raster(const fs::path& file) {
  return raster_fault([&] { all_of_raster(*Raster::open(file)); });
}

class RasterFile : public WithGdal {
 protected:
  void SetUp() override {
    testing::internal::CaptureStderr();
    WithGdal::SetUp();
  }
  void TearDown() override { EXPECT_EQ(testing::internal::GetCapturedStderr(), ""); }

  std::unique_ptr<Raster> open(const std::string& bytes) {
    return Raster::open(folder.write("bed.dat", bytes));
  }
  Vector cells(const Tiff& tiff) { return all_of_raster(*open(tiff.bytes())); }
  std::string fault(const std::string& bytes) { return fault_in_raster(folder.write("bed.dat", bytes)); }
  std::string fault(const Tiff& tiff) { return fault(tiff.bytes()); }
  Tiff six() const { return {3, values}; }

  const Vector values{0.1, 0.2, 0.3, 1234.56789012345, 5, 6};
};

TEST_F(RasterFile, CornersCentresAndPointsNameTheSameCells) {
  for (const std::string& bytes : {ascii_grid(3, values, "xllcorner 0\nyllcorner 0\ncellsize 30\n"),
                                   ascii_grid(3, values, "XLLCENTER 15\r\nYLLCENTER 15\r\nCELLSIZE 30\r\n"),
                                   six().at(0, 60, 30).bytes(), six().at(15, 45, 30).as_points().bytes()}) {
    const auto raster = open(bytes);
    const Grid& grid = raster->grid();
    EXPECT_EQ((Vector{grid.x_of(0), grid.y_of(1), grid.east_edge(), grid.north_edge}),
              (Vector{15, 15, 90, 60}));
    EXPECT_EQ(grid.crs, "");
    EXPECT_EQ(all_of_raster(*raster), values);
  }
}

TEST_F(RasterFile, RowsAndColumnsMayRunEitherWay) {
  const std::pair<std::array<double, 6>, Vector> forms[] = {{{100, 2, 0, 204, 0, -2}, {1, 2, 3, 4, 5, 6}},
                                                            {{100, 2, 0, 200, 0, 2}, {4, 5, 6, 1, 2, 3}},
                                                            {{106, -2, 0, 204, 0, -2}, {3, 2, 1, 6, 5, 4}},
                                                            {{106, -2, 0, 200, 0, 2}, {6, 5, 4, 3, 2, 1}}};
  for (const auto& [transform, stored] : forms) {
    const auto raster = open(Tiff(3, stored).at(transform).bytes());
    EXPECT_EQ(raster->grid().west_edge, 100);
    EXPECT_EQ(raster->grid().north_edge, 204);
    EXPECT_EQ(all_of_raster(*raster), (Vector{1, 2, 3, 4, 5, 6}));
    EXPECT_EQ(raster->read(1, {1, 1, 2, 1}), (Vector{5, 6}));
    EXPECT_THAT(raster_fault([&] { raster->read(1, {2, 0, 2, 1}); }), HasSubstr("do not hold"));
    EXPECT_THAT(raster_fault([&] { raster->read(2, {0, 0, 1, 1}); }), HasSubstr("has no band 2"));
  }
}

TEST_F(RasterFile, EveryKindOfNodataIsNan) {
  EXPECT_THAT(all_of_raster(*open(ascii_grid(4, {-9999, 1, NAN, -INFINITY}))),
              same_cells({NAN, 1, NAN, NAN}));
  const std::vector<float> floats{-99.9F, 2, INFINITY, NAN, -3.4028235e38F};
  EXPECT_THAT(cells(Tiff(5, floats).at(0, 1, 1).nodata("-99.9")), same_cells({NAN, 2, NAN, NAN, NAN}));
  EXPECT_THAT(cells(Tiff(3, std::vector<std::int8_t>{-128, -3, 7}).at(0, 1, 1).nodata("-128")),
              same_cells({NAN, -3, 7}));
  folder.write("bed.dat.msk",
               Tiff(3, std::vector<std::uint8_t>{255, 0, 255, 255, 255, 255})
                   .text(42112, R"(<GDALMetadata><Item name="INTERNAL_MASK_FLAGS_1">2</Item></GDALMetadata>)")
                   .bytes());
  EXPECT_THAT(cells(six().at(0, 2, 1).nodata("6")), same_cells({0.1, NAN, 0.3, values[3], 5, NAN}));
}

TEST_F(RasterFile, PackedValuesAreUnpackedButNodataIsNot) {
  Tiff tiff(2, std::vector<std::int16_t>{250, -32768});
  tiff.at(0, 1, 1).nodata("-32768").band_has("scale", "0.01").band_has("offset", "-5");
  EXPECT_THAT(cells(tiff), same_cells({-2.5, NAN}));
  EXPECT_THAT(fault(six().at(0, 2, 1).band_has("scale", "0")), HasSubstr("has a scale of 0"));
}

TEST_F(RasterFile, HeightsInFeetAreNamedByTheBandOrTheVerticalSystem) {
  const Tiff utm = six().at(5e5, 4e6, 10).in_epsg(26918);
  EXPECT_EQ(open(utm.bytes())->unit(1), "");
  EXPECT_EQ(metres_in(open(Tiff(utm).band_has("unittype", "ft").bytes())->unit(1)), 0.3048);
  const auto raster = open(Tiff(utm).with_heights_in_epsg(6360).bytes());
  EXPECT_EQ(metres_in(raster->unit(1)), 1200.0 / 3937);
  // The result will be in metres.
  EXPECT_THAT(raster->grid().crs, AllOf(HasSubstr("26918"), testing::Not(HasSubstr("foot"))));
  for (const char* other : {"", "m/s", "m s-1", "unknown"}) EXPECT_FALSE(metres_in(other)) << other;
}

TEST_F(RasterFile, CoordinatesThatAreNotMetresAreRefusedWithTheirZone) {
  EXPECT_THAT(fault(six().at(-81, 42, 1.0 / 1200).in_epsg(4326)),
              AllOf(HasSubstr("bed.dat is in degrees"), HasSubstr("gdalwarp -t_srs EPSG:32617 -tr 93 93")));
  EXPECT_THAT(fault(six().at(984000, 200000, 10).in_epsg(2263)),
              AllOf(HasSubstr("US survey foot"), HasSubstr("gdalwarp -t_srs EPSG:32618 -tr 3 3")));
  EXPECT_THAT(fault(six().at(984000, 200000, 10).in_epsg(2263).with_heights_in_epsg(6360)),
              HasSubstr("gdalwarp -novshift"));
  // Oslo, at 60° north.
  EXPECT_THAT(fault(six().at(1196000, 8400000, 20).in_epsg(3857)),
              AllOf(HasSubstr("as 2 m"), HasSubstr("gdalwarp -t_srs EPSG:32632 -tr 10 10")));
  EXPECT_EQ(fault(six().at(11560000, 150000, 20).in_epsg(3857)), "accepted");  // Singapore
}

TEST_F(RasterFile, DegreesWithoutASystemAreToldFromALaboratorysMetres) {
  EXPECT_THAT(fault(six().at(204.9, 19.77, 1.0 / 10800)),
              HasSubstr("gdalwarp -s_srs EPSG:4326 -t_srs EPSG:32605"));
  for (const Tiff& tiff :
       {six().at(0, 51.5, 1.0 / 3600), six().at(0, 51.5, 1.0 / 240), six().at(151, -33, 0.01)})
    EXPECT_THAT(fault(tiff), HasSubstr("seems to be in degrees"));
  for (const Tiff& tiff : {six().at(0, 0.028, 0.014), six().at(0, 0, 1.0 / 30), six().at(12, 0.02, 0.01),
                           six().at(0, 0.002, 0.001), six().at(151, -33, 1), six().at(5000, 3000, 0.01)})
    EXPECT_EQ(fault(tiff), "accepted");
  folder.write("bed.prj", R"(LOCAL_CS["model",UNIT["metre",1]])");
  EXPECT_EQ(fault(ascii_grid(3, values, "xllcorner 20\nyllcorner 30\ncellsize 0.01\n")), "accepted");
}

TEST_F(RasterFile, CellsMustBePlacedUprightAndSquare) {
  EXPECT_THAT(fault(six()), HasSubstr("does not say where its cells are"));
  EXPECT_THAT(fault(six().at({0, 1, 0.1, 2, 0.1, -1})),
              AllOf(HasSubstr("is rotated"), HasSubstr("gdalwarp")));
  EXPECT_THAT(fault(six().at({0, 1, 0, 4, 0, -2})),
              AllOf(HasSubstr("1 by 2 m"), HasSubstr("gdalwarp -tr 1 1")));
  EXPECT_THAT(fault(ascii_grid(3, values, "xllcorner 0\nyllcorner 0\ndx 1\ndy 2\n")),
              HasSubstr("must be square"));
  EXPECT_THAT(fault(ascii_grid(3, values, "xllcorner 0\nyllcorner 0\ncellsize 0\n")),
              HasSubstr("Correct its header"));
  EXPECT_THAT(fault(ascii_grid(3, values, "xllcorner 0\nyllcorner 0\ncellsize -1\n")), HasSubstr("cellsize"));
  EXPECT_EQ(open(six().at({0, 1, 1e-15, 2, 0, -1 - 1e-13}).bytes())->grid().cell_width, 1);
  folder.write("bed.wld", "2\n0\n0\n-2\n101\n203\n");
  EXPECT_EQ(open(six().bytes())->grid().north_edge, 204);
}

TEST_F(RasterFile, ANameInACommandStaysOneWord) {
  const fs::path file = folder.write("it's $(x).tif", six().at({0, 1, 0, 4, 0, -2}).bytes());
  EXPECT_THAT(fault_in_raster(file), testing::EndsWith(R"(/it'\''s $(x).tif' 'it'\''s $(x)_square.tif')"));
}

TEST_F(RasterFile, AFileCutShortAnywhereIsRefused) {
  const std::string whole = six().at(5e5, 4e6, 10).in_epsg(32617).nodata("-9999").bytes();
  for (std::size_t length = 0; length < whole.size(); length += 7)
    EXPECT_THAT(fault(whole.substr(0, length)), HasSubstr("bed.dat")) << length;
  EXPECT_THAT(fault(six().at(0, 2, 1).set<std::uint32_t>(273, {5000})), HasSubstr("damaged or cut short"));
  EXPECT_THAT(fault(six().at(0, 2, 1).set<std::uint16_t>(259, {8})), HasSubstr("damaged"));  // not deflated
}

TEST_F(RasterFile, AnAsciiGridMustHoldJustItsNumbers) {
  const std::string header = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
  EXPECT_THAT(fault(header + "1 2\n3\n"), HasSubstr("holds 3 values"));
  EXPECT_THAT(fault(header + "1 2 3\n4 5 6\n"), HasSubstr("holds 6 values"));
  EXPECT_THAT(fault(header + "1 2\n3 n/a\n"), HasSubstr("row 2, column 2 holds \"n/a\""));
  EXPECT_THAT(fault(header + "1 2\n1.5D+02 4\n"), HasSubstr("row 2, column 1"));
  EXPECT_THAT(fault("\xEF\xBB\xBF" + header + "1 2\n3 4\n"), HasSubstr("byte-order mark"));
  EXPECT_EQ(all_of_raster(*open(header + "1,5\t+2 3e1\r\n\r\n-.5")), (Vector{1.5, 2, 30, -0.5}));
  EXPECT_THAT(all_of_raster(*open(header + "1 NaN\n-nan inf\n")), same_cells({1, NAN, NAN, NAN}));
  // GDAL's versions differ here, but none may shift the rows.
  const std::string nan_first = raster_fault([&] {
    EXPECT_EQ(open(header + "nan 2\n3 4\n")->read(1, {1, 0, 1, 1}), Vector{2});
  });
  EXPECT_THAT(nan_first, testing::AnyOf("accepted", HasSubstr("Write -nan")));
  EXPECT_THAT(all_of_raster(*open(header + "-nan 2\nnan 4\n")), same_cells({NAN, 2, NAN, 4}));
  for (const char* spelling : {"NAN", "Nan", "-NaN", "INF", "-Inf", "+nan"}) {
    if (fault(header + "1 2\n3 " + spelling + "\n") != "accepted") continue;
    EXPECT_THAT(all_of_raster(*Raster::open(folder / "bed.dat")), same_cells({1, 2, 3, NAN})) << spelling;
  }
}

TEST_F(RasterFile, SizesAreCheckedBeforeAnythingIsAllocated) {
  EXPECT_THAT(fault(six().at(0, 0, 1).size(1'000'001, 2)), HasSubstr("the limit is 1000000 a side"));
  EXPECT_THAT(fault(six().at(0, 0, 1).size(20'000, 20'000).set<std::uint16_t>(259, {8})),
              HasSubstr("TILED=YES"));
  EXPECT_THAT(fault("ncols 40000\nnrows 40000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n"),
              HasSubstr("cannot read"));
}

// Counts the connections to a port of this machine, and answers none.
class Listener {
 public:
  Listener() : socket_(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0)) {
    address_.sin_family = AF_INET;
    address_.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address_;
    auto* const generic = reinterpret_cast<sockaddr*>(&address_);
    EXPECT_TRUE(bind(socket_, generic, size) == 0 && listen(socket_, 8) == 0 &&
                getsockname(socket_, generic, &size) == 0);
  }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() { close(socket_); }

  std::string url() const { return fmt::format("http://127.0.0.1:{}/bed.tif", ntohs(address_.sin_port)); }
  bool was_called() const { return accept(socket_, nullptr, nullptr) >= 0; }

 private:
  int socket_;
  sockaddr_in address_{};
};

TEST_F(RasterFile, OnlyLocalFilesAreRead) {
  const Listener listener;
  const std::string remote = "/vsicurl/" + listener.url();
  for (const std::string& name : {listener.url(), remote, std::string("/vsimem/bed.tif")})
    EXPECT_THAT(fault_in_raster(name), HasSubstr("only local files"));
  EXPECT_THAT(fault_in_raster("MEM:::PIXELS=1"), HasSubstr("Check the path"));
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  for (const fs::path& name : {folder.path(), folder / "pipe"})
    EXPECT_THAT(fault_in_raster(name), HasSubstr("a folder, a pipe"));
  const std::string vrt =
      R"(<VRTDataset rasterXSize="3" rasterYSize="2"><VRTRasterBand band="1"><SimpleSource><SourceFilename>)" +
      remote + "</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>";
  EXPECT_THAT(fault(vrt), HasSubstr("neither a GeoTIFF nor"));
  EXPECT_THAT(raster_fault([&] { projected_crs(listener.url()); }),
              HasSubstr("is no horizontal coordinate system"));
  folder.write("bed.dat.ovr", vrt);
  EXPECT_EQ(cells(six().at(0, 2, 1)), values);
  folder.write("bed.dat.aux.xml", R"(<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">)" +
                                      remote + "</MDI></Metadata></PAMDataset>");
  EXPECT_THAT(fault(six().at(0, 2, 1)), HasSubstr("OVERVIEW_FILE"));
  folder.write("bed.dat.msk", vrt);
  EXPECT_THAT(fault(six().at(0, 2, 1)), HasSubstr("a mask must be a TIFF"));
  EXPECT_FALSE(listener.was_called());
}

TEST_F(RasterFile, ALinkKeepsTheSystemThatLiesBesideIt) {
  fs::create_symlink(folder.write("0a1b", ascii_grid(3, values)), folder / "linked.asc");
  folder.write("linked.prj", projected_crs("EPSG:32756"));
  EXPECT_THAT(Raster::open(folder / "linked.asc")->grid().crs, HasSubstr("56S"));
}

TEST_F(RasterFile, APrjFileIsNeverPassedOver) {
  folder.write("bed.prj", "\xEF\xBB\xBF" + gdal_wkt_of_epsg(2263) + "\r\n");
  EXPECT_THAT(fault(ascii_grid(3, values)), HasSubstr("US survey foot"));
  EXPECT_THAT(fault(six().at(0, 2, 1)), HasSubstr("US survey foot"));
  folder.write("bed.prj", "Long Island, in feet");
  EXPECT_THAT(fault(ascii_grid(3, values)), HasSubstr("Correct its .prj"));
  folder.write("bed.prj", "");
  EXPECT_EQ(fault(ascii_grid(3, values)), "accepted");
}

TEST_F(RasterFile, SystemsAreComparedByMeaning) {
  const std::string utm = projected_crs(" epsg:32756");
  folder.write(
      "bed.prj",
      "Projection UTM\nZone 56\nDatum WGS84\nUnits METERS\nSpheroid WGS84\nYshift 10000000\nParameters\n");
  const std::string unnamed = open(ascii_grid(3, values))->grid().crs;
  const std::string esri = R"(PROJCS["WGS_1984_UTM_Zone_56S",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",
    SPHEROID["WGS_1984",6378137.0,298.257223563]],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
    PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",10000000.0],PARAMETER["Central_Meridian",153.0],
    PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]])";
  const std::string version_2 = R"x(PROJCRS["the ""site""",BASEGEOGCRS["WGS 84",ENSEMBLE["WGS 84 ensemble",
    ELLIPSOID["WGS 84",6378137,298.257223563,LENGTHUNIT["metre",1]]]],CONVERSION["56S",METHOD["Transverse Mercator"],
    PARAMETER["Longitude of natural origin",153],PARAMETER["Scale factor at natural origin",0.9996],
    PARAMETER["False easting",500000],PARAMETER["False northing",1E7]],CS[Cartesian,2],
    AXIS["(E)",east,LENGTHUNIT["metre",1]],AXIS["(N)",north,LENGTHUNIT["metre",1]]])x";
  for (const std::string& form : {utm, unnamed, esri, version_2}) {
    EXPECT_TRUE(is_same_crs(projected_crs(form), utm) && is_same_crs(unnamed, form) && is_same_crs(form, ""))
        << form;
    for (const char* other : {"EPSG:32755", "EPSG:32656", "EPSG:20256"})
      EXPECT_FALSE(is_same_crs(form, projected_crs(other))) << other << form;
  }
  EXPECT_FALSE(is_same_crs(projected_crs("EPSG:28356"), projected_crs("EPSG:7856")));  // 1.8 m apart
  EXPECT_THAT(name_of_crs(utm), testing::StartsWith("EPSG:32756"));
  for (const auto& [text, cause] :
       std::map<std::string, std::string>{{"EPSG:4326", "degrees"},
                                          {"EPSG:2263", "foot"},
                                          {"EPSG:3857", "Web Mercator"},
                                          {"EPSG:1", "no EPSG code"},
                                          {"EPSG:5x", "no EPSG code"},
                                          {"EPSG:5703", "no horizontal"},
                                          {esri.substr(0, 200), "no horizontal"},
                                          {std::string(100'000, '['), "no horizontal"}})
    EXPECT_THAT(raster_fault([&given = text] { projected_crs(given); }), HasSubstr(cause));
}

TEST_F(RasterFile, PublishedTerrainIsReadOrRefused) {
  if (!fs::exists(data_folder() / "hilo_harbour"))
    GTEST_SKIP() << "skipped: there is no data in " << data_folder();
  for (const char* name : {"lake_erie/LakeErie.tiff", "hilo_harbour/hilo_grid_1_3_arsec.tif"})
    EXPECT_THAT(fault_in_raster(data_folder() / name), AllOf(HasSubstr("in degrees"), HasSubstr("gdalwarp")));
  EXPECT_EQ(Raster::open(data_folder() / "monai/Benchmark_2_Bathymetry.asc")->grid().cell_width, 0.014);
  EXPECT_TRUE(is_same_crs(Raster::open(data_folder() / "merewether/topography1.asc")->grid().crs,
                          Raster::open(data_folder() / "merewether/manning.tif")->grid().crs));
}

RasterHeader header_of_array(const std::array<double, 6>& transform) {
  return {2, 2, transform, "", {{"m", 2, 1, 3}}};
}

TEST(RasterInMemory, PassesTheSameChecksWhileItsNameIsHeld) {
  {
    const NamedRaster upside_down("<bed>", array_source(header_of_array({0, 1, 0, 0, 0, 1}), {1, 2, 3, 4}));
    const NamedRaster oblong("<n>", array_source(header_of_array({0, 1, 0, 0, 0, 2}), {1, 2, 3, 4}));
    EXPECT_THAT(all_of_raster(*Raster::open("any/folder/<bed>")), same_cells({NAN, 9, 3, 5}));
    EXPECT_THAT(fault_in_raster("<n>"), HasSubstr("must be square"));
  }
  EXPECT_THAT(fault_in_raster("<bed>"), HasSubstr("Check the path"));
  EXPECT_THROW(array_source(header_of_array({}), {1, 2, 3}), InputError);
}

TEST(RasterInMemory, AnotherReaderSeesOnlyCheckedFiles) {
  struct Endless : RasterSource {
    RasterHeader header() const override { return {50'000, 50'000, {{0, 1, 0, 0, 0, -1}}, "", {{}}}; }
    Vector read(int /*band*/, const Window& window) const override { return {1.0 * window.row}; }
  };
  const Folder folder;
  Settings drivers;
  set_raster_reader({[&](const fs::path& /*file*/, const std::string& driver) {
                       drivers.push_back(driver);
                       return std::make_shared<Endless>();
                     },
                     [](int code) { return fmt::format(R"(LOCAL_CS["{}",UNIT["m",1]])", code); }});
  const fs::path file = folder.write("bed.asc", Tiff(1, Vector{0}).bytes());
  EXPECT_EQ(Raster::open(file)->read(1, {0, 7, 1, 1}), Vector{7});
  EXPECT_THAT(fault_in_raster(file), HasSubstr("more than the limit of 2000000000"));
  EXPECT_THAT(fault_in_raster(folder.write("bed.tif", "<VRTDataset>")), HasSubstr("neither"));
  EXPECT_THAT(projected_crs("EPSG:12"), HasSubstr("\"12\""));
  set_raster_reader({});
  EXPECT_EQ(drivers, (Settings{"GTiff", "GTiff"}));
}

}  // namespace
}  // namespace slackwater::test
