// `slackwater export`: a table as CSV, or a map as GeoTIFF.
#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <iostream>

#include "core/api/models.hpp"
#include "core/cli/commands.hpp"
#include "core/input/document.hpp"
#include "core/input/table/text.hpp"
#include "core/raster/gdal.hpp"
#include "core/store/csv_export.hpp"
#include "core/store/file.hpp"
#include "core/store/stored_frame.hpp"

namespace slackwater {
namespace {

// A result does not know the folder of its case, so any file of that name counts.
bool names_file(const Json& setup, const std::filesystem::path& name) {
  if (setup.is_string()) return std::filesystem::path(setup.get<std::string>()).filename() == name;
  return setup.is_structured() &&
         std::any_of(setup.begin(), setup.end(), [&](const Json& part) { return names_file(part, name); });
}

void check_export_target(const Arguments& arguments, const Result& result) {
  const std::filesystem::path target = arguments.output;
  const auto refuse = [&](const char* cause) {
    throw InputError(fmt::format("-o {}: {}", target.string(), cause));
  };
  std::error_code error;
  if (!std::filesystem::exists(target, error)) return;
  if (std::filesystem::equivalent(target, arguments.input, error))
    refuse("this is the result itself. Choose another name.");
  if (!std::filesystem::is_regular_file(target, error))
    refuse("this is a folder, a pipe or a device. Name a file.");
  if (names_file(Json::parse(result.attribute("case"), nullptr, false), target.filename()))
    refuse("the case reads a file of this name. Choose another.");
  if (!arguments.overwrite) refuse("the file exists. Choose another name, or add --overwrite.");
}

void write_whole(const std::filesystem::path& target, const std::function<void(std::ostream&)>& fill) {
  Replacement replacement(target);
  std::ofstream out(replacement.draft(), std::ios::binary);
  if (!out) throw cannot_write(target, errno);
  fill(out);
  out.close();
  if (!out) throw cannot_write(target, errno);
  replacement.commit();
}

void write_geotiff(const std::filesystem::path& target, const StoredMap& map) {
  const GeoTiff tiff = geotiff_of(map.grid, map.values, map.description, map.units);
  std::error_code error;
  const bool replaces = std::filesystem::exists(target, error);
  write_whole(target, [&](std::ostream& out) { out << tiff.bytes; });
  // A GIS would show the statistics, overviews and mask that it made for the earlier map.
  for (const char* suffix : {".aux.xml", ".ovr", ".msk"}) {
    if (replaces) std::filesystem::remove(beside(target, suffix), error);
  }
  if (!tiff.sidecar.empty())
    write_whole(beside(target, ".aux.xml"), [&](std::ostream& out) { out << tiff.sidecar; });
}

}  // namespace

int export_command(const Arguments& arguments) {
  const Result result = Result::from_file(arguments.input);
  const Catalogue& catalogue = catalogue_of(model_of(result));
  const MapChoice choice{arguments.map, arguments.time, arguments.member, arguments.least_depth};
  const auto print_csv = [&](std::ostream& out) {
    if (!arguments.map.empty()) return export_map(stored_map(result, catalogue, choice), out);
    if (arguments.gauges) return export_gauges(result, catalogue, arguments.member, out);
    if (arguments.sections) return export_sections(result, catalogue, arguments.member, out);
    if (arguments.balance) return export_balance(result, catalogue, arguments.member, out);
    if (arguments.maxima) return export_maxima(result, catalogue, arguments.member, out);
    export_frame(result, catalogue, arguments.time, arguments.member, out);
  };
  const std::filesystem::path target = arguments.output;
  if (target.empty()) {
    print_csv(std::cout);
    return 0;
  }
  const std::string extension = lower(target.extension().string());
  if (extension != ".csv" && extension != ".tif" && extension != ".tiff")
    throw InputError(fmt::format("-o {}: end the name in .csv, or in .tif for a map.", target.string()));
  check_export_target(arguments, result);
  if (extension == ".csv") {
    write_whole(target, print_csv);
  } else {
    write_geotiff(target, stored_map(result, catalogue, choice));
  }
  return 0;
}

}  // namespace slackwater
