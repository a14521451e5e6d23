// Arrays of one layout on the device, and their passage to and from the host.
#pragma once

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

  // From `value(cell)`, with `beyond` in the margin.
  template <class Value>
  void upload(int array, double beyond, const Value& value) const {
    const auto host = Kokkos::create_mirror_view(part(array));
    std::fill_n(host.data(), layout_.size, beyond);
    for_each_cell([&](std::int64_t cell, std::int64_t at) { host(at) = value(cell); });
    Kokkos::deep_copy(part(array), host);
  }

  std::vector<double> download(int array) const {
    const auto host = Kokkos::create_mirror_view(part(array));
    Kokkos::deep_copy(host, part(array));
    std::vector<double> values(std::int64_t{layout_.columns} * layout_.rows);
    for_each_cell([&](std::int64_t cell, std::int64_t at) { values[cell] = host(at); });
    return values;
  }

 private:
  Span<double> part(int array) const { return Span<double>((*this)[array].values, layout_.size); }

  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    std::int64_t cell = 0;
    for (int row = layout_.rows - 1; row >= 0; --row) {
      for (int column = 0; column < layout_.columns; ++column) visit(cell++, layout_.at(column, row));
    }
  }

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
