// Rasters in local files. Every fault is an InputError that names the file and the cure.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "core/raster/grid.hpp"

namespace slackwater {

// docs/rasters.md lists these. One read also takes at most limits::cells.
namespace raster_limits {
constexpr std::int64_t side = 1'000'000;
constexpr std::int64_t block_cells = std::int64_t{1} << 28;  // of a tile or strip, which GDAL unpacks whole
}  // namespace raster_limits

// Cells of a raster, counted from its north-west corner.
struct Window {
  int column = 0, row = 0;
  int columns = 0, rows = 0;
};

class Raster {
 public:
  // Reads no values. Refuses degrees, feet, rotation, cells that are not square, and sizes past the limit.
  // `file` may also name an array in memory: see source.hpp.
  static std::unique_ptr<Raster> open(const std::filesystem::path& file);

  Raster() = default;
  Raster(const Raster&) = delete;
  Raster& operator=(const Raster&) = delete;
  virtual ~Raster() = default;

  virtual const Grid& grid() const = 0;
  // The unit that a band names, or none. Bands count from 1.
  virtual std::string unit(int band) const = 0;
  // North row first, with the file's own scale and offset applied, and NaN for NODATA.
  virtual std::vector<double> read(int band, const Window& window) const = 0;
};

// Metres in a unit of length, as rasters spell it; none if it is no such unit.
std::optional<double> metres_in(const std::string& unit);
// From "EPSG:32756" or WKT, to WKT. Refuses a system that is not in metres.
std::string projected_crs(const std::string& text);
// By meaning. A raster that names none fits any.
bool is_same_crs(const std::string& first, const std::string& second);
// Short, for messages.
std::string name_of_crs(const std::string& crs);

}  // namespace slackwater
