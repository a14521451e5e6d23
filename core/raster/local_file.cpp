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

class AsciiGridWords {
 public:
  explicit AsciiGridWords(const std::filesystem::path& file) : file_(file), stream_(file, std::ios::binary) {
    stream_.imbue(std::locale::classic());
  }

  // Empty at the end.
  std::string next() {
    constexpr int longest = 400;
    std::string word;
    stream_ >> std::setw(longest) >> word;
    return word.substr(0, word.find('\x1A'));  // DOS's end of file
  }

  // Checks the header on the way there.
  std::string first_value() {
    std::string word = next();
    for (; is_ascii_grid_key(word); word = next()) {
      const std::string value = next();
      const bool is_count = is_one_of(lower(word), "ncols nrows"),
                 is_width = is_one_of(lower(word), "cellsize dx dy");
      const bool is_number = !value.empty() && is_ascii_grid_number(value);
      if (is_count ? value.empty() || !std::all_of(value.begin(), value.end(), is_digit)
                   : !is_number || (is_width && value[0] == '-'))
        throw unreadable_raster(file_, fmt::format("its {} is {}, and must be a {}number. Correct it.", word,
                                                   quoted_excerpt(value),
                                                   is_count   ? "whole "
                                                   : is_width ? "positive "
                                                              : ""));
    }
    return word;
  }

 private:
  std::filesystem::path file_;
  std::ifstream stream_;
};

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
  if (is_text()) starts_with_nan = lower(AsciiGridWords(path).first_value()) == "nan";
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

std::string LocalRaster::text_of_prj() const {
  for (const char* extension : {".prj", ".PRJ"}) {
    const std::filesystem::path file = std::filesystem::path(path).replace_extension(extension);
    std::error_code error;
    if (file != path && std::filesystem::is_regular_file(file, error))
      return std::string(trim(decode(read_bytes(file, std::uintmax_t{1} << 20), "", file.string())));
  }
  return "";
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
  AsciiGridWords words(file);
  std::int64_t count = 0;
  for (std::string word = words.first_value(); !word.empty(); word = words.next(), ++count) {
    if (!is_ascii_grid_number(word))
      throw unreadable_raster(
          file, fmt::format("row {}, column {} holds {}, which is no number. Put blanks between "
                            "values, and the NODATA_value where there is none.",
                            count / columns + 1, count % columns + 1, quoted_excerpt(word)));
  }
  if (count != columns * rows)
    throw unreadable_raster(
        file, fmt::format("it holds {} values, but its header promises {} columns by {} rows, or {}. "
                          "Correct the header, or copy the file again.",
                          count, columns, rows, columns * rows));
}

}  // namespace slackwater
