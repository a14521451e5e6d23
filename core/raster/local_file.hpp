// What is checked of a raster's file before a reader sees it. GDAL takes URLs and database strings as names,
// and some of its formats name further files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace slackwater {

struct LocalRaster {
  std::filesystem::path path;    // absolute, of a regular file
  std::string driver;            // "GTiff" or "AAIGrid", by the file's content
  bool starts_with_nan = false;  // as the first value of a text

  explicit LocalRaster(const std::filesystem::path& file);
  bool is_text() const { return driver == "AAIGrid"; }
  // Empty if there is none. GDAL passes over one that it cannot parse, or that lies beside a TIFF, in
  // silence.
  std::string text_of_prj() const;
};

// The names of the files beside it that give its coordinate system, place, NODATA or mask.
std::vector<std::string> sidecars_of(const std::filesystem::path& file);

// GDAL reads a word in an ESRI ASCII grid as 0, and shifts every row if the header's size is too small.
void check_ascii_grid(const std::filesystem::path& file, std::int64_t columns, std::int64_t rows);

}  // namespace slackwater
