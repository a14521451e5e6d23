// Rasters that the tests write for themselves.
#pragma once

#include "core/raster/gdal.hpp"
#include "tests/support/support.hpp"

namespace slackwater::test {

class WithGdal : public testing::Test {
 protected:
  void SetUp() override {
    if (!gdal_version()) GTEST_SKIP() << "skipped: GDAL is not installed";
  }

  Folder folder;
};

// Rows of `values`, after a header that lacks only its size.
inline std::string ascii_grid(int columns, const Vector& values,
                              const std::string& place = "xllcorner 0\nyllcorner 0\ncellsize 1\n") {
  std::string text =
      fmt::format("ncols {}\nnrows {}\n{}NODATA_value -9999\n", columns, values.size() / columns, place);
  for (std::size_t i = 0; i < values.size(); ++i)
    text += fmt::format("{}{}", values[i], (i + 1) % columns == 0 ? '\n' : ' ');
  return text;
}

// A plain TIFF, written here byte by byte so that it owes nothing to GDAL.
class Tiff {
 public:
  template <class Number>
  Tiff(int columns, const std::vector<Number>& values) : pixels_(bytes_of(values)) {
    const auto rows = static_cast<std::uint32_t>(values.size() / columns);
    size(static_cast<std::uint32_t>(columns), rows);
    set<std::uint16_t>(258, {8 * sizeof(Number)});
    set<std::uint16_t>(262, {1});  // grey
    set<std::uint32_t>(273, {8});  // where the one strip starts
    set<std::uint32_t>(279, {static_cast<std::uint32_t>(pixels_.size())});
    set<std::uint16_t>(339, {std::is_floating_point_v<Number> ? 3 : std::is_signed_v<Number> ? 2 : 1});
  }

  Tiff& size(std::uint32_t columns, std::uint32_t rows) {
    return set<std::uint32_t>(256, {columns}).set<std::uint32_t>(257, {rows}).set<std::uint32_t>(278, {rows});
  }
  // With the terms of GDAL's geotransform.
  Tiff& at(const std::array<double, 6>& t) {
    return set<double>(34264, {t[1], t[2], 0, t[0], t[4], t[5], 0, t[3], 0, 0, 0, 0, 0, 0, 0, 1});
  }
  Tiff& at(double west, double north, double width) { return at({west, width, 0, north, 0, -width}); }
  Tiff& in_epsg(std::uint16_t code) {
    const bool is_geographic = code == 4326;
    return key(1024, is_geographic ? 2 : 1).key(is_geographic ? 2048 : 3072, code);
  }
  Tiff& with_heights_in_epsg(std::uint16_t code) { return key(4096, code); }
  Tiff& as_points() { return key(1025, 2); }
  Tiff& nodata(const std::string& value) { return text(42113, value); }
  // `role` is "scale", "offset" or "unittype".
  Tiff& band_has(const std::string& role, const std::string& value) {
    items_ += fmt::format(R"(<Item name="{0}" sample="0" role="{0}">{1}</Item>)", role, value);
    return text(42112, "<GDALMetadata>" + items_ + "</GDALMetadata>");
  }

  Tiff& text(std::uint16_t tag, const std::string& value) {
    return set(tag, std::vector<char>(value.c_str(), value.c_str() + value.size() + 1));
  }
  template <class Number>
  Tiff& set(std::uint16_t tag, const std::vector<Number>& values) {
    const std::map<std::size_t, std::uint16_t> types{{1, 2}, {2, 3}, {4, 4}, {8, 12}};
    tags_[tag] = {types.at(sizeof(Number)), static_cast<std::uint32_t>(values.size()), bytes_of(values)};
    return *this;
  }

  // The header, the cells, the tags, and then the tags' longer values.
  std::string bytes() const {
    const auto tags_at = static_cast<std::uint32_t>(8 + pixels_.size());
    std::string file = std::string("II*\0", 4) + bytes_of<std::uint32_t>({tags_at}) + pixels_, tail;
    file += bytes_of<std::uint16_t>({static_cast<std::uint16_t>(tags_.size())});
    for (const auto& [tag, entry] : tags_) {
      file += bytes_of<std::uint16_t>({tag, entry.type}) + bytes_of<std::uint32_t>({entry.count});
      const auto tail_at = static_cast<std::uint32_t>(tags_at + 6 + 12 * tags_.size() + tail.size());
      const bool fits = entry.bytes.size() <= 4;
      file += fits ? (entry.bytes + std::string(4, '\0')).substr(0, 4) : bytes_of<std::uint32_t>({tail_at});
      if (!fits) tail += entry.bytes;
    }
    return file + std::string(4, '\0') + tail;
  }

 private:
  struct Entry {
    std::uint16_t type;
    std::uint32_t count;
    std::string bytes;
  };

  template <class Number>
  static std::string bytes_of(const std::vector<Number>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number)};
  }
  Tiff& key(std::uint16_t name, std::uint16_t value) {
    keys_[name] = value;
    std::vector<std::uint16_t> directory{1, 1, 0, static_cast<std::uint16_t>(keys_.size())};
    for (const auto& [number, setting] : keys_) directory.insert(directory.end(), {number, 0, 1, setting});
    return set(34735, directory);
  }

  std::string pixels_, items_;
  std::map<std::uint16_t, Entry> tags_;
  std::map<std::uint16_t, std::uint16_t> keys_;
};

inline Vector all_of_raster(const Raster& raster, int band = 1) {
  return raster.read(band, {0, 0, raster.grid().columns, raster.grid().rows});
}

inline testing::Matcher<const Vector&> same_cells(const Vector& values) {
  return testing::Pointwise(testing::NanSensitiveDoubleNear(0), values);
}

}  // namespace slackwater::test
