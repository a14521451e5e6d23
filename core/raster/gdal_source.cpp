// Reading a file through GDAL.
#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "core/raster/gdal.hpp"
#include "core/raster/gdal_library.hpp"
#include "core/raster/geometry.hpp"
#include "core/raster/local_file.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {
namespace {

class GdalSource : public RasterSource {
 public:
  GdalSource(const std::filesystem::path& file, const std::string& driver) : file_(file.string()) {
    const gdal::Session api("reading " + file_);
    const std::vector<std::string> beside = sidecars_of(file);
    const std::string name = file.filename().string();
    std::vector<const char*> siblings{name.c_str()};
    for (const std::string& sidecar : beside) siblings.push_back(sidecar.c_str());
    siblings.push_back(nullptr);
    const char* const drivers[] = {driver.c_str(), nullptr};
    gdal::Owned dataset(
        api->open(file_.c_str(), gdal::open_raster | gdal::open_verbosely, drivers, nullptr, siblings.data()),
        api->close);
    check(api, dataset != nullptr);
    // Looking for a mask makes GDAL open whatever this names.
    if (api->metadata(dataset.get(), "OVERVIEW_FILE", "OVERVIEWS") != nullptr)
      throw InputError(
          fmt::format("{} names another file for its overviews, which is not followed. Remove "
                      "OVERVIEW_FILE from its metadata, or from {}.aux.xml.",
                      file_, name));
    header_.columns = api->columns(dataset.get());
    header_.rows = api->rows(dataset.get());
    std::array<double, 6> transform{};
    if (api->transform(dataset.get(), transform.data()) == gdal::succeeded) header_.transform = transform;
    if (gdal::Handle crs = api->crs(dataset.get())) header_.crs = api.wkt_of(crs);
    for (int band = 1; band <= api->bands(dataset.get()); ++band)
      header_.bands.push_back(describe(api, api->band(dataset.get(), band)));
    check(api, true);
    dataset_ = dataset.release();
  }

  ~GdalSource() override {
    const gdal::Session api("");
    api->close(dataset_);
  }

  RasterHeader header() const override { return header_; }

  std::vector<double> read(int band, const Window& window) const override {
    const gdal::Session api("");
    // At full resolution, so no overview is opened.
    const auto fill = [&](gdal::Handle from, void* buffer, int type) {
      check(api, api->transfer(from, gdal::reading, window.column, window.row, window.columns, window.rows,
                               buffer, window.columns, window.rows, type, 0, 0) == gdal::succeeded);
    };
    gdal::Handle stored = api->band(dataset_, band);
    std::vector<double> values(static_cast<std::size_t>(window.columns) *
                               static_cast<std::size_t>(window.rows));
    fill(stored, values.data(), gdal::type_float64);
    // Before version 3.7, signed bytes come as unsigned.
    const char* pixel = api->metadata(stored, "PIXELTYPE", "IMAGE_STRUCTURE");
    if (pixel != nullptr && std::string_view(pixel) == "SIGNEDBYTE") {
      for (double& value : values) value -= value > 127 ? 256 : 0;
    }
    const int flags = api->mask_flags(stored);
    if (flags == gdal::mask_all_valid || flags == gdal::mask_from_nodata) return values;
    std::vector<unsigned char> is_valid(values.size());
    fill(api->mask(stored), is_valid.data(), gdal::type_byte);
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
      if (is_valid[cell] == 0) values[cell] = std::numeric_limits<double>::quiet_NaN();
    }
    return values;
  }

 private:
  void check(const gdal::Session& api, bool succeeded) const {
    if (succeeded && api.fault().empty()) return;
    throw InputError(
        fmt::format("cannot read {}, which is damaged or cut short. Copy or export it again. GDAL says: {}.",
                    file_, api.fault().empty() ? "nothing" : api.fault()));
  }

  RasterBand describe(const gdal::Session& api, gdal::Handle stored) const {
    if (api->is_complex(api->type(stored)) != 0)
      throw InputError(fmt::format("{} holds complex numbers. Give a raster of real ones.", file_));
    int columns = 0, rows = 0;
    api->block_size(stored, &columns, &rows);
    if (std::int64_t{columns} * rows > raster_limits::block_cells)
      throw InputError(
          fmt::format("{} is stored in blocks of {} by {} cells, and the limit is {} cells. Store it in "
                      "tiles:\n  gdal_translate -co TILED=YES {} tiled.tif",
                      file_, columns, rows, raster_limits::block_cells, shell_word(file_)));
    const char* unit = api->unit(stored);
    RasterBand band{
        unit == nullptr ? "" : unit, api->scale(stored, nullptr), api->offset(stored, nullptr), {}};
    int has_nodata = 0;
    const double nodata = api->nodata(stored, &has_nodata);
    const bool is_single =
        api->type(stored) == gdal::type_float32 && std::abs(nodata) <= std::numeric_limits<float>::max();
    if (has_nodata != 0) band.nodata = is_single ? static_cast<double>(static_cast<float>(nodata)) : nodata;
    return band;
  }

  std::string file_;
  RasterHeader header_;
  gdal::Handle dataset_ = nullptr;
};

}  // namespace

std::shared_ptr<const RasterSource> gdal_source(const std::filesystem::path& file,
                                                const std::string& driver) {
  return std::make_shared<GdalSource>(file, driver);
}

}  // namespace slackwater
