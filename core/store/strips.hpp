// A map moves between the model and the files in parts, so that no process holds a whole one.
#pragma once

#include <functional>
#include <vector>

#include "core/store/file.hpp"
#include "kernels/base/block.hpp"

namespace slackwater {

// Gives a part of a map, row by row.
using MapSource = std::function<std::vector<double>(const Block& part)>;

// Runs of whole rows, from the north, of about half a megabyte each. An empty block has none.
std::vector<Block> strips_of(const Block& block);

// Doubles that lie in a file. Reading them leaves the file's position alone.
class StoredArray {
 public:
  StoredArray() = default;
  StoredArray(const File& file, std::uint64_t offset, std::uint64_t size)
      : file_(&file), offset_(offset), size_(size) {}

  std::uint64_t size() const { return size_; }
  std::vector<double> slice(std::uint64_t first, std::uint64_t count) const;
  // Of a map with so many columns.
  std::vector<double> part(const Block& part, int columns) const;
  // All of it, in order.
  void for_each_slice(const std::function<void(const std::vector<double>&)>& use) const;

 private:
  void read(std::uint64_t first, std::uint64_t count, double* values) const;

  const File* file_ = nullptr;
  std::uint64_t offset_ = 0, size_ = 0;
};

}  // namespace slackwater
