// Arrays of one layout on the device, and their passage to and from the host.
#pragma once

#include "kernels/base/block.hpp"
#include "kernels/base/mirrored.hpp"
#include "kernels/plane/layout.hpp"

namespace slackwater::plane {

class ArraySet {
 public:
  // They start as 0.
  ArraySet(const std::string& label, const Layout& layout, int count)
      : layout_(layout), values_("slackwater::" + label, count * layout.size) {}

  double* data() const { return values_.data(); }
  Field operator[](int array) const { return {data() + array * layout_.size}; }

  void fill(int array, double value) const { Kokkos::deep_copy(part(array), value); }
  void copy(int to, int from) const { Kokkos::deep_copy(part(to), part(from)); }

  // Calls `visit(cell, its place in the block, value)` on the host, and keeps the values if it `changes`
  // them.
  template <class Visit>
  void visit(int array, const Block& block, bool changes, const Visit& visit) const {
    if (block.cells() == 0) return;
    const std::int64_t first = layout_.at(0, layout_.rows - block.end_row());
    const Span<double> rows((*this)[array].values + first, std::int64_t{block.rows} * layout_.pitch);
    const auto host = Kokkos::create_mirror_view(rows);
    Kokkos::deep_copy(host, rows);
    std::int64_t place = 0;
    for (int row = block.row; row < block.end_row(); ++row) {
      const std::int64_t start = layout_.at(0, layout_.rows - 1 - row) - first;
      for (int column = block.column; column < block.end_column(); ++column)
        visit(std::int64_t{row} * layout_.columns + column, place++, host(start + column));
    }
    if (changes) Kokkos::deep_copy(rows, host);
  }

 private:
  Span<double> part(int array) const { return Span<double>((*this)[array].values, layout_.size); }

  Layout layout_;
  Kokkos::View<double*> values_;
};

// A copy on the device, which is null if there is nothing to copy.
template <class T>
Kokkos::View<T*> on_device(const std::string& label, const std::vector<T>& values) {
  if (values.empty()) return {};
  auto copy = uninitialised<T>(label, static_cast<std::int64_t>(values.size()));
  Kokkos::deep_copy(
      copy, Kokkos::View<const T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>(values.data(), values.size()));
  return copy;
}

}  // namespace slackwater::plane
