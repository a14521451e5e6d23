// The ranks that share one grid. This class is a rank that is alone; core/run/ derives one that has MPI.
//
// All but `exchange` must be called by every rank, in the same order. No Kokkos type shows here.
#pragma once

#include <cstddef>
#include <cstring>
#include <type_traits>
#include <vector>

namespace slackwater {

struct Message {
  int peer;
  void* data;
  std::size_t bytes;
};

class Peers {
 public:
  using Merge = void (*)(void* into, const void* other);

  Peers() = default;
  Peers(const Peers&) = delete;
  Peers& operator=(const Peers&) = delete;
  virtual ~Peers() = default;

  static const Peers& alone() {
    static const Peers one;
    return one;
  }

  virtual int rank() const { return 0; }
  virtual int size() const { return 1; }
  // Whether a message may lie in a GPU's memory.
  virtual bool takes_device_memory() const { return false; }

  // Returns once all are sent and received. Each list names a peer at most once, and never this rank.
  virtual void exchange(const std::vector<Message>& /*sent*/,
                        const std::vector<Message>& /*received*/) const {}

  // Merges each of `count` values with those of all other ranks, by `how(T& into, const T& other)`.
  // The order is not fixed, so `how` must give the same bits in any: a maximum, a count, an `OrderlessSum`.
  template <auto how, class T>
  void reduce(T* values, std::size_t count = 1) const {
    static_assert(std::is_trivially_copyable_v<T>);
    if (size() == 1 || count == 0) return;
    reduce_bytes(values, count, sizeof(T), [](void* into, const void* other) {
      // MPI's buffers need not be aligned.
      T both[2];
      std::memcpy(&both[0], into, sizeof(T));
      std::memcpy(&both[1], other, sizeof(T));
      how(both[0], both[1]);
      std::memcpy(into, &both[0], sizeof(T));
    });
  }

  // The lists of all ranks, one after another.
  template <class T>
  std::vector<T> concatenated(const std::vector<T>& own) const {
    static_assert(std::is_trivially_copyable_v<T>);
    if (size() == 1) return own;
    const std::vector<char> bytes = concatenated_bytes(own.data(), own.size() * sizeof(T));
    std::vector<T> all(bytes.size() / sizeof(T));
    if (!all.empty()) std::memcpy(all.data(), bytes.data(), bytes.size());
    return all;
  }

 private:
  virtual void reduce_bytes(void* /*values*/, std::size_t /*count*/, std::size_t /*bytes_each*/,
                            Merge /*merge*/) const {}
  virtual std::vector<char> concatenated_bytes(const void* /*own*/, std::size_t /*bytes*/) const {
    return {};
  }
};

// For `reduce`.
template <class T>
void keep_greater(T& into, const T& other) {
  if (other > into) into = other;
}
template <class T>
void add_up(T& into, const T& other) {
  static_assert(!std::is_floating_point_v<T>, "that sum depends on the order: use an OrderlessSum");
  into += other;
}

}  // namespace slackwater
