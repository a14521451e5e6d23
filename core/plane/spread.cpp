#include "core/plane/spread.hpp"

#include <deque>

#include "core/store/strips.hpp"

namespace slackwater::plane {

void copy_shared_cells(const Block& from, const double* source, const Block& to, double* target) {
  const Block shared = from.within(to);
  for (int row = shared.row; row < shared.end_row(); ++row)
    std::copy_n(source + from.index_of(shared.column, row), shared.columns,
                target + to.index_of(shared.column, row));
}

Spread::Spread(const Setup& setup, int factor)
    : peers_(*setup.peers),
      blocks_(setup.blocks),
      factor_(factor),
      whole_(refined({0, 0, setup.columns, setup.rows}, factor)),
      own_(refined(setup.block(), factor)) {}

Block Spread::block_of(int rank) const { return blocks_.empty() ? whole_ : refined(blocks_[rank], factor_); }

std::optional<std::int64_t> Spread::index_of(std::int64_t cell) const {
  const auto column = static_cast<int>(cell % whole_.columns);
  const auto row = static_cast<int>(cell / whole_.columns);
  if (!own_.holds(column, row)) return {};
  return own_.index_of(column, row);
}

Interval Spread::range_of(const std::vector<double>& field) const {
  Interval range{HUGE_VAL, -HUGE_VAL};
  for (const double value : field)
    range = std::isnan(value) ? range : slackwater::hull(range, {value, value});
  return hull(range);
}

std::vector<double> Spread::values_at(const std::vector<double>& field,
                                      const std::vector<std::int64_t>& cells) const {
  struct Found {
    std::size_t place;
    double value;
  };
  std::vector<Found> found;
  std::vector<double> values(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] < 0) {
      values[i] = NAN;
    } else if (const auto index = index_of(cells[i]); index && !field.empty()) {
      found.push_back({i, field[*index]});
    }
  }
  found = concatenated(found);
  for (const auto [place, value] : found) values[place] = value;
  return values;
}

std::vector<double> Spread::fetch(const std::vector<double>& field,
                                  const std::function<Block(int rank)>& wanted) const {
  struct Parcel {
    Block block;
    std::vector<double> values;
  };
  const auto message_of = [](int peer, const Block& block, std::deque<Parcel>& parcels) {
    parcels.push_back({block, std::vector<double>(block.cells())});
    return Message{peer, parcels.back().values.data(), parcels.back().values.size() * sizeof(double)};
  };
  const Block part = wanted(peers_.rank());
  std::deque<Parcel> leaving, arriving;
  std::vector<Message> sent, received;
  for (int peer = 0; peer < ranks(); ++peer) {
    if (peer == peers_.rank()) continue;
    if (const Block block = own_.within(wanted(peer)); block.cells() > 0) {
      sent.push_back(message_of(peer, block, leaving));
      copy_shared_cells(own_, field.data(), block, leaving.back().values.data());
    }
    if (const Block block = block_of(peer).within(part); block.cells() > 0)
      received.push_back(message_of(peer, block, arriving));
  }
  roll_call();
  peers_.exchange(sent, received);
  std::vector<double> values(part.cells());
  copy_shared_cells(own_, field.data(), part, values.data());
  for (const Parcel& parcel : arriving)
    copy_shared_cells(parcel.block, parcel.values.data(), part, values.data());
  return values;
}

void Spread::add_to(Digest& digest, const std::vector<double>& field) const {
  for (const Block& strip : strips_of(whole_)) {
    // NaN has many bit patterns, and machines differ in which they make.
    for (const double value : fetch(field, [&](int rank) { return rank == 0 ? strip : Block(); }))
      digest.add(std::isnan(value) ? HUGE_VAL : value);
  }
  digest = concatenated(std::vector<Digest>(peers_.rank() == 0 ? 1 : 0, digest)).front();
}

}  // namespace slackwater::plane
