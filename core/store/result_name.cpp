#include "core/store/result_name.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/table/text.hpp"

namespace slackwater {
namespace {

bool ends_in(const std::filesystem::path& file, std::initializer_list<const char*> extensions) {
  return std::find(extensions.begin(), extensions.end(), lower(file.extension().string())) !=
         extensions.end();
}

bool is_named_as_table(const std::filesystem::path& file) {
  return ends_in(file, {".csv", ".tsv", ".tab", ".txt", ".dat", ".asc", ".prn", ".json", ".xls", ".xlsx",
                        ".ods", ".parquet"});
}

bool is_named_as_picture(const std::filesystem::path& file) {
  return ends_in(file, {".png", ".jpg", ".jpeg", ".gif", ".svg", ".pdf", ".mp4"});
}

std::string quoted_result_name(const std::filesystem::path& file) {
  return quoted_excerpt(decode(file.filename().string(), "", "the result's name"));
}

const char* how_to_draw(const std::filesystem::path& file) {
  return is_named_as_picture(file) ? "\"slackwater-plot\" draws it, and " : "";
}

std::string map_name_warning(const std::filesystem::path& file, const Mapping& mapping) {
  if (is_named_as_table(file) || is_named_as_picture(file) || ends_in(file, {".tif", ".tiff"})) {
    return fmt::format(
        "the result {} is a netCDF file, whatever its name. End the name in .nc. Then {}\"slackwater "
        "export\" "
        "gives GeoTIFF or CSV.",
        quoted_result_name(file), how_to_draw(file));
  }
  if (mapping.crs.empty() || !ends_in(file, {".h5", ".hdf5", ".hdf"})) return "";
  return fmt::format("a GIS will not find where the maps in {} lie. End the name in .nc.",
                     quoted_result_name(file));
}

}  // namespace

std::string result_name_warning(const std::filesystem::path& file) {
  if (!is_named_as_table(file) && !is_named_as_picture(file)) return "";
  return fmt::format(
      "the result {} is an HDF5 file, whatever its name. End the name in .h5. Then {}\"slackwater export\" "
      "prints it as CSV.",
      quoted_result_name(file), how_to_draw(file));
}

std::vector<std::string> warnings_before_run(const CommonCase& setup, const Catalogue& catalogue,
                                             const std::filesystem::path& file) {
  std::vector<std::string> warnings = setup.warnings;
  std::string warning =
      catalogue.mapping ? map_name_warning(file, *catalogue.mapping) : result_name_warning(file);
  if (!warning.empty()) warnings.push_back(std::move(warning));
  return warnings;
}

}  // namespace slackwater
