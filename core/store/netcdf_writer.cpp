#include "core/store/netcdf_writer.hpp"

#include <hdf5_hl.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/store/tiles.hpp"

namespace slackwater {
namespace {

using hdf5::checked;
using hdf5::Handle;

// Without time stamps, equal results are equal files.
Handle creation(hid_t kind) {
  Handle properties(H5Pcreate(kind));
  checked(H5Pset_obj_track_times(properties, false));
  if (kind != H5P_DATASET_CREATE)
    checked(H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  return properties;
}

Handle create_file(const std::filesystem::path& path, NetcdfWriter::Text text) {
  hdf5::start();
  const Handle properties = creation(H5P_FILE_CREATE);
  // This gives the root a header of the newer kind. The older holds no `char` attribute over 64 kB.
  if (text == NetcdfWriter::Text::chars)
    checked(H5Pset_attr_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  if (path.empty()) checked(H5Pset_fapl_core(access, std::size_t{1} << 20, false));
  return Handle(H5Fcreate(path.empty() ? "slackwater result in memory" : path.c_str(), H5F_ACC_TRUNC,
                          properties, access));
}

}  // namespace

NetcdfWriter::NetcdfWriter(const std::filesystem::path& path, Text text)
    : in_memory_(path.empty()), text_(text), file_(create_file(path, text)) {}

void NetcdfWriter::attach(const std::string& object, const char* name, hid_t type, const void* value) {
  const Handle owner(H5Oopen(file_, object.c_str(), H5P_DEFAULT));
  const Handle attribute(
      H5Acreate2(owner, name, type, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

void NetcdfWriter::attribute(const std::string& object, const char* name, const std::string& text) {
  const char* letters = text.c_str();
  if (text_ == Text::strings) return attach(object, name, hdf5::text_type(), &letters);
  const Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  checked(H5Tset_strpad(type, H5T_STR_NULLPAD));
  // A type has at least one byte, so an empty text is its terminator.
  checked(H5Tset_size(type, std::max<std::size_t>(text.size(), 1)));
  attach(object, name, type, letters);
}

void NetcdfWriter::attribute(const std::string& object, const char* name, int number) {
  attach(object, name, H5T_NATIVE_INT, &number);
}

void NetcdfWriter::attribute(const std::string& object, const char* name, std::int64_t number) {
  attach(object, name, H5T_NATIVE_INT64, &number);
}

void NetcdfWriter::attribute(const std::string& object, const char* name, double number) {
  attach(object, name, H5T_NATIVE_DOUBLE, &number);
}

void NetcdfWriter::group(const std::string& name) {
  Handle(H5Gcreate2(file_, name.c_str(), H5P_DEFAULT, creation(H5P_GROUP_CREATE), H5P_DEFAULT)).close();
}

hid_t NetcdfWriter::create(const std::string& name, hid_t type, const std::vector<hsize_t>& shape,
                           Storage storage) {
  const Handle properties = creation(H5P_DATASET_CREATE);
  const double gap = NAN;
  if (storage != Storage::whole) checked(H5Pset_fill_value(properties, H5T_NATIVE_DOUBLE, &gap));
  if (storage == Storage::tiled) hdf5::store_in_tiles(properties, shape);
  const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
  return datasets_
      .emplace(name, H5Dcreate2(file_, name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT))
      .first->second;
}

hid_t NetcdfWriter::create_axis(const std::string& name, hid_t type, std::size_t length) {
  const hid_t dataset = create(name, type, {length}, Storage::whole);
  checked(H5DSset_scale(dataset, name.substr(name.find('/') + 1).c_str()));
  return dataset;
}

void NetcdfWriter::describe(const std::string& name, const std::string& units, const char* meaning) {
  if (!units.empty()) attribute(name, "units", units);
  attribute(name, "long_name", meaning);
}

void NetcdfWriter::axis(const std::string& name, std::size_t length, const std::string& units,
                        const char* meaning) {
  create_axis(name, H5T_IEEE_F64LE, length);
  describe(name, units, meaning);
}

void NetcdfWriter::axis(const std::string& name, const std::vector<std::string>& labels) {
  std::vector<const char*> letters;
  letters.reserve(labels.size());
  for (const std::string& label : labels) letters.push_back(label.c_str());
  const Handle type = hdf5::text_type();
  checked(
      H5Dwrite(create_axis(name, type, labels.size()), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, letters.data()));
}

void NetcdfWriter::counting_axis(const std::string& name, std::size_t length) {
  std::vector<double> numbers(length);
  std::iota(numbers.begin(), numbers.end(), 0);
  create_axis(name, H5T_STD_I32LE, length);
  write(name, {}, numbers.data());
}

void NetcdfWriter::variable(const std::string& name, const std::vector<std::string>& axes,
                            const std::string& units, const char* meaning, Storage storage) {
  std::vector<hsize_t> shape;
  shape.reserve(axes.size());
  for (const std::string& axis : axes) shape.push_back(hdf5::shape_of(datasets_.at(axis)).front());
  const hid_t dataset = create(name, H5T_IEEE_F64LE, shape, storage);
  for (unsigned i = 0; i < axes.size(); ++i) checked(H5DSattach_scale(dataset, datasets_.at(axes[i]), i));
  describe(name, units, meaning);
}

void NetcdfWriter::holder(const std::string& name) {
  const int nothing = 0;
  checked(H5Dwrite(create(name, H5T_STD_I32LE, {}, Storage::whole), H5T_NATIVE_INT, H5S_ALL, H5S_ALL,
                   H5P_DEFAULT, &nothing));
}

void NetcdfWriter::write(const std::string& name, const std::vector<hsize_t>& leading, const double* values,
                         hsize_t rows) {
  const hid_t dataset = datasets_.at(name);
  const hdf5::Slab slab(dataset, leading, rows);
  checked(H5Dwrite(dataset, H5T_NATIVE_DOUBLE, slab.in_memory, slab.in_file, H5P_DEFAULT, values));
}

void NetcdfWriter::write_map(const std::string& name, const std::vector<hsize_t>& leading,
                             const MapSource& source) {
  hdf5::write_tiles(datasets_.at(name), leading, source);
}

std::string NetcdfWriter::close() {
  for (auto& [name, dataset] : datasets_) dataset.close();
  checked(H5Fflush(file_, H5F_SCOPE_LOCAL));
  std::string image;
  if (in_memory_) {
    image.resize(checked(H5Fget_file_image(file_, nullptr, 0)));
    checked(H5Fget_file_image(file_, image.data(), image.size()));
  }
  file_.close();
  return image;
}

}  // namespace slackwater
