// A small device array with a host copy. On a CPU the two are one, and nothing is copied.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "kernels/base/kokkos_versions.hpp"
#include "kernels/base/span.hpp"

namespace slackwater {

template <class T, class Array = Kokkos::View<T*>>
Array uninitialised(const std::string& label, std::int64_t size) {
  return Array(Kokkos::view_alloc(Kokkos::WithoutInitializing, "slackwater::" + label), size);
}

// Until the launches and copies so far are done. On a CPU they already are.
inline void wait_for_device() {
  if (SLACKWATER_GPU) Kokkos::DefaultExecutionSpace().fence();
}

template <class T>
class Mirrored {
 public:
  Mirrored(const std::string& label, std::int64_t size) : device_(uninitialised<T>(label, size)) {
#if SLACKWATER_GPU
    host_ = uninitialised<T, decltype(host_)>(label + "_on_host", size);
#else
    host_ = device_;
#endif
  }

  Span<T> device() const { return device_; }
  T& operator[](std::size_t i) const { return host_(i); }

  // Both only queue the copy: leave the host's values alone until `wait_for_device`.
  void upload(std::size_t count, std::size_t first = 0) const { copy(device_, host_, first, count); }
  void download(std::size_t count) const { copy(host_, device_, 0, count); }

 private:
  template <class To, class From>
  static void copy(const To& to, const From& from, std::size_t first, std::size_t count) {
    if (count == 0 || to.data() == from.data()) return;
    const auto range = std::make_pair(first, first + count);
    Kokkos::deep_copy(Kokkos::DefaultExecutionSpace(), Kokkos::subview(to, range),
                      Kokkos::subview(from, range));
  }

  Kokkos::View<T*> device_;
  Kokkos::View<T*, PinnedSpace> host_;
};

template <class T>
Mirrored<T> uploaded(const std::string& label, const std::vector<T>& values) {
  Mirrored<T> table(label, static_cast<std::int64_t>(values.size()));
  for (std::size_t i = 0; i < values.size(); ++i) table[i] = values[i];
  table.upload(values.size());
  return table;
}

}  // namespace slackwater
