#include "slackwater/result.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <sstream>

#include "core/store/hdf5.hpp"

namespace slackwater {
namespace {

using hdf5::checked;
using hdf5::Handle;

template <class Read>
auto guarded(const std::string& origin, const std::string& what, const Read& read) {
  try {
    hdf5::start();
    return read();
  } catch (const hdf5::Failure&) {
    throw InputError(
        fmt::format("cannot read {} from {}. Check that it is a whole Slackwater result.", what, origin));
  }
}

std::vector<std::string> take_texts(const std::vector<char*>& raw) {
  std::vector<std::string> texts;
  for (char* text : raw) {
    texts.emplace_back(text != nullptr ? text : "");
    H5free_memory(text);
  }
  return texts;
}

std::string text_of(hid_t attribute, hid_t type) {
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> raw(1);
    checked(H5Aread(attribute, hdf5::text_type(), raw.data()));
    return take_texts(raw).front();
  }
  std::string text(H5Tget_size(type), '\0');
  checked(H5Aread(attribute, type, text.data()));
  return text.substr(0, text.find('\0'));
}

template <class Number>
std::string number_text(hid_t attribute, hid_t type) {
  Number number = 0;
  checked(H5Aread(attribute, type, &number));
  return fmt::format("{}", number);
}

}  // namespace

struct Result::Source {
  std::string origin;
  Handle file;

  Handle open(const std::string& name) const { return Handle(H5Dopen2(file, name.c_str(), H5P_DEFAULT)); }
};

Result::Result(std::shared_ptr<const Source> source) : source_(std::move(source)) {
  const std::string version = attribute("format_version");
  if (version != std::to_string(hdf5::result_format_version)) {
    throw InputError(
        fmt::format("{} has format version {}, and this program reads up to {}. Use a newer Slackwater.",
                    source_->origin, version, hdf5::result_format_version));
  }
}

Result Result::from_file(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored))
    throw InputError(fmt::format("there is no file {}. Check the path.", file.string()));
  return Result(guarded(file.string(), "anything", [&] {
    return std::make_shared<const Source>(
        Source{file.string(), Handle(H5Fopen(file.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT))});
  }));
}

Result Result::from_image(const std::string& image) {
  std::string copy = image;  // the library takes no const buffer
  return Result(guarded("the image", "anything", [&] {
    return std::make_shared<const Source>(
        Source{"the image", Handle(H5LTopen_file_image(copy.data(), copy.size(), 0))});
  }));
}

bool Result::has(const std::string& name) const {
  return H5LTpath_valid(source_->file, name.c_str(), true) > 0;
}

std::vector<std::size_t> Result::shape(const std::string& name) const {
  const auto shape = guarded(source_->origin, name, [&] { return hdf5::shape_of(source_->open(name)); });
  return {shape.begin(), shape.end()};
}

std::vector<double> Result::values(const std::string& name, const std::vector<std::size_t>& leading,
                                   std::size_t rows) const {
  return guarded(source_->origin, name, [&] {
    const Handle dataset = source_->open(name);
    const hdf5::Slab slab(dataset, {leading.begin(), leading.end()}, rows);
    std::vector<double> values(slab.count);
    checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, slab.in_memory, slab.in_file, H5P_DEFAULT, values.data()));
    return values;
  });
}

std::vector<std::string> Result::texts(const std::string& name) const {
  return guarded(source_->origin, name, [&] {
    const Handle dataset = source_->open(name);
    std::vector<char*> raw(hdf5::Slab(dataset, {}, 1).count);
    checked(H5Dread(dataset, hdf5::text_type(), H5S_ALL, H5S_ALL, H5P_DEFAULT, raw.data()));
    return take_texts(raw);
  });
}

bool Result::has_attribute(const std::string& name) const {
  return H5Aexists(source_->file, name.c_str()) > 0;
}

std::string Result::attribute(const std::string& name) const { return attribute_of("/", name); }

std::string Result::attribute_of(const std::string& variable, const std::string& name) const {
  return guarded(source_->origin, name, [&] {
    const Handle owner(H5Oopen(source_->file, variable.c_str(), H5P_DEFAULT));
    const Handle attribute(H5Aopen(owner, name.c_str(), H5P_DEFAULT));
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) throw hdf5::Failure{0};
    const Handle type(H5Aget_type(attribute));
    const H5T_class_t kind = H5Tget_class(type);
    if (kind == H5T_INTEGER) return number_text<std::int64_t>(attribute, H5T_NATIVE_INT64);
    if (kind == H5T_FLOAT) return number_text<double>(attribute, H5T_NATIVE_DOUBLE);
    if (kind != H5T_STRING) throw hdf5::Failure{0};
    return text_of(attribute, type);
  });
}

std::string Result::crs() const { return has("crs") ? attribute_of("crs", "crs_wkt") : ""; }

std::vector<std::string> Result::warnings() const {
  std::vector<std::string> warnings;
  if (!has_attribute("warnings")) return warnings;
  std::istringstream lines(attribute("warnings"));
  for (std::string line; std::getline(lines, line);) warnings.push_back(line);
  return warnings;
}

}  // namespace slackwater
