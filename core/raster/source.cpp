#include "core/raster/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "slackwater/errors.hpp"

namespace slackwater {
namespace {

class ArraySource : public RasterSource {
 public:
  ArraySource(RasterHeader header, std::vector<double> values)
      : header_(std::move(header)), values_(std::move(values)) {}

  RasterHeader header() const override { return header_; }

  std::vector<double> read(int band, const Window& window) const override {
    std::vector<double> cells;
    cells.reserve(static_cast<std::size_t>(window.columns) * static_cast<std::size_t>(window.rows));
    for (int row = window.row; row < window.row + window.rows; ++row) {
      const auto first =
          values_.begin() + ((band - 1) * header_.rows + row) * header_.columns + window.column;
      cells.insert(cells.end(), first, first + window.columns);
    }
    return cells;
  }

 private:
  RasterHeader header_;
  std::vector<double> values_;
};

struct RasterRegistry {
  std::mutex mutex;
  std::vector<const NamedRaster*> named;
  RasterReader reader;
};

// Never destroyed: a reader may hold objects of an interpreter that has ended by then.
RasterRegistry& raster_registry() {
  static auto* const registry = new RasterRegistry;
  return *registry;
}

}  // namespace

std::shared_ptr<const RasterSource> array_source(RasterHeader header, std::vector<double> values) {
  const double cells = static_cast<double>(header.columns) * static_cast<double>(header.rows);
  if (cells * static_cast<double>(header.bands.size()) != static_cast<double>(values.size()))
    throw InputError(fmt::format("an array of {} values cannot fill {} bands of {} by {} cells.",
                                 values.size(), header.bands.size(), header.columns, header.rows));
  return std::make_shared<ArraySource>(std::move(header), std::move(values));
}

NamedRaster::NamedRaster(std::string name, std::shared_ptr<const RasterSource> source)
    : name_(std::move(name)), source_(std::move(source)) {
  RasterRegistry& registry = raster_registry();
  const std::lock_guard lock(registry.mutex);
  registry.named.push_back(this);
}

NamedRaster::~NamedRaster() {
  RasterRegistry& registry = raster_registry();
  const std::lock_guard lock(registry.mutex);
  registry.named.erase(std::find(registry.named.begin(), registry.named.end(), this));
}

std::shared_ptr<const RasterSource> NamedRaster::find(const std::filesystem::path& file) {
  RasterRegistry& registry = raster_registry();
  const std::lock_guard lock(registry.mutex);
  const auto found =
      std::find_if(registry.named.rbegin(), registry.named.rend(),
                   [&](const NamedRaster* raster) { return raster->name_ == file.filename().string(); });
  return found == registry.named.rend() ? nullptr : (*found)->source_;
}

void set_raster_reader(RasterReader reader) {
  RasterRegistry& registry = raster_registry();
  const std::lock_guard lock(registry.mutex);
  std::swap(registry.reader, reader);
}

RasterReader raster_reader() {
  RasterRegistry& registry = raster_registry();
  const std::lock_guard lock(registry.mutex);
  return registry.reader;
}

}  // namespace slackwater
