// Writing a map through GDAL.
#include <fmt/format.h>

#include <atomic>
#include <limits>

#include "core/raster/gdal.hpp"
#include "core/raster/gdal_library.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {
namespace {

bool fill_geotiff(const gdal::Session& api, gdal::Handle dataset, const Grid& grid,
                  const std::vector<double>& values, const std::string& description,
                  const std::string& unit) {
  if (!grid.crs.empty()) {
    const gdal::Owned crs(api->new_crs(nullptr), api->destroy_crs);
    std::string wkt = grid.crs;
    char* cursor = wkt.data();
    if (api->import_wkt(crs.get(), &cursor) != gdal::succeeded ||
        api->set_crs(dataset, crs.get()) != gdal::succeeded)
      return false;
  }
  double transform[] = {grid.west_edge, grid.cell_width, 0, grid.north_edge, 0, -grid.cell_width};
  gdal::Handle band = api->band(dataset, 1);
  api->set_description(band, description.c_str());
  return api->set_transform(dataset, transform) == gdal::succeeded &&
         api->set_unit(band, unit.c_str()) == gdal::succeeded &&
         api->set_nodata(band, std::numeric_limits<double>::quiet_NaN()) == gdal::succeeded &&
         api->transfer(band, gdal::writing, 0, 0, grid.columns, grid.rows, const_cast<double*>(values.data()),
                       grid.columns, grid.rows, gdal::type_float64, 0, 0) == gdal::succeeded;
}

std::string take_memory_file(const gdal::Session& api, const std::string& name) {
  unsigned long long length = 0;
  const gdal::Owned bytes(api->memory_file(name.c_str(), &length, 1), api->free);
  return bytes ? std::string(static_cast<const char*>(bytes.get()), length) : "";
}

}  // namespace

// Made in memory, so that GDAL never sees the user's name for it, which it might take for a URL.
GeoTiff geotiff_of(const Grid& grid, const std::vector<double>& values, const std::string& description,
                   const std::string& unit) {
  if (static_cast<std::int64_t>(values.size()) != grid.cells())
    throw InputError(fmt::format("{} values cannot fill a map of {} by {} cells.", values.size(),
                                 grid.columns, grid.rows));
  const gdal::Session api("writing a GeoTIFF");
  static std::atomic<int> made{0};
  const std::string name = fmt::format("/vsimem/slackwater-{}.tif", ++made);
  const char* const options[] = {"COMPRESS=DEFLATE", "PREDICTOR=3", "TILED=YES", "BIGTIFF=IF_SAFER", nullptr};
  gdal::Owned dataset(api->create(api->driver("GTiff"), name.c_str(), grid.columns, grid.rows, 1,
                                  gdal::type_float64, options),
                      api->close);
  const bool is_filled = dataset && fill_geotiff(api, dataset.get(), grid, values, description, unit);
  dataset.reset();
  GeoTiff tiff{take_memory_file(api, name), take_memory_file(api, name + ".aux.xml")};
  if (!is_filled || tiff.bytes.empty() || !api.fault().empty())
    throw WriteError(
        fmt::format("cannot make a GeoTIFF. Export the map as CSV instead. GDAL says: {}.", api.fault()));
  return tiff;
}

}  // namespace slackwater
