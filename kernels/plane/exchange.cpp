#include "kernels/plane/exchange.hpp"

#include "kernels/base/launch.hpp"
#include "kernels/plane/array_set.hpp"

namespace slackwater::plane {

// One side of a copy. Without indices it is a parcel.
template <class Value>
struct Strided {
  Value* values;
  const std::int64_t* indices;
  std::int64_t size;

  SLACKWATER_INLINE Value& at(std::int64_t item, int array, int arrays) const {
    return indices == nullptr ? values[item * arrays + array] : values[indices[item] + array * size];
  }
};

template <class Value>
struct CopyHalo {
  static constexpr const char* name = "plane_halo";
  Strided<Value> to;
  Strided<const Value> from;
  int arrays;

  KOKKOS_FUNCTION void operator()(std::int64_t item) const {
    for (int array = 0; array < arrays; ++array) to.at(item, array, arrays) = from.at(item, array, arrays);
  }
  void over(std::size_t count) const {
    if (count > 0) launch(label_of<CopyHalo>(), static_cast<std::int64_t>(count), false, *this);
  }
};

namespace {

Indices along_routes(const std::vector<Route>& routes, const Peers& peers, bool own, Indices Route::*list) {
  Indices all;
  for (const Route& route : routes) {
    if ((route.peer == peers.rank()) == own)
      all.insert(all.end(), (route.*list).begin(), (route.*list).end());
  }
  return all;
}

}  // namespace

Parcel::Parcel(const Indices& indices, std::int64_t size)
    : indices_(on_device("parcel_indices", indices)), size_(size) {}

char* Parcel::bytes(std::size_t each, bool on_host) {
  if (!buffer_ || each > room_) {
    wait_for_device();
    buffer_ = Mirrored<char>("parcel", static_cast<std::int64_t>(each * count() + 1));
    room_ = each;
  }
  return on_host ? &(*buffer_)[0] : buffer_->device().data();
}

template <class Value>
void Parcel::pack(const Value* first, int arrays, bool for_host) {
  auto* packed = reinterpret_cast<Value*>(bytes(arrays * sizeof(Value), false));
  CopyHalo<Value>{{packed, nullptr, 0}, {first, indices_.data(), size_}, arrays}.over(count());
  if (for_host && buffer_) buffer_->download(count() * arrays * sizeof(Value));
}

template <class Value>
void Parcel::unpack(Value* first, int arrays, bool from_host) {
  const auto* packed = reinterpret_cast<const Value*>(bytes(arrays * sizeof(Value), false));
  if (from_host && buffer_) buffer_->upload(count() * arrays * sizeof(Value));
  CopyHalo<Value>{{first, indices_.data(), size_}, {packed, nullptr, 0}, arrays}.over(count());
}

Halo::Halo(const Subgrid& grid, const std::vector<Route>& routes)
    : peers_(&grid.peers()),
      size_(grid.layout().size),
      is_own_neighbour_{grid.wraps(0) && grid.extent(0) == 1, grid.wraps(1) && grid.extent(1) == 1},
      outgoing_(along_routes(routes, *peers_, false, &Route::sent), size_),
      incoming_(along_routes(routes, *peers_, false, &Route::received), size_),
      wrapped_from_(on_device("wrapped_from", along_routes(routes, *peers_, true, &Route::sent))),
      wrapped_to_(on_device("wrapped_to", along_routes(routes, *peers_, true, &Route::received))) {
  for (const Route& route : routes) {
    if (route.peer != peers_->rank())
      neighbours_.push_back({route.peer, route.sent.size(), route.received.size()});
  }
}

template <class Value>
void Halo::refresh(FieldOf<Value> first, int arrays) {
  CopyHalo<Value>{
      {first.values, wrapped_to_.data(), size_}, {first.values, wrapped_from_.data(), size_}, arrays}
      .over(wrapped_to_.size());
  if (neighbours_.empty()) return;
  const Region region("slackwater::exchange");
  const bool by_host = !peers_->takes_device_memory();
  const std::size_t each = arrays * sizeof(Value);
  outgoing_.pack(first.values, arrays, by_host);
  char* outgoing = outgoing_.bytes(each, by_host);
  char* incoming = incoming_.bytes(each, by_host);
  sent_.clear();
  received_.clear();
  for (const Neighbour& neighbour : neighbours_) {
    sent_.push_back({neighbour.peer, outgoing, neighbour.sent * each});
    received_.push_back({neighbour.peer, incoming, neighbour.received * each});
    outgoing += sent_.back().bytes;
    incoming += received_.back().bytes;
  }
  wait_for_device();
  peers_->exchange(sent_, received_);
  incoming_.unpack(first.values, arrays, by_host);
}

template <class Value>
void Gathering::complete(FieldOf<Value> first, int arrays) {
  if (peers_->size() == 1) return;
  const Region region("slackwater::gather");
  const std::size_t each = arrays * sizeof(Value);
  own_.pack(first.values, arrays, true);
  wait_for_device();
  const char* own = own_.bytes(each, true);
  const std::vector<char> all = peers_->concatenated(std::vector<char>(own, own + own_.count() * each));
  std::copy(all.begin(), all.end(), all_.bytes(each, true));
  all_.unpack(first.values, arrays, true);
}

template void Halo::refresh(Field, int);
template void Halo::refresh(SingleField, int);
template void Halo::refresh(FieldOf<std::uint16_t>, int);
template void Gathering::complete(Field, int);
template void Gathering::complete(SingleField, int);

}  // namespace slackwater::plane
