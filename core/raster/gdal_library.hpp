// The part of GDAL's C interface that is used, which has been stable since version 3.0.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace slackwater::gdal {

using Handle = void*;
using Texts = const char* const*;  // ended by a null
using ErrorHandler = void (*)(int severity, int number, const char* message);

constexpr int succeeded = 0, warning = 2, failure = 3;            // CPLErr
constexpr int type_byte = 1, type_float32 = 6, type_float64 = 7;  // GDALDataType
constexpr int reading = 0, writing = 1;                           // GDALRWFlag
constexpr unsigned open_raster = 0x02, open_verbosely = 0x40;     // and read-only
constexpr int mask_all_valid = 0x01, mask_from_nodata = 0x08;

// Each is found by its name as it is made.
class Symbols {
 public:
  explicit Symbols(void* library) : library_(library) {}
  const std::string& missing() const { return missing_; }

 protected:
  struct Address {
    void* address;
    template <class Function>
    operator Function*() const {
      return reinterpret_cast<Function*>(address);
    }
  };
  Address find(const char* name, bool is_required = true);

 private:
  void* library_;
  std::string missing_;
};

struct Library : Symbols {
  using Symbols::Symbols;

  const char* (*version_info)(const char*) = find("GDALVersionInfo");
  void (*register_geotiff)() = find("GDALRegister_GTiff");
  void (*register_ascii_grid)() = find("GDALRegister_AAIGrid");
  void (*enable_proj_network)(int) = find("OSRSetPROJEnableNetwork", false);  // since 3.4
  void (*push_error_handler)(ErrorHandler, void*) = find("CPLPushErrorHandlerEx");
  void (*pop_error_handler)() = find("CPLPopErrorHandler");
  void* (*error_handler_data)() = find("CPLGetErrorHandlerUserData");
  const char* (*option)(const char*, const char*) = find("CPLGetThreadLocalConfigOption");
  void (*set_option)(const char*, const char*) = find("CPLSetThreadLocalConfigOption");
  void (*free)(void*) = find("VSIFree");
  char* (*memory_file)(const char*, unsigned long long* length, int seize) = find("VSIGetMemFileBuffer");

  Handle (*open)(const char*, unsigned flags, Texts drivers, Texts options,
                 Texts siblings) = find("GDALOpenEx");
  Handle (*driver)(const char*) = find("GDALGetDriverByName");
  Handle (*create)(Handle, const char*, int columns, int rows, int bands, int type,
                   Texts) = find("GDALCreate");
  void (*close)(Handle) = find("GDALClose");
  int (*columns)(Handle) = find("GDALGetRasterXSize");
  int (*rows)(Handle) = find("GDALGetRasterYSize");
  int (*bands)(Handle) = find("GDALGetRasterCount");
  int (*transform)(Handle, double*) = find("GDALGetGeoTransform");
  int (*set_transform)(Handle, double*) = find("GDALSetGeoTransform");
  Handle (*crs)(Handle) = find("GDALGetSpatialRef");
  int (*set_crs)(Handle, Handle) = find("GDALSetSpatialRef");
  const char* (*metadata)(Handle, const char* name, const char* domain) = find("GDALGetMetadataItem");
  void (*set_description)(Handle, const char*) = find("GDALSetDescription");

  Handle (*band)(Handle, int) = find("GDALGetRasterBand");
  int (*type)(Handle) = find("GDALGetRasterDataType");
  int (*is_complex)(int) = find("GDALDataTypeIsComplex");
  void (*block_size)(Handle, int*, int*) = find("GDALGetBlockSize");
  const char* (*unit)(Handle) = find("GDALGetRasterUnitType");
  int (*set_unit)(Handle, const char*) = find("GDALSetRasterUnitType");
  double (*scale)(Handle, int* is_set) = find("GDALGetRasterScale");
  double (*offset)(Handle, int* is_set) = find("GDALGetRasterOffset");
  double (*nodata)(Handle, int* is_set) = find("GDALGetRasterNoDataValue");
  int (*set_nodata)(Handle, double) = find("GDALSetRasterNoDataValue");
  int (*mask_flags)(Handle) = find("GDALGetMaskFlags");
  Handle (*mask)(Handle) = find("GDALGetMaskBand");
  int (*transfer)(Handle, int direction, int column, int row, int columns, int rows, void* buffer,
                  int buffer_columns, int buffer_rows, int type, int, int) = find("GDALRasterIO");

  Handle (*new_crs)(const char*) = find("OSRNewSpatialReference");
  void (*destroy_crs)(Handle) = find("OSRDestroySpatialReference");
  int (*import_epsg)(Handle, int) = find("OSRImportFromEPSG");
  int (*import_wkt)(Handle, char**) = find("OSRImportFromWkt");
  int (*export_wkt)(Handle, char**, Texts) = find("OSRExportToWktEx");
};

using Owned = std::unique_ptr<void, void (*)(Handle)>;

// Null if GDAL is absent.
const Library* library();

// Calls are made while one of these lives. It keeps GDAL silent and off the network, on this thread only, so
// a program that uses GDAL itself keeps its own settings.
class Session {
 public:
  // If GDAL is absent, the error starts with `purpose`, as in "reading bed.tif".
  explicit Session(const std::string& purpose);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  const Library* operator->() const { return library_; }
  // The first fault that GDAL reported; empty if none.
  const std::string& fault() const { return fault_; }
  std::string wkt_of(Handle crs) const;

 private:
  static void record(int severity, int number, const char* message);

  const Library* library_;
  std::vector<std::pair<const char*, std::optional<std::string>>> earlier_options_;
  std::string fault_;
};

}  // namespace slackwater::gdal
