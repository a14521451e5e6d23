// Arrays of one layout on the device, and their passage to and from the host.
#pragma once

#include <vector>

#include "kernels/base/hardware.hpp"
#include "kernels/base/mirrored.hpp"
#include "kernels/plane/layout.hpp"

namespace slackwater::plane {

template <class Value>
class ArraySet {
 public:
  // They start as 0.
  ArraySet(const std::string& label, const Layout& layout, int count)
      : layout_(layout), values_(uninitialised<Value>(label, count * layout.size)) {
    if (!SLACKWATER_GPU) prefer_large_pages(data(), values_.size() * sizeof(Value));
    clear();
  }

  Value* data() const { return values_.data(); }
  FieldOf<Value> operator[](int array) const { return {data() + array * layout_.size}; }

  void clear() const { Kokkos::deep_copy(values_, Value(0)); }
  void fill(int array, Value value) const { Kokkos::deep_copy(part(array), value); }
  void copy(int to, int from) const { Kokkos::deep_copy(part(to), part(from)); }

  // Calls `visit(i, at, value)` on the host for the cells of an area of the grid. `i` counts them as a raster
  // does, from the north. The device gets the values back if `visit` `changes` them.
  template <class Visit>
  void visit(int array, const Block& area, bool changes, const Visit& visit) const {
    if (area.cells() == 0) return;
    const std::int64_t first = layout_.at_place(layout_.first_column, area.row);
    const Span<Value> rows((*this)[array].values + first, std::int64_t{area.rows} * layout_.pitch);
    const auto host = Kokkos::create_mirror_view(rows);
    Kokkos::deep_copy(host, rows);
    std::int64_t i = 0;
    for (int row = area.end_row() - 1; row >= area.row; --row) {
      const std::int64_t start = layout_.at_place(area.column, row);
      for (std::int64_t at = start; at < start + area.columns; ++at) visit(i++, at, host(at - first));
    }
    if (changes) Kokkos::deep_copy(rows, host);
  }

 private:
  Span<Value> part(int array) const { return Span<Value>((*this)[array].values, layout_.size); }

  Layout layout_;
  Kokkos::View<Value*> values_;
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
