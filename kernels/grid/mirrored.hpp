// A small device array with a host copy. On a CPU the two are one, and nothing is copied.
#pragma once

#include <string>

#include "kernels/grid/batch.hpp"

namespace slackwater {

template <class T>
Kokkos::View<T*> uninitialised(const std::string& label, std::int64_t size) {
  return Kokkos::View<T*>(Kokkos::view_alloc(Kokkos::WithoutInitializing, "slackwater::" + label), size);
}

template <class T>
class Mirrored {
 public:
  Mirrored(const std::string& label, std::int64_t size)
      : device_(uninitialised<T>(label, size)), host_(Kokkos::create_mirror_view(device_)) {}

  Span<T> device() const { return device_; }
  T& operator[](std::size_t i) const { return host_(i); }

  void upload(std::size_t count) const { copy(device_, host_, count); }
  void download(std::size_t count) const { copy(host_, device_, count); }

 private:
  template <class To, class From>
  static void copy(const To& to, const From& from, std::size_t count) {
    if (count == 0 || to.data() == from.data()) return;
    const auto range = std::make_pair(std::size_t{0}, count);
    Kokkos::deep_copy(Kokkos::subview(to, range), Kokkos::subview(from, range));
  }

  Kokkos::View<T*> device_;
  decltype(Kokkos::create_mirror_view(std::declval<Kokkos::View<T*>>())) host_;
};

}  // namespace slackwater
