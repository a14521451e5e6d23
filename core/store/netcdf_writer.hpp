// Writes HDF5 that netCDF readers take as their own: every axis has a dimension scale.
// netcdf-c would write each attribute as an array or as bytes, where h5py users have scalars and text.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

#include "core/store/hdf5.hpp"
#include "core/store/strips.hpp"

namespace slackwater {

class NetcdfWriter {
 public:
  // The netCDF type of text attributes. C and Fortran readers expect `char`, which h5py shows as bytes.
  enum class Text { strings, chars };

  // With an empty path, the file lives in memory.
  NetcdfWriter(const std::filesystem::path& path, Text text);

  void attribute(const std::string& object, const char* name, const std::string& text);
  void attribute(const std::string& object, const char* name, int number);
  void attribute(const std::string& object, const char* name, std::int64_t number);
  void attribute(const std::string& object, const char* name, double number);
  void group(const std::string& name);

  // An axis is a variable of its own name.
  void axis(const std::string& name, std::size_t length, const std::string& units, const char* meaning);
  void axis(const std::string& name, const std::vector<std::string>& labels);
  void counting_axis(const std::string& name, std::size_t length);
  // What is never written is NaN, unless the variable is `whole`. `tiled` compresses it over its last two
  // axes.
  enum class Storage { whole, with_gaps, tiled };
  void variable(const std::string& name, const std::vector<std::string>& axes, const std::string& units,
                const char* meaning, Storage storage = Storage::whole);
  // A variable that is there for its attributes.
  void holder(const std::string& name);
  void write(const std::string& name, const std::vector<hsize_t>& leading, const double* values,
             hsize_t rows = 1);
  // For a tiled variable.
  void write_map(const std::string& name, const std::vector<hsize_t>& leading, const MapSource& source);

  // Returns the file's bytes if it lives in memory.
  std::string close();

 private:
  hid_t create(const std::string& name, hid_t type, const std::vector<hsize_t>& shape, Storage storage);
  hid_t create_axis(const std::string& name, hid_t type, std::size_t length);
  void describe(const std::string& name, const std::string& units, const char* meaning);
  void attach(const std::string& object, const char* name, hid_t type, const void* value);

  bool in_memory_;
  Text text_;
  hdf5::Handle file_;
  std::map<std::string, hdf5::Handle> datasets_;
};

}  // namespace slackwater
