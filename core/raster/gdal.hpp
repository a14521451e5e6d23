// GDAL, loaded when first needed: linked, its hundred libraries would slow every start.
#pragma once

#include "core/raster/source.hpp"

namespace slackwater {

// Such as "3.6.2"; none if GDAL is absent. The others then throw an InputError that says what to install.
std::optional<std::string> gdal_version();
// Empty if the code is unknown.
std::string gdal_wkt_of_epsg(int code);
std::shared_ptr<const RasterSource> gdal_source(const std::filesystem::path& file, const std::string& driver);

struct GeoTiff {
  std::string bytes;
  std::string sidecar;  // of FILE.aux.xml, for the rare coordinate system that a GeoTIFF cannot hold
};

// Compressed doubles, north row first, whose NODATA is NaN.
GeoTiff geotiff_of(const Grid& grid, const std::vector<double>& values, const std::string& description,
                   const std::string& unit);

}  // namespace slackwater
