// A grid as ranks share it, and the routes by which they fill each other's halos. All of it is on the host.
#pragma once

#include <vector>

#include "kernels/plane/layout.hpp"
#include "kernels/plane/setup.hpp"

namespace slackwater::plane {

using Indices = std::vector<std::int64_t>;

// The values that one rank sends to a peer, and where those go that it gets back. The peer may be itself.
struct Route {
  int peer;
  Indices sent, received;
};

// Counted from the south-west cell of the whole grid.
struct Place {
  int column, row;
};

class Subgrid {
 public:
  explicit Subgrid(const Setup& setup);

  // Each cell of it is a block of these cells. The blocks must not straddle two ranks.
  Subgrid coarser(int across, int up) const;
  bool can_be_halved() const;
  // All of the grid, on every rank.
  Subgrid whole() const;

  const Peers& peers() const { return *peers_; }
  const Block& area() const { return areas_[peers_->rank()]; }  // its rows count from the south
  Layout layout() const { return Layout(area()); }
  int extent(int axis) const { return extent_[axis]; }
  std::int64_t cells() const { return std::int64_t{extent_[0]} * extent_[1]; }
  bool wraps(int axis) const { return periodic_[axis]; }

  // Of a cell as the host counts them, and back.
  Place place_of(std::int64_t cell) const {
    return {static_cast<int>(cell % extent_[0]), extent_[1] - 1 - static_cast<int>(cell / extent_[0])};
  }
  std::int64_t cell_at(Place place) const {
    return std::int64_t{extent_[1] - 1 - place.row} * extent_[0] + place.column;
  }
  Block from_south(Block block) const;

  // What a place may be moved by, across the periodic sides, to lie in a halo. The first moves nothing.
  std::vector<Place> shifts() const;
  std::vector<Route> halo_routes() const;

 private:
  int extent_[2];
  bool periodic_[2];
  const Peers* peers_;
  std::vector<Block> areas_;  // by rank
};

// The indices in a layout of some cells of the grid, row by row.
void append_indices(const Layout& layout, const Block& cells, Indices& indices);

// Follows routes for an array of bytes on the host.
class HostHalo {
 public:
  explicit HostHalo(const Subgrid& grid);
  void refresh(std::vector<std::uint8_t>& values);

 private:
  const Peers& peers_;
  std::vector<Route> routes_;
  std::vector<std::vector<std::uint8_t>> outgoing_, incoming_;  // by route
  std::vector<Message> sent_, received_;
};

}  // namespace slackwater::plane
