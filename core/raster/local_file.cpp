#include "core/raster/local_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iomanip>

#include "core/input/table/decimal.hpp"
#include "core/input/table/text.hpp"
#include "core/raster/geometry.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {
namespace {

InputError unreadable_raster(const std::filesystem::path& file, const std::string& cause) {
  return InputError(fmt::format("cannot read {}: {}", file.string(), cause));
}

std::string first_bytes_of(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw unreadable_raster(file, fmt::format("{}. Check its permissions.", std::strerror(errno)));
  std::string bytes(64, '\0');
  stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  bytes.resize(static_cast<std::size_t>(stream.gcount()));
  return bytes;
}

bool starts_as_tiff(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string_view mark = bytes.substr(0, 4);
  return mark == "II*\0"sv || mark == "MM\0*"sv || mark == "II+\0"sv || mark == "MM\0+"sv;
}

bool is_ascii_grid_key(std::string_view word) {
  return !word.empty() && is_letter(word.front()) &&
         is_one_of(lower(word),
                   "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value");
}

// GDAL takes a comma for the decimal point.
bool is_ascii_grid_number(std::string word) {
  std::replace(word.begin(), word.end(), ',', '.');
  const std::string_view text = std::string_view(word).substr(word.front() == '+' ? 1 : 0);
  if (const std::optional<Decimal> number = leading_decimal(text)) return number->length == text.size();
  // The lowest double, a common NODATA, overflows when it is written with 15 digits.
  return is_one_of(lower(text), "nan -nan inf -inf -1.79769313486232e+308");
}

}  // namespace

LocalRaster::LocalRaster(const std::filesystem::path& file) {
  const std::string not_local = "only local files are read. Download it, and name the copy.";
  std::error_code error;
  path = std::filesystem::canonical(file, error);
  if (starts_with(error ? file.string() : path.string(), "/vsi") ||
      (error && file.string().find(":/") != std::string::npos))
    throw unreadable_raster(file, not_local);
  if (error) throw unreadable_raster(file, fmt::format("{}. Check the path.", error.message()));
  if (!std::filesystem::is_regular_file(path, error))
    throw unreadable_raster(file,
                            "it is a folder, a pipe or a device. Name a GeoTIFF or an ESRI ASCII grid.");
  // Tools that keep data in a cache make a link for each file, so the sidecars lie beside the link.
  const std::filesystem::path link =
      std::filesystem::canonical(std::filesystem::absolute(file).parent_path(), error) / file.filename();
  if (!error && !starts_with(link.string(), "/vsi") && !sidecars_of(link).empty()) path = link;

  const std::string bytes = first_bytes_of(path);
  if (starts_as_tiff(bytes)) driver = "GTiff";
  if (is_ascii_grid_key(std::string_view(bytes).substr(0, bytes.find_first_of(" \t")))) driver = "AAIGrid";
  if (!driver.empty()) return;
  if (bytes.empty()) throw unreadable_raster(file, "it is empty. Copy or export it again.");
  std::string letters;
  std::copy_if(bytes.begin(), bytes.end(), std::back_inserter(letters), is_letter);
  if (lower(letters).find("ncols") != std::string::npos)
    throw unreadable_raster(
        file,
        "an ESRI ASCII grid starts with \"ncols\" and a blank. Remove what comes before that, "
        "and save it as plain ASCII with no byte-order mark.");
  throw unreadable_raster(
      file, fmt::format("it is neither a GeoTIFF nor an ESRI ASCII grid. If it is another kind of "
                        "raster, convert it:\n  gdal_translate {} converted.tif",
                        shell_word(file)));
}

std::vector<std::string> sidecars_of(const std::filesystem::path& file) {
  const std::string name = file.filename().string(), stem = file.stem().string();
  std::vector<std::string> found;
  for (const std::string& sidecar : {name + ".aux.xml", name + ".msk", name + "w", stem + ".prj",
                                     stem + ".PRJ", stem + ".tfw", stem + ".TFW", stem + ".wld"}) {
    const std::filesystem::path path = file.parent_path() / sidecar;
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) continue;
    if (sidecar == name + ".msk" && !starts_as_tiff(first_bytes_of(path)))
      throw unreadable_raster(path, "a mask must be a TIFF. Remove it, or make it again.");
    found.push_back(sidecar);
  }
  return found;
}

void check_ascii_grid(const std::filesystem::path& file, std::int64_t columns, std::int64_t rows) {
  constexpr int longest_word = 400;
  std::ifstream stream(file, std::ios::binary);
  stream.imbue(std::locale::classic());
  std::int64_t count = 0;
  for (std::string word; stream >> std::setw(longest_word) >> word;) {
    if (count == 0 && is_ascii_grid_key(word)) {
      std::string value;
      if (stream >> std::setw(longest_word) >> value && is_ascii_grid_number(value)) continue;
      throw unreadable_raster(
          file, fmt::format("its {} is {}, which is no number. Correct it.", word, quoted_excerpt(value)));
    }
    if (word == "\x1A") break;  // DOS's end of file
    if (!is_ascii_grid_number(word))
      throw unreadable_raster(
          file, fmt::format("row {}, column {} holds {}, which is no number. Put blanks between "
                            "values, and the NODATA_value where there is none.",
                            count / columns + 1, count % columns + 1, quoted_excerpt(word)));
    ++count;
  }
  if (count != columns * rows)
    throw unreadable_raster(
        file, fmt::format("it holds {} values, but its header promises {} columns by {} rows, or {}. "
                          "Correct the header, or copy the file again.",
                          count, columns, rows, columns * rows));
}

}  // namespace slackwater
