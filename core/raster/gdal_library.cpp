#include "core/raster/gdal_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "core/raster/gdal.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {
namespace gdal {
namespace {

std::vector<std::string> library_names() {
  const char* chosen = std::getenv("SLACKWATER_GDAL");
  if (chosen != nullptr && *chosen != '\0') return {chosen};
#ifdef __APPLE__
  return {"libgdal.dylib", "/opt/homebrew/lib/libgdal.dylib", "/usr/local/lib/libgdal.dylib"};
#else
  // Only a development package has the bare name. The number is 26 for GDAL 3.0, and grows with each release.
  std::vector<std::string> names{"libgdal.so"};
  for (int number = 50; number >= 26; --number) names.push_back(fmt::format("libgdal.so.{}", number));
  return names;
#endif
}

struct Loaded {
  std::optional<Library> library;
  std::string obstacle;  // if a library was there and would not do

  Loaded() {
    const std::vector<std::string> names = library_names();
    for (const std::string& name : names) {
      void* handle = dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL);
      if (handle == nullptr) {
        const char* error = dlerror();
        const bool is_absent =
            error == nullptr || std::string_view(error).rfind(name + ": cannot open", 0) == 0;
        if (error != nullptr && (!is_absent || names.size() == 1)) obstacle = error;
        continue;
      }
      const Library found(handle);
      if (!found.missing().empty()) {
        obstacle = fmt::format("{} lacks {}", name, found.missing());
        continue;
      }
      // GDALAllRegister would also load plug-ins, and drivers that follow URLs.
      found.register_geotiff();
      found.register_ascii_grid();
      if (found.enable_proj_network != nullptr) found.enable_proj_network(0);
      library = found;
      return;
    }
  }
};

const Loaded& loaded() {
  static const Loaded once;
  return once;
}

}  // namespace

Symbols::Address Symbols::find(const char* name, bool is_required) {
  void* address = dlsym(library_, name);
  if (address == nullptr && is_required) missing_ = name;
  return {address};
}

const Library* library() {
  const std::optional<Library>& found = loaded().library;
  return found ? &*found : nullptr;
}

Session::Session(const std::string& purpose) : library_(library()) {
  if (library_ == nullptr)
    throw InputError(
        fmt::format("{} needs GDAL 3, which was not found{}. Install it: apt-get install gdal-bin, dnf "
                    "install gdal, or conda "
                    "install libgdal. If it is in an unusual place, set SLACKWATER_GDAL to the path of "
                    "libgdal.so. For the Python "
                    "package, pip install rasterio will do.",
                    purpose, loaded().obstacle.empty() ? "" : " (" + loaded().obstacle + ")"));
  const std::pair<const char*, const char*> options[] = {
      {"GDAL_VRT_ENABLE_PYTHON", "NO"}, {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
      {"GDAL_NUM_THREADS", "1"},  // others would print
      {"GDAL_PAM_ENABLED", "YES"},      {"GTIFF_IGNORE_READ_ERRORS", "NO"},
      {"GTIFF_POINT_GEO_IGNORE", "NO"}, {"GTIFF_REPORT_COMPD_CS", "YES"},
      {"AAIGRID_DATATYPE", "Float64"}};
  for (const auto& [name, value] : options) {
    const char* earlier = library_->option(name, nullptr);
    earlier_options_.emplace_back(name,
                                  earlier == nullptr ? std::nullopt : std::optional<std::string>(earlier));
    library_->set_option(name, value);
  }
  library_->push_error_handler(record, this);
}

Session::~Session() {
  library_->pop_error_handler();
  for (const auto& [name, value] : earlier_options_)
    library_->set_option(name, value ? value->c_str() : nullptr);
}

void Session::record(int severity, int /*number*/, const char* message) {
  // A file that is cut off among its tags gets only a warning, though it has lost its NODATA or its place.
  const bool is_fault =
      severity >= failure || (severity == warning && std::strstr(message, "IO error") != nullptr);
  std::string& fault = static_cast<Session*>(library()->error_handler_data())->fault_;
  if (!is_fault || !fault.empty()) return;
  fault = std::string_view(message).substr(0, 300);
  std::replace_if(
      fault.begin(), fault.end(), [](unsigned char c) { return c < ' '; }, ' ');
  fault.erase(fault.find_last_not_of(". ") + 1);
}

// Version 1 is what most other programs read, but it cannot hold every system.
std::string Session::wkt_of(Handle crs) const {
  library_->push_error_handler([](int, int, const char*) {}, nullptr);
  std::string wkt;
  for (const char* format : {"FORMAT=WKT1", "FORMAT=WKT2_2018"}) {
    const char* const options[] = {format, "MULTILINE=NO", nullptr};
    char* text = nullptr;
    if (wkt.empty() && library_->export_wkt(crs, &text, options) == succeeded && text != nullptr) wkt = text;
    library_->free(text);
  }
  library_->pop_error_handler();
  return wkt;
}

}  // namespace gdal

std::optional<std::string> gdal_version() {
  if (gdal::library() == nullptr) return std::nullopt;
  return gdal::library()->version_info("RELEASE_NAME");
}

std::string gdal_wkt_of_epsg(int code) {
  const gdal::Session api(fmt::format("looking up EPSG:{}", code));
  const gdal::Owned crs(api->new_crs(nullptr), api->destroy_crs);
  return api->import_epsg(crs.get(), code) == gdal::succeeded ? api.wkt_of(crs.get()) : "";
}

}  // namespace slackwater
