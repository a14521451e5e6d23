// The result of a plane: its layout, its balance, and that it survives stops, kills and ensembles.
#include <csignal>
#include <cstring>
#include <thread>

#include "core/api/models.hpp"
#include "core/run/run.hpp"
#include "core/store/netcdf_writer.hpp"
#include "core/store/stored_frame.hpp"
#include "tests/support/support.hpp"

namespace slackwater::test {
namespace {

using Lengths = std::vector<std::size_t>;

// A tide on a beach that rises to the east, with every kind of source.
Json stored_bay(const Settings& settings = {}) {
  return parse(R"j({
    "domain": {"x": [1000, 1120], "y": [500, 580], "cells": [12, 8]},
    "bed": "(x - 1100)/50 + (y - 540)/400", "initial": {"level": 0}, "friction": {"manning": 0.03},
    "boundaries": {"west": {"level": "0.3*sin(pi*t/600)^2"}},
    "sources": [{"rain": 1e-5}, {"inflow": 0.2, "point": [1055, 565]}, {"infiltration": 2e-6}],
    "time": {"end": 180},
    "output": {"interval": 60, "gauge_interval": 5, "checkpoint_interval": 47,
               "gauges": {"quay": [1025, 515], "beach": [1105, 555]},
               "sections": {"mouth": [[1020, 500], [1020, 580]], "bar": [[1060, 500], [1080, 580]],
                            "cove": [[1000, 540], [1050, 540]]}}})j",
               settings);
}

bool have_same_bits(const Vector& a, const Vector& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

void expect_same_stored_plane(const Result& a, const Result& b) {
  Settings names{"time", "gauges/time", "sections/time", "gauges/peak_level"};
  for (const Variable& variable : catalogue_of("plane").variables) names.push_back(variable.name);
  for (const std::string& name : names) {
    ASSERT_EQ(a.has(name), b.has(name)) << name;
    EXPECT_TRUE(!a.has(name) || have_same_bits(a.values(name), b.values(name))) << name;
  }
  for (const char* name : {"steps", "rejected_steps", "mean_iterations", "status"}) {
    ASSERT_EQ(a.has_attribute(name), b.has_attribute(name)) << name;
    EXPECT_TRUE(!a.has_attribute(name) || a.attribute(name) == b.attribute(name)) << name;
  }
}

// HDF5's own filters read what was written.
TEST(PlaneResult, TilesKeepEveryBitAndShrinkDryLand) {
  std::mt19937 random(1);
  for (const auto& [rows, columns] : {std::pair<std::size_t, std::size_t>(1, 1), {3, 1315}, {301, 259}}) {
    const Vector noise = random_values(random, rows * columns, -1, 1);
    const Vector pools =
        map(noise, [cell = 0](double value) mutable { return ++cell % 200 < 20 ? value : 0; });
    NetcdfWriter out("", NetcdfWriter::Text::chars);
    out.attribute("/", "format_version", hdf5::result_format_version);
    out.counting_axis("time", 3);
    out.counting_axis("y", rows);
    out.counting_axis("x", columns);
    out.variable("depth", {"time", "y", "x"}, "m", "depth", NetcdfWriter::Storage::tiled);
    File file = File::anonymous();
    for (const Vector* values : {&noise, &pools}) file.write(values->data(), values->size() * sizeof(double));
    const std::uint64_t bytes = file.size() / 2;
    for (const hsize_t i : {0, 1}) {
      out.write_map("depth", {2 * i}, [&, width = static_cast<int>(columns)](const Block& part) {
        return StoredArray(file, i * bytes, noise.size()).part(part, width);
      });
    }
    const std::string image = out.close();
    const Result result = Result::from_image(image);
    EXPECT_TRUE(have_same_bits(result.values("depth", {0}), noise));
    EXPECT_TRUE(std::isnan(result.values("depth", {1}).back()));
    EXPECT_TRUE(have_same_bits(result.values("depth", {2}), pools));
    EXPECT_LT(image.size(), 20'000 + 10 * noise.size());
  }
}

TEST(PlaneResult, HasMapsWithTheNorthRowFirst) {
  const Result result = result_of(stored_bay({"time.end=60"}));
  EXPECT_EQ(result.attribute("model"), "plane");
  EXPECT_EQ(result.attribute("failures"), "");
  EXPECT_EQ(result.values("x").front(), 1005);
  EXPECT_EQ(result.values("y").front(), 575);
  EXPECT_NEAR(result.values("bed").front(), (1005 - 1100) / 50.0 + (575 - 540) / 400.0, 1e-14);
  for (const char* name : {"depth", "level", "velocity_x", "velocity_y", "discharge_x", "discharge_y"})
    EXPECT_EQ(result.shape(name), (Lengths{2, 8, 12})) << name;
  for (const char* name :
       {"bed", "max_level", "max_depth", "max_speed", "max_discharge", "arrival_time", "flood_duration"}) {
    EXPECT_EQ(result.shape(name), (Lengths{8, 12})) << name;
    EXPECT_EQ(result.attribute_of(name, "_FillValue"), "nan") << name;
  }
  EXPECT_FALSE(result.has("speed"));
  EXPECT_EQ(result.crs(), "");
  EXPECT_EQ(result.attribute_of("y", "axis"), "Y");
  EXPECT_EQ(result.attribute_of("x", "standard_name"), "projection_x_coordinate");

  EXPECT_EQ(result.values("gauges/y"), (Vector{515, 555}));
  EXPECT_EQ(result.texts("sections/name"), (Settings{"mouth", "bar", "cove"}));
  EXPECT_EQ(result.shape("sections/discharge"), (Lengths{13, 3}));
  EXPECT_EQ(result.values("sections/time"), result.values("gauges/time"));
  // The quay is at the centre of a cell.
  for (const std::string name : {"level", "depth", "velocity_x", "velocity_y", "discharge_x", "discharge_y"})
    EXPECT_NEAR(result.values("gauges/" + name, {12}).front(), result.values(name, {1, 6}).at(2), 1e-14)
        << name;
}

TEST(PlaneResult, IsANetcdfFileWithCharTextAndACrs) {
  const Folder folder;
  // The attribute that holds the case is larger than the 64 kB of an HDF5 header.
  const std::string long_text = "Ærø " + std::string(70'000, 'a');
  const Json setup = stored_bay({"time.end=1", "output.interval=null", "output.gauge_interval=1",
                                 "domain.crs=EPSG:32756", "description=" + long_text});
  folder.write("bay.json", setup.dump());
  ASSERT_EQ(command(folder, {"run", "bay.json"}).exit_code, 0);
  const Result result = Result::from_file(folder / "bay.nc");
  EXPECT_EQ(Json::parse(result.attribute("case"))["description"], long_text);
  EXPECT_THAT(result.crs(), HasSubstr("UTM zone 56S"));
  for (const char* link : {"grid_mapping", "coordinates"})
    EXPECT_EQ(result.attribute_of("max_depth", link), "crs");

  using hdf5::Handle;
  const Handle file(H5Fopen((folder / "bay.nc").c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
  const Handle depth(H5Dopen2(file, "depth", H5P_DEFAULT));
  EXPECT_EQ(H5Tis_variable_str(Handle(H5Aget_type(Handle(H5Aopen(depth, "units", H5P_DEFAULT))))), 0);
  EXPECT_EQ(H5Pget_nfilters(Handle(H5Dget_create_plist(depth))), 2);

  const Case read = load(setup);
  for (const char* name : {"bay.h5", "bay.tif"})
    EXPECT_THAT(warnings_before_run(read.problem(), name),
                testing::Contains(HasSubstr("End the name in .nc")));
}

TEST(PlaneResult, HoldsTheChosenFieldsAndGivesTheOthersFromThem) {
  const Result all = result_of(stored_bay({"time.end=60"}));
  const Result few =
      result_of(stored_bay({"time.end=60", R"(output.fields=["level", "velocity_x", "speed"])"}));
  EXPECT_FALSE(few.has("depth"));
  const Vector u = all.values("velocity_x", {1});
  const Vector v = all.values("velocity_y", {1});
  const Vector speed = few.values("speed", {1});
  for (std::size_t i = 0; i < speed.size(); ++i) EXPECT_NEAR(speed[i], std::hypot(u[i], v[i]), 1e-15);
  const Catalogue& catalogue = catalogue_of("plane");
  Snapshot frame = stored_frame(few, catalogue, 0, 1);
  EXPECT_LT(largest_gap(frame.values(catalogue.at("discharge_x")), all.values("discharge_x", {1})), 1e-15);
  EXPECT_TRUE(frame.values(catalogue.at("discharge_y")).empty());
}

TEST(PlaneResult, CellsWithoutDataAreNanAndSpoilNoTotal) {
  const Folder folder;
  folder.write("bed.asc",
               "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 6000000\ncellsize 10\nNODATA_value "
               "-9999\n-9999 0 0\n0 0 0\n");
  const Summary summary = run(Case::from_json(R"({"domain": {"raster": "bed.asc"},
    "initial": {"level": 1, "velocity_x": 0.01}, "time": {"end": 1}})",
                                              folder.path()));
  const Result result = Result::from_image(summary.image);
  for (const Variable& variable : catalogue_of("plane").variables) {
    if (variable.axes.size() < 2 || !result.has(variable.name)) continue;
    const Vector values = result.values(variable.name);
    EXPECT_TRUE(std::isnan(values[values.size() - 6])) << variable.name;
    EXPECT_EQ(std::isnan(values.back()), variable.name == "arrival_time") << variable.name;
  }
  EXPECT_NEAR(result.values("balance/volume").back(), 500, 1e-10);
  EXPECT_NEAR(summary.max_speed, 0.01, 0.001);
}

class PlaneStore : public testing::TestWithParam<std::string> {
 protected:
  static Json bay(Settings settings = {}) {
    settings.push_back("scheme=" + GetParam());
    return stored_bay(settings);
  }
  Summary go(const Json& setup, bool restart, double stop_at = HUGE_VAL) const {
    std::atomic<int> stop{0};
    return run(load(setup),
               {file, restart, &stop, [&](double share) { stop = share >= stop_at ? 1 : 0; }, {}});
  }

  const Folder folder;
  const fs::path file = folder / "bay.nc";
};
INSTANTIATE_TEST_SUITE_P(Schemes, PlaneStore, testing::ValuesIn(second_order_schemes),
                         [](const auto& test) { return test.param; });

TEST_P(PlaneStore, TheBalanceClosesAndTheSummaryPlacesTheLimit) {
  const Summary summary = run(load(bay()));
  const Result result = Result::from_image(summary.image);
  const auto gained = [&](const std::string& term) { return result.values("balance/" + term).back(); };
  const double area = 120 * 80;
  EXPECT_NEAR(gained("rain"), 1e-5 * area * 180, 1e-11);
  EXPECT_NEAR(gained("inflow"), 0.2 * 180, 1e-11);
  EXPECT_NEAR(gained("infiltration"), -2e-6 * area * 180, 0.02 * 2e-6 * area * 180);
  for (const char* closed : {"east", "south", "north", "nodata"}) EXPECT_EQ(gained(closed), 0) << closed;
  const Vector volume = result.values("balance/volume");
  EXPECT_NEAR(volume.back(), 100 * sum(result.values("depth", {3})), 1e-9);
  EXPECT_NEAR(volume.back() - volume.front(),
              gained("west") + gained("rain") + gained("inflow") + gained("infiltration"), 1e-9);

  const Json json = Json::parse(summary.to_json());
  EXPECT_EQ(json["mean_iterations"].is_number(), GetParam() == "imex2");
  EXPECT_EQ(json["step_limited_at_y"].is_null(), json["step_limited_at"].is_null());
  if (GetParam() == "exex2") {
    // Waves are fastest in the deepest corner.
    EXPECT_LT(summary.step_limited_at, 1020);
    EXPECT_THAT(summary.step_limited_at_y, AllOf(testing::Gt(500), testing::Lt(540)));
  }
}

TEST_P(PlaneStore, SectionsNeedNoGauges) {
  const Json river = bay({"bed=-1", "friction=null", "sources=null", "initial.velocity_x=0.5",
                          "output.gauges=null", R"(boundaries={"west": "periodic", "east": "periodic"})"});
  go(river, false, 0.3);
  fs::remove(folder / "bay.nc.journal");
  go(river, true, 0.6);
  go(river, true);
  const Result result = Result::from_file(file);
  EXPECT_FALSE(result.has("gauges"));
  ASSERT_EQ(result.shape("sections/discharge"), (Lengths{37, 3}));
  for (std::size_t sample = 0; sample < 37; ++sample)
    EXPECT_LT(largest_gap(result.values("sections/discharge", {sample}), {40, 40, 0}), 1e-12) << sample;
}

TEST_P(PlaneStore, AStoppedOrExtendedRunIsBitwiseTheUnbrokenOne) {
  const Result unbroken = result_of(bay());
  EXPECT_EQ(go(bay(), false, 0.15).stopped, 1);
  EXPECT_EQ(Result::from_file(file).attribute("status"), "unfinished");
  EXPECT_EQ(go(bay(), true, 0.6).stopped, 1);
  fs::remove(folder / "bay.nc.journal");
  go(bay(), true);
  expect_same_stored_plane(Result::from_file(file), unbroken);

  go(bay({"time.end=60"}), false);
  go(bay(), true);
  expect_same_stored_plane(Result::from_file(file), unbroken);
}

TEST_P(PlaneStore, AMemberIsBitwiseItsSingleRun) {
  const Json setup =
      bay({"time.end=60", "bed=(x - 1100)/50*k", "friction.manning=0.03*k", "sources.0.rain=1e-5*k"});
  const Vector values{0.5, 1, 2};
  const Result all = result_of(with(setup, {"ensemble.k=" + Json(values).dump()}));
  for (std::size_t member = 0; member < values.size(); ++member) {
    const Result one = result_of(with(setup, {fmt::format("parameters.k={}", values[member])}));
    for (const Variable& variable : catalogue_of("plane").variables) {
      if (!one.has(variable.name) || variable.axes == Settings{gauge_axis}) continue;
      EXPECT_TRUE(have_same_bits(all.values(variable.name, {member}), one.values(variable.name)))
          << variable.name;
    }
  }
}

TEST(SlowPlaneResult, TwoRanksGiveTheEnsembleOfOne) {
  if (std::string(MPIEXEC).empty()) GTEST_SKIP() << "skipped: this needs MPI";
  const Folder folder;
  const Json setup = stored_bay({"friction.manning=n", "ensemble.n=[0.02, 0.03, 0.05]"});
  folder.write("bay.json", setup.dump());
  for (const char* end : {"time.end=60", "time.end=180"}) {
    const auto ran = command_on_ranks(folder, "2", {"run", "bay.json", "--restart", "--set", end});
    ASSERT_EQ(ran.exit_code, 0) << ran.err;
  }
  expect_same_stored_plane(Result::from_file(folder / "bay.nc"), result_of(setup));
}

TEST(SlowPlaneResult, AKilledRunGoesOnFromItsCheckpoint) {
  const Folder folder;
  const Json setup = stored_bay({"time.max_step=0.05", "output.checkpoint_interval=7", "output.interval=5"});
  folder.write("bay.json", setup.dump());
  Process process(folder, {"run", "bay.json"});
  for (int i = 0; i < 60000 && !fs::exists(folder / "bay.nc.checkpoint"); ++i)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  process.signal(SIGKILL);
  EXPECT_EQ(process.wait().exit_code, -SIGKILL);
  EXPECT_THAT(command(folder, {"run", "bay.json"}).err, HasSubstr("unfinished"));
  EXPECT_THAT(command(folder, {"run", "bay.json", "--restart"}).err, HasSubstr("restarting"));
  expect_same_stored_plane(Result::from_file(folder / "bay.nc"), result_of(setup));
}

}  // namespace
}  // namespace slackwater::test
