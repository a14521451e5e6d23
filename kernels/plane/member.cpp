#include "kernels/plane/member.hpp"

namespace slackwater::plane {

// No step will write a member's spare buffer in a tile that falls out of use, so it must hold the present
// state.
struct KeepState {
  static constexpr const char* name = "plane_keep_state";
  static constexpr std::size_t scratch_bytes = 0;
  Basin basin;

  SLACKWATER_INLINE void run(const Swath& swath) const {
    swath.each_vector([&](const Spot& spot) SLACKWATER_STAGE {
      basin.after().depth().set(spot.at, basin.before().depth().at<Real>(spot.at));
      for (int axis = 0; axis < 2; ++axis)
        basin.after().discharge(axis).set(spot.at, basin.before().discharge(axis).at<Real>(spot.at));
    });
  }
};

namespace {

// Of equal depths, the highest level.
struct DeepestWater {
  double depth = -1, level = 0;

  bool operator>(const DeepestWater& other) const {
    return std::pair(depth, level) > std::pair(other.depth, other.level);
  }
};

double level_of_deepest(const Peers& peers, const Fields& fields) {
  DeepestWater deepest;
  for (std::size_t cell = 0; cell < fields.bed.size(); ++cell) {
    if (!std::isnan(fields.bed[cell]))
      keep_greater(deepest, {fields.depth[cell], fields.bed[cell] + fields.depth[cell]});
  }
  peers.reduce<keep_greater<DeepestWater>>(&deepest);
  return deepest.level + 0.0;  // never -0, which equals 0 in the comparison
}

bool is_state(Quantity quantity) {
  return quantity == Quantity::depth || quantity == Quantity::discharge_x ||
         quantity == Quantity::discharge_y;
}

}  // namespace

Ground::Ground(const Setup& setup, const std::vector<double>& bed)
    : grid(setup),
      layout(grid.layout()),
      geometry(setup, grid, bed),
      halo(grid),
      activity(grid, geometry.inhabited),
      found_reaches("reaches", layout.of_tiles().size) {
  // All of it is copied, though steps write only their own tiles.
  Kokkos::deep_copy(found_reaches.device(), 0);
}

MemberArrays::MemberArrays(const Setup& setup, Ground& ground, const Fields& initial)
    : ground_(ground),
      arrays_("plane_fields", ground.layout, field::count),
      outer_water_("slackwater::outer_water", ground.geometry.edges.size()),
      tiles_(ground.layout),
      datum_(level_of_deepest(ground.grid.peers(), initial)) {
  const Block& area = ground.grid.area();
  arrays_.fill(field::bed, outside_bed);
  upload(field::bed, area, initial.bed);
  ground.halo.refresh(arrays_[field::bed]);
  upload(array_of(Quantity::depth), area, initial.depth);
  if (!initial.discharge_x.empty()) upload(array_of(Quantity::discharge_x), area, initial.discharge_x);
  if (!initial.discharge_y.empty()) upload(array_of(Quantity::discharge_y), area, initial.discharge_y);
  resume();
  arrays_.copy(field::start_depth, array_of(Quantity::depth));
  arrays_.copy(field::max_depth, array_of(Quantity::depth));
  arrays_.fill(field::arrival_time, infinity);
  if (setup.drag != Drag::none) roughness_ = coefficient(initial.drag);
  if (setup.infiltrates) infiltration_ = coefficient(initial.infiltration);
}

Coefficient MemberArrays::coefficient(const std::vector<double>& values) {
  const Layout& layout = ground_.layout;
  double bounds[2] = {-infinity, -infinity};  // the greatest value, and the least with its sign changed
  std::size_t cell = 0;
  for (int row = layout.rows - 1; row >= 0; --row) {
    for (int column = 0; column < layout.columns; ++column, ++cell) {
      if (!ground_.geometry.inside[layout.at(column, row)]) continue;
      keep_greater(bounds[0], values[cell]);
      keep_greater(bounds[1], -values[cell]);
    }
  }
  ground_.grid.peers().reduce<keep_greater<double>>(bounds, 2);
  if (bounds[0] == -bounds[1]) return {{nullptr}, bounds[0] + 0.0};

  const ArraySet<double>& array = coefficient_arrays_.emplace_back("plane_coefficient", layout, 1);
  array.visit(0, ground_.grid.area(), true, [&](std::int64_t i, std::int64_t at, double& value) {
    if (ground_.geometry.inside[at]) value = values[i];
  });
  ground_.halo.refresh(array[0]);
  return {array[0]};
}

int MemberArrays::array_of(Quantity quantity) const {
  static_assert(static_cast<int>(Quantity::flood_duration) - static_cast<int>(Quantity::max_depth) ==
                field::flood_duration - field::max_depth);
  if (quantity == Quantity::bed) return field::bed;
  const int order = static_cast<int>(quantity);
  return is_state(quantity) ? buffer_ * field::per_buffer + order - static_cast<int>(Quantity::depth)
                            : field::max_depth + order - static_cast<int>(Quantity::max_depth);
}

void MemberArrays::upload(int array, const Block& area, const std::vector<double>& values) {
  // Only an arrival time is NaN inside the domain.
  arrays_.visit(array, area, true, [&](std::int64_t i, std::int64_t at, double& value) {
    if (ground_.geometry.inside[at]) value = std::isnan(values[i]) ? HUGE_VAL : values[i];
  });
}

std::vector<double> MemberArrays::read(Quantity quantity, const Block& part) {
  record_accepted();
  std::vector<double> values(part.cells());
  arrays_.visit(array_of(quantity), ground_.grid.from_south(part), false,
                [&](std::int64_t i, std::int64_t at, double value) {
                  values[i] = ground_.geometry.inside[at] && value != infinity ? value : NAN;
                });
  return values;
}

void MemberArrays::write(Quantity quantity, const Block& part, const std::vector<double>& values) {
  record_accepted();
  upload(array_of(quantity), ground_.grid.from_south(part), values);
}

void MemberArrays::resume() {
  record_accepted();
  const int depth = array_of(Quantity::depth);
  ground_.halo.refresh(arrays_[depth], field::per_buffer);
  for (int i = 0; i < field::per_buffer; ++i) arrays_.copy(field::per_buffer - depth + i, depth + i);
  tiles_.assign(ground_.activity.all_inhabited());
  find_reach(arrays_[depth]);
  wait_for_device();
  end();
  reaches_.swap(attempted_reaches_);
  tiles_.assign({});
}

void MemberArrays::fill_in(Basin& basin) const {
  basin.fields = arrays_.data();
  basin.buffer = buffer_;
  basin.datum = datum_;
  basin.roughness = roughness_;
  basin.infiltration = infiltration_;
}

void MemberArrays::begin(const TileList& list, const Basin& basin, double time, bool threaded) {
  record_accepted();
  tiles_.change_to(list, KeepState{basin});
  attempt_ = {basin, time};
  threaded_ = threaded;
}

void MemberArrays::find_reach(Field depth) const {
  find_reaches(tiles_.swaths(threaded_), depth, ground_.found_reaches.device().data());
  ground_.found_reaches.download(ground_.layout.of_tiles().size);
}

void MemberArrays::end() {
  attempted_reaches_.assign(ground_.layout.of_tiles().size, 0);
  for (const std::int32_t tile : tiles_.list()) attempted_reaches_[tile] = ground_.found_reaches[tile];
}

void MemberArrays::accept() {
  unrecorded_ = true;
  // A step of no length only shows the present state to the maxima.
  if (attempt_.basin.step == 0) return;
  buffer_ = 1 - buffer_;
  reaches_.swap(attempted_reaches_);
}

void MemberArrays::record_accepted() {
  if (unrecorded_) launch_swaths(tiles_.swaths(threaded_), attempt_);
  unrecorded_ = false;
}

}  // namespace slackwater::plane
