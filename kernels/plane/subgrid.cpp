#include "kernels/plane/subgrid.hpp"

namespace slackwater::plane {
namespace {

Block moved(Block block, int columns, int rows) {
  return {block.column + columns, block.row + rows, block.columns, block.rows};
}

// The cells of `owner` that lie in the halo of `receiver`, once they are shifted.
Block in_halo(const Block& owner, Place shift, const Block& receiver) {
  if (receiver.cells() == 0) return {};
  return moved(owner, shift.column, shift.row).within(receiver.widened(halo));
}

}  // namespace

Subgrid::Subgrid(const Setup& setup)
    : extent_{setup.columns, setup.rows},
      periodic_{setup.periodic[0], setup.periodic[1]},
      peers_(setup.blocks.empty() ? &Peers::alone() : setup.peers) {
  for (const Block& block : setup.blocks) areas_.push_back(from_south(block));
  if (areas_.empty()) areas_.push_back(setup.block());
}

Block Subgrid::from_south(Block block) const {
  if (block.cells() == 0) return {};
  block.row = extent_[1] - block.end_row();
  return block;
}

Subgrid Subgrid::coarser(int across, int up) const {
  Subgrid coarse = *this;
  coarse.extent_[0] = divided_up(extent_[0], across);
  coarse.extent_[1] = divided_up(extent_[1], up);
  for (Block& area : coarse.areas_)
    area = {area.column / across, area.row / up, divided_up(area.columns, across), divided_up(area.rows, up)};
  return coarse;
}

bool Subgrid::can_be_halved() const {
  return std::all_of(areas_.begin(), areas_.end(),
                     [](const Block& area) { return area.column % 2 == 0 && area.row % 2 == 0; });
}

Subgrid Subgrid::whole() const {
  Subgrid all = *this;
  all.peers_ = &Peers::alone();
  all.areas_ = {{0, 0, extent_[0], extent_[1]}};
  return all;
}

std::vector<Place> Subgrid::shifts() const {
  const auto periods = [&](int axis) { return wraps(axis) ? divided_up(halo, extent_[axis]) : 0; };
  std::vector<Place> all{{0, 0}};
  for (int y = -periods(1); y <= periods(1); ++y) {
    for (int x = -periods(0); x <= periods(0); ++x) {
      if (x != 0 || y != 0) all.push_back({x * extent_[0], y * extent_[1]});
    }
  }
  return all;
}

std::vector<Route> Subgrid::halo_routes() const {
  const Layout own = layout();
  const std::vector<Place> all_shifts = shifts();
  std::vector<Route> routes;
  for (int peer = 0; peer < peers_->size(); ++peer) {
    Route route{peer, {}, {}};
    for (std::size_t i = peer == peers_->rank() ? 1 : 0; i < all_shifts.size(); ++i) {
      const Place shift = all_shifts[i];
      append_indices(own, moved(in_halo(area(), shift, areas_[peer]), -shift.column, -shift.row), route.sent);
      append_indices(own, in_halo(areas_[peer], shift, area()), route.received);
    }
    if (!route.sent.empty()) routes.push_back(std::move(route));
  }
  return routes;
}

void append_indices(const Layout& layout, const Block& cells, Indices& indices) {
  for (int row = cells.row; row < cells.end_row(); ++row) {
    for (int column = cells.column; column < cells.end_column(); ++column)
      indices.push_back(layout.at_place(column, row));
  }
}

HostHalo::HostHalo(const Subgrid& grid) : peers_(grid.peers()), routes_(grid.halo_routes()) {
  for (const Route& route : routes_) {
    std::uint8_t* outgoing = outgoing_.emplace_back(route.sent.size()).data();
    std::uint8_t* incoming = incoming_.emplace_back(route.received.size()).data();
    if (route.peer == peers_.rank()) continue;
    sent_.push_back({route.peer, outgoing, route.sent.size()});
    received_.push_back({route.peer, incoming, route.received.size()});
  }
}

void HostHalo::refresh(std::vector<std::uint8_t>& values) {
  for (std::size_t route = 0; route < routes_.size(); ++route) {
    const Indices& sent = routes_[route].sent;
    for (std::size_t i = 0; i < sent.size(); ++i) outgoing_[route][i] = values[sent[i]];
  }
  if (!sent_.empty()) peers_.exchange(sent_, received_);
  for (std::size_t route = 0; route < routes_.size(); ++route) {
    const Indices& received = routes_[route].received;
    const auto& arrived = routes_[route].peer == peers_.rank() ? outgoing_[route] : incoming_[route];
    for (std::size_t i = 0; i < received.size(); ++i) values[received[i]] = arrived[i];
  }
}

}  // namespace slackwater::plane
