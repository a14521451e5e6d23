#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "slackwater/errors.hpp"

namespace slackwater {

// Reads a result. Names are paths in the file, such as "depth" or "gauges/level". Throws InputError.
class Result {
 public:
  static Result from_file(const std::filesystem::path& file);
  static Result from_image(const std::string& image);

  bool has(const std::string& name) const;
  std::vector<std::size_t> shape(const std::string& name) const;
  // The values under the given leading indices: {frame}, {member, frame}, or none for all.
  // With `rows`, the last index is the first of that many.
  std::vector<double> values(const std::string& name, const std::vector<std::size_t>& leading = {},
                             std::size_t rows = 1) const;
  std::vector<std::string> texts(const std::string& name) const;
  bool has_attribute(const std::string& name) const;
  // A number comes as the shortest text that reads back as the same number.
  std::string attribute(const std::string& name) const;
  // The same for an attribute of a variable, such as the "units" of "depth".
  std::string attribute_of(const std::string& variable, const std::string& name) const;
  // The coordinate reference system of the maps, as WKT; empty for none.
  std::string crs() const;
  // Those of the case, then those of the run. Release 0.1 stored none.
  std::vector<std::string> warnings() const;

 private:
  struct Source;
  explicit Result(std::shared_ptr<const Source> source);

  std::shared_ptr<const Source> source_;
};

}  // namespace slackwater
