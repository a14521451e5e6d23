// Moves values between the devices of ranks. Each class serves `arrays` that lie `size` apart in memory.
#pragma once

#include <optional>

#include "kernels/base/mirrored.hpp"
#include "kernels/plane/subgrid.hpp"

namespace slackwater::plane {

// Values that are packed on the device, with all arrays of one index together.
class Parcel {
 public:
  Parcel(const Indices& indices, std::int64_t size);

  // Both only queue the work.
  template <class Value>
  void pack(const Value* first, int arrays, bool for_host);
  template <class Value>
  void unpack(Value* first, int arrays, bool from_host);
  // With room for so many bytes at each index.
  char* bytes(std::size_t each, bool on_host);

  std::size_t count() const { return indices_.size(); }

 private:
  Kokkos::View<std::int64_t*> indices_;
  std::int64_t size_;
  std::optional<Mirrored<char>> buffer_;
  std::size_t room_ = 0;
};

// Fills a rank's halo, from its neighbours and from across periodic sides.
class Halo {
 public:
  explicit Halo(const Subgrid& grid) : Halo(grid, grid.halo_routes()) {}

  template <class Value>
  void refresh(FieldOf<Value> first, int arrays = 1);
  // Whether each cell is, along a periodic axis of one cell.
  bool is_own_neighbour(int axis) const { return is_own_neighbour_[axis]; }

 private:
  Halo(const Subgrid& grid, const std::vector<Route>& routes);

  struct Neighbour {
    int peer;
    std::size_t sent, received;
  };

  const Peers* peers_;
  std::int64_t size_;
  bool is_own_neighbour_[2];
  std::vector<Neighbour> neighbours_;
  Parcel outgoing_, incoming_;
  Kokkos::View<std::int64_t*> wrapped_from_, wrapped_to_;  // within this rank
  std::vector<Message> sent_, received_;
};

// Gives every rank the values at every rank's `own` indices. They are few, and pass through the host.
class Gathering {
 public:
  Gathering(const Peers& peers, const Indices& own, std::int64_t size)
      : peers_(&peers), own_(own, size), all_(peers.concatenated(own), size) {}

  template <class Value>
  void complete(FieldOf<Value> first, int arrays = 1);

 private:
  const Peers* peers_;
  Parcel own_, all_;
};

}  // namespace slackwater::plane
