#include "core/raster/raster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/input/limits.hpp"
#include "core/raster/crs.hpp"
#include "core/raster/gdal.hpp"
#include "core/raster/geometry.hpp"
#include "core/raster/local_file.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {
namespace {

class CheckedRaster : public Raster {
 public:
  CheckedRaster(std::shared_ptr<const RasterSource> source, RasterHeader header, std::filesystem::path file,
                bool is_text)
      : source_(std::move(source)),
        file_(std::move(file)),
        header_(std::move(header)),
        grid_(checked_grid(header_, file_)),
        is_unchecked_text_(is_text) {}

  const Grid& grid() const override { return grid_; }

  std::string unit(int band) const override {
    const std::string& own = band_at(band).unit;
    return own.empty() ? Crs(header_.crs).vertical_unit : own;
  }

  std::vector<double> read(int band, const Window& window) const override {
    const RasterBand& packing = band_at(band);
    check(window);
    if (is_unchecked_text_) check_ascii_grid(file_, grid_.columns, grid_.rows);
    is_unchecked_text_ = false;
    const std::array<double, 6> transform = header_.transform.value_or(std::array<double, 6>{});
    const bool is_east_first = transform[1]<0, is_south_first = transform[5]> 0;
    Window stored = window;
    if (is_east_first) stored.column = grid_.columns - window.column - window.columns;
    if (is_south_first) stored.row = grid_.rows - window.row - window.rows;
    std::vector<double> values = source_->read(band, stored);
    if (static_cast<std::int64_t>(values.size()) != std::int64_t{window.columns} * window.rows)
      throw InputError(fmt::format("cannot read {}: its reader gave {} values for {} by {} cells.",
                                   file_.string(), values.size(), window.columns, window.rows));
    // Reversing all turns both the rows and the columns.
    if (is_south_first) std::reverse(values.begin(), values.end());
    for (auto row = values.begin(); is_east_first != is_south_first && row != values.end();
         row += window.columns)
      std::reverse(row, row + window.columns);
    for (double& value : values) {
      // The largest float is a common NODATA, and is often declared with too few digits or not at all.
      const bool is_missing = value == packing.nodata || !(std::abs(value) < limits::magnitude);
      value = is_missing ? std::numeric_limits<double>::quiet_NaN() : value * packing.scale + packing.offset;
    }
    return values;
  }

 private:
  const RasterBand& band_at(int band) const {
    if (band < 1 || static_cast<std::size_t>(band) > header_.bands.size())
      throw InputError(fmt::format("{} has no band {}. Choose one from 1 to {}.", file_.string(), band,
                                   header_.bands.size()));
    const RasterBand& found = header_.bands[static_cast<std::size_t>(band) - 1];
    if (found.scale == 0 || !std::isfinite(found.scale) || !std::isfinite(found.offset))
      throw InputError(
          fmt::format("{} has a scale of {} and an offset of {}. Correct them, with gdal_translate "
                      "-a_scale and -a_offset.",
                      file_.string(), found.scale, found.offset));
    return found;
  }

  void check(const Window& window) const {
    if (window.column < 0 || window.row < 0 || window.columns < 1 || window.rows < 1 ||
        window.columns > grid_.columns - window.column || window.rows > grid_.rows - window.row)
      throw InputError(fmt::format(
          "{} has {} by {} cells, which do not hold {} by {} from column {} and row {}.", file_.string(),
          grid_.columns, grid_.rows, window.columns, window.rows, window.column, window.row));
    if (std::int64_t{window.columns} * window.rows > limits::cells)
      throw InputError(fmt::format(
          "{}: {} by {} cells are more than the limit of {}. Crop it, with domain.x and domain.y.",
          file_.string(), window.columns, window.rows, limits::cells));
  }

  std::shared_ptr<const RasterSource> source_;
  std::filesystem::path file_;
  RasterHeader header_;
  Grid grid_;
  mutable bool is_unchecked_text_;
};

}  // namespace

std::unique_ptr<Raster> Raster::open(const std::filesystem::path& file) {
  std::shared_ptr<const RasterSource> source = NamedRaster::find(file);
  if (source) return std::make_unique<CheckedRaster>(source, source->header(), file.filename(), false);
  const LocalRaster local(file);
  try {
    if (const RasterReader reader = raster_reader(); reader.open)
      source = reader.open(local.path, local.driver);
    if (!source) source = gdal_source(local.path, local.driver);
    // An older GDAL takes such a row for a line of the header. It then runs out of values before the last
    // cell.
    if (local.starts_with_nan) {
      const RasterHeader header = source->header();
      source->read(1, {static_cast<int>(header.columns) - 1, static_cast<int>(header.rows) - 1, 1, 1});
    }
  } catch (const InputError& error) {
    if (!local.starts_with_nan) throw;
    throw InputError(
        fmt::format("{}\nIts first value is nan, which an older GDAL cannot read. Write -nan there instead.",
                    error.what()));
  }
  RasterHeader header = source->header();
  if (header.crs.empty()) header.crs = local.text_of_prj();
  return std::make_unique<CheckedRaster>(source, std::move(header), file, local.is_text());
}

}  // namespace slackwater
