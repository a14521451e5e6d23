#include "core/store/strips.hpp"

#include <stdexcept>

namespace slackwater {
namespace {

constexpr int values_in_strip = 1 << 16;

}  // namespace

std::vector<Block> strips_of(const Block& block) {
  std::vector<Block> strips;
  if (block.cells() == 0) return strips;
  const int rows = std::max(1, values_in_strip / block.columns);
  for (int row = block.row; row < block.end_row(); row = strips.back().end_row())
    strips.push_back({block.column, row, block.columns, std::min(rows, block.end_row() - row)});
  return strips;
}

void StoredArray::read(std::uint64_t first, std::uint64_t count, double* values) const {
  if (first + count > size_) throw std::out_of_range("a stored array is shorter than its grid");
  if (count > 0) file_->read_at(offset_ + first * sizeof(double), values, count * sizeof(double));
}

std::vector<double> StoredArray::slice(std::uint64_t first, std::uint64_t count) const {
  std::vector<double> values(count);
  read(first, count, values.data());
  return values;
}

std::vector<double> StoredArray::part(const Block& part, int columns) const {
  const Block map{0, 0, columns, part.end_row()};
  if (part.columns == columns) return slice(map.index_of(0, part.row), part.cells());
  std::vector<double> values(part.cells());
  for (int row = part.row; row < part.end_row(); ++row)
    read(map.index_of(part.column, row), part.columns, &values[part.index_of(part.column, row)]);
  return values;
}

void StoredArray::for_each_slice(const std::function<void(const std::vector<double>&)>& use) const {
  for (std::uint64_t first = 0; first < size_; first += values_in_strip)
    use(slice(first, std::min<std::uint64_t>(values_in_strip, size_ - first)));
}

}  // namespace slackwater
