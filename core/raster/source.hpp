// Where a Raster's cells come from: GDAL, an array in memory, or another reader, as Python's rasterio is.
// A source reports what is stored. Raster::open checks it, turns it north-up, and unpacks its values.
#pragma once

#include <array>
#include <functional>

#include "core/raster/raster.hpp"

namespace slackwater {

struct RasterBand {
  std::string unit;
  double scale = 1, offset = 0;
  // As a stored value becomes when widened to a double. NaN and infinities are always NODATA.
  std::optional<double> nodata;
};

struct RasterHeader {
  std::int64_t columns = 0, rows = 0;
  // GDAL's geotransform t, of cell corners: x = t0 + t1 column + t2 row, y = t3 + t4 column + t5 row.
  std::optional<std::array<double, 6>> transform;
  std::string crs;  // WKT 1 or 2; empty for none
  std::vector<RasterBand> bands;
};

class RasterSource {
 public:
  RasterSource() = default;
  RasterSource(const RasterSource&) = delete;
  RasterSource& operator=(const RasterSource&) = delete;
  virtual ~RasterSource() = default;

  virtual RasterHeader header() const = 0;
  // Row by row as stored, unscaled, and NaN where masked. Here the window counts from the first stored cell.
  // It lies within the raster, and the band, from 1, exists.
  virtual std::vector<double> read(int band, const Window& window) const = 0;
};

// `values` holds band after band, each row by row.
std::shared_ptr<const RasterSource> array_source(RasterHeader header, std::vector<double> values);

// While this lives, Raster::open gives `source` for any path whose last part is `name`, and reads no file.
// So a case holds an array as {"raster": name}. Messages show the name. Of equal names, the latest counts.
class NamedRaster {
 public:
  NamedRaster(std::string name, std::shared_ptr<const RasterSource> source);
  NamedRaster(const NamedRaster&) = delete;
  NamedRaster& operator=(const NamedRaster&) = delete;
  ~NamedRaster();

  // Null if the path is no such name.
  static std::shared_ptr<const RasterSource> find(const std::filesystem::path& file);

 private:
  std::string name_;
  std::shared_ptr<const RasterSource> source_;
};

// Asked before GDAL, which is loaded only if a function is unset or returns nothing. They throw InputError.
// Nothing else here needs GDAL: coordinate systems are checked and compared from their WKT.
struct RasterReader {
  // `file` is absolute, local and regular. Open it with `driver` alone, "GTiff" or "AAIGrid", the latter
  // with DATATYPE=Float64. Before reading a mask, refuse a file that has the metadata item OVERVIEW_FILE in
  // the domain OVERVIEWS, since GDAL would open what that names.
  std::function<std::shared_ptr<const RasterSource>(const std::filesystem::path& file,
                                                    const std::string& driver)>
      open;
  std::function<std::string(int code)> wkt_of_epsg;
};

// For the whole process. The last one set is never destroyed.
void set_raster_reader(RasterReader reader);
RasterReader raster_reader();

}  // namespace slackwater
