#include "kernels/plane/member.hpp"

#include "kernels/plane/halo.hpp"

namespace slackwater::plane {
namespace {

double level_of_deepest(const Geometry& geometry, const Fields& fields) {
  double deepest = -1;
  double level = 0;
  for (std::size_t cell = 0; cell < fields.bed.size(); ++cell) {
    if (!geometry.inside[cell] || !(fields.depth[cell] > deepest)) continue;
    deepest = fields.depth[cell];
    level = fields.bed[cell] + deepest;
  }
  return level;
}

bool is_state(Quantity quantity) {
  return quantity == Quantity::depth || quantity == Quantity::discharge_x ||
         quantity == Quantity::discharge_y;
}

}  // namespace

int MemberArrays::count(const Setup& setup) {
  return 1 + (setup.infiltrates          ? field::infiltration
              : setup.drag != Drag::none ? field::drag
                                         : field::flood_duration);
}

MemberArrays::MemberArrays(const Setup& setup, const Layout& layout, const Geometry& geometry,
                           const Fields& initial)
    : layout_(layout),
      geometry_(&geometry),
      arrays_("plane_fields", layout, count(setup)),
      outer_water_("slackwater::outer_water", geometry.edges.size()),
      tiles_(layout),
      datum_(level_of_deepest(geometry, initial)) {
  const Block all{0, 0, layout.columns, layout.rows};
  arrays_.fill(field::bed, outside_bed);
  upload(field::bed, all, initial.bed);
  refresh_halo(layout, arrays_[field::bed]);
  write(Quantity::depth, all, initial.depth);
  if (!initial.discharge_x.empty()) write(Quantity::discharge_x, all, initial.discharge_x);
  if (!initial.discharge_y.empty()) write(Quantity::discharge_y, all, initial.discharge_y);
  resume();
  arrays_.copy(field::start_depth, array_of(Quantity::depth));
  arrays_.copy(field::max_depth, array_of(Quantity::depth));
  arrays_.fill(field::arrival_time, infinity);
  if (setup.drag != Drag::none) upload(field::drag, all, initial.drag);
  if (setup.infiltrates) upload(field::infiltration, all, initial.infiltration);
}

int MemberArrays::array_of(Quantity quantity) const {
  static_assert(static_cast<int>(Quantity::flood_duration) - static_cast<int>(Quantity::max_depth) ==
                field::flood_duration - field::max_depth);
  if (quantity == Quantity::bed) return field::bed;
  const int order = static_cast<int>(quantity);
  return is_state(quantity) ? buffer_ * field::per_buffer + order - static_cast<int>(Quantity::depth)
                            : field::max_depth + order - static_cast<int>(Quantity::max_depth);
}

void MemberArrays::upload(int array, const Block& part, const std::vector<double>& values) {
  // Only an arrival time is NaN inside the domain.
  arrays_.visit(array, part, true, [&](std::int64_t cell, std::int64_t i, double& value) {
    if (geometry_->inside[cell]) value = std::isnan(values[i]) ? HUGE_VAL : values[i];
  });
}

std::vector<double> MemberArrays::read(Quantity quantity, const Block& part) {
  record_accepted();
  std::vector<double> values(part.cells());
  arrays_.visit(array_of(quantity), part, false, [&](std::int64_t cell, std::int64_t i, double value) {
    values[i] = geometry_->inside[cell] && value != infinity ? value : NAN;
  });
  return values;
}

void MemberArrays::write(Quantity quantity, const Block& part, const std::vector<double>& values) {
  record_accepted();
  upload(array_of(quantity), part, values);
}

void MemberArrays::resume() {
  const int depth = array_of(Quantity::depth);
  refresh_halo(layout_, arrays_[depth], field::per_buffer);
  for (int i = 0; i < field::per_buffer; ++i) arrays_.copy(field::per_buffer - depth + i, depth + i);
  reaches_.assign(layout_.tiles(), 0);
  arrays_.visit(depth, {0, 0, layout_.columns, layout_.rows}, false,
                [&](std::int64_t cell, std::int64_t /*i*/, double value) {
                  if (value > moving_depth) reaches_[layout_.tile_of(cell)] |= reach::of_cell(layout_, cell);
                });
}

void MemberArrays::fill_in(Basin& basin) const {
  basin.fields = arrays_.data();
  basin.buffer = buffer_;
  basin.datum = datum_;
}

void MemberArrays::begin(const TileList& list, const Basin& basin, double time, bool threaded) {
  record_accepted();
  tiles_.change_to(list, KeepState{basin});
  attempt_ = {basin, time};
  threaded_ = threaded;
}

void MemberArrays::end(const TileList& list, const Mirrored<std::uint8_t>& found) {
  attempted_reaches_.assign(reaches_.size(), 0);
  for (const std::int32_t tile : list) attempted_reaches_[tile] = found[tile];
}

void MemberArrays::accept() {
  unrecorded_ = true;
  // A step of no length only shows the present state to the maxima.
  if (attempt_.basin.step == 0) return;
  buffer_ = 1 - buffer_;
  reaches_.swap(attempted_reaches_);
}

void MemberArrays::record_accepted() {
  if (unrecorded_) launch_tiles(tiles_.tiles(threaded_), attempt_);
  unrecorded_ = false;
}

}  // namespace slackwater::plane
