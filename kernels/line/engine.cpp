#include "kernels/line/engine.hpp"

#include <algorithm>
#include <chrono>
#include <optional>

#include "kernels/base/fold.hpp"
#include "kernels/base/mirrored.hpp"
#include "kernels/base/profiling.hpp"
#include "kernels/base/runtime.hpp"
#include "kernels/base/thread_choice.hpp"
#include "kernels/line/gauges.hpp"
#include "kernels/line/launch.hpp"
#include "kernels/line/reach/arrays.hpp"
#include "kernels/line/reach/storage.hpp"
#include "kernels/line/reduction.hpp"
#include "kernels/line/scan/tree.hpp"
#include "kernels/line/schemes.hpp"
#include "kernels/line/second_order/arrays.hpp"
#include "kernels/line/second_order/end.hpp"

namespace slackwater {
namespace {

// Fields move between host and device in pieces of this size, so the staging area stays small.
constexpr std::int64_t staged_cells = std::int64_t{1} << 18;

Layout layout_of(const BatchSetup& setup) {
  const Tiling native = SLACKWATER_GPU ? Tiling::gpu : Tiling::cpu;
  return {setup.cells, setup.tiling == Tiling::native || SLACKWATER_GPU ? native : setup.tiling};
}

// The odd number of cache lines between arrays keeps their rows out of each other's cache sets.
std::int64_t field_stride(const Layout& layout, int members) {
  constexpr std::int64_t page = 512;
  constexpr std::int64_t skew = SLACKWATER_GPU ? 32 : 40;
  return (layout.size() * members + page - 1) / page * page + skew;
}

struct Transfer {
  Batch batch;
  Span<double> staged;
  ArrayId array;
  int member;
  std::int64_t first_cell;
  bool to_device;

  KOKKOS_FUNCTION void operator()(std::int64_t i) const {
    double& stored = batch.at(array, member, first_cell + i);
    if (to_device) {
      stored = staged(i);
    } else {
      staged(i) = stored;
    }
  }
};

// Kernels compute on padding and discard the result, but may not read memory never written.
struct Clear {
  Span<double> fields;
  std::int64_t stride;
  bool has_drag;
  SectionShape shape;

  KOKKOS_FUNCTION void operator()(std::int64_t i) const {
    const int arrays = shape == SectionShape::unit_width ? index_of(field::work) : reach::arrays;
    for (int array = 0; array < arrays; ++array) fields(array * stride + i) = 0;
    if (has_drag) fields(index_of(work::drag) * stride + i) = 0;
    if (shape == SectionShape::trapezoid) fields(index_of(reach::shape(0)) * stride + i) = 1;  // a width
  }
};

ArrayId array_of(Quantity quantity, int buffer) {
  if (quantity == Quantity::depth) return field::depth(buffer);
  if (quantity == Quantity::discharge) return field::discharge(buffer);
  if (quantity == Quantity::max_depth) return field::max_depth;
  if (quantity == Quantity::max_speed) return field::max_speed;
  return quantity == Quantity::area ? reach::area(buffer) : reach::derived;
}

Channel channel_of(const Fields& fields, double gravity) {
  const auto deepest = std::max_element(fields.depth.begin(), fields.depth.end()) - fields.depth.begin();
  Channel channel;
  channel.datum = fields.bed[deepest] + fields.depth[deepest];
  for (int side = west; side <= east; ++side) {
    const EndCells end =
        end_cells_of(side, static_cast<std::int64_t>(fields.bed.size()), gravity, [&](std::int64_t cell) {
          return Cell<double>::of(fields.depth[cell], fields.discharge[cell],
                                  fields.bed[cell] - channel.datum);
        });
    const Profile<double> profile = end.extrapolated();
    const Flow<double> outer = profile.at(-0.5);
    channel.outer_level[side] = outer.level;
    channel.outer_velocity[side] = profile.velocity(outer, outer.depth);
  }
  return channel;
}

Mirrored<RatingPoint> uploaded_rating(const std::vector<std::pair<double, double>>& pairs) {
  std::vector<RatingPoint> points;
  points.reserve(pairs.size());
  for (const auto& [level, outflow] : pairs) points.push_back({level, outflow});
  return uploaded("rating", points);
}

}  // namespace

struct Engine::Storage {
  Layout layout;
  Stepper stepper;
  std::int64_t members, gauge_count, tree;
  Kokkos::View<double*> fields;
  Kokkos::View<EndFace*> end_faces = uninitialised<EndFace>("end_faces", 2 * members);
  Kokkos::View<StepOutput*> partial_outputs =
      uninitialised<StepOutput>("partial_outputs", members* layout.items());
  Kokkos::View<TwoPort<double>*> ports = uninitialised<TwoPort<double>>("ports", members* tree);
  Kokkos::View<Waves<double>*> arrivals = uninitialised<Waves<double>>("arrivals", members* tree);
  Mirrored<Channel> channels{"channels", members};
  Mirrored<StepInput> inputs{"inputs", members};
  Mirrored<StepOutput> outputs{"outputs", members};
  Mirrored<double> gauges{"gauges", gauge_count};
  Mirrored<Probe> probes{"probes", members* gauge_count};
  Mirrored<double> staged{"staged", std::min(layout.cells, staged_cells)};
  Mirrored<double> source_rates;
  Mirrored<SourceSpan> source_spans;
  Mirrored<RatingPoint> rating[2];
  Batch batch;
  std::optional<ReachStorage> reach;
  ThreadChoice threads;
  bool has_threads = !SLACKWATER_GPU && runtime_info().threads > 1;

  explicit Storage(const BatchSetup& setup)
      : layout(layout_of(setup)),
        stepper(stepper_of(setup.numerics, setup.shape)),
        members(setup.members),
        gauge_count(static_cast<std::int64_t>(setup.gauges.size())),
        tree(setup.numerics.implicit ? tree_size(layout) : 0),
        fields(uninitialised<double>("fields", field_stride(layout, setup.members) * stepper.arrays)),
        source_rates("source_rates", members * static_cast<std::int64_t>(setup.source_spans.size())),
        source_spans(uploaded("source_spans", setup.source_spans)),
        rating{uploaded_rating(setup.rating[west]), uploaded_rating(setup.rating[east])} {
    if (stepper.reach != nullptr) reach.emplace(setup, batch);
    for (std::int64_t i = 0; i < gauge_count; ++i) gauges[i] = setup.gauges[i];
    gauges.upload(gauge_count);
    batch.layout = layout;
    batch.numerics = setup.numerics;
    batch.drag = setup.drag;
    batch.cell_width = setup.cell_width;
    batch.gravity = setup.gravity;
    batch.field_stride = field_stride(layout, setup.members);
    batch.items = layout.items();
    batch.fields = fields;
    batch.channels = channels.device();
    batch.source_spans = source_spans.device();
    batch.inputs = inputs.device();
    batch.source_rates = source_rates.device();
    batch.end_faces = end_faces;
    batch.partial_outputs = partial_outputs;
    batch.ports = ports;
    batch.arrivals = arrivals;
    batch.tree_size = static_cast<int>(tree);
    for (int side = west; side <= east; ++side) {
      batch.ends[side] = setup.ends[side];
      batch.rating[side] = rating[side].device();
    }
    launch("slackwater::clear", batch.field_stride, is_large(batch.field_stride),
           Clear{fields, batch.field_stride,
                 setup.numerics.method == Method::second_order && setup.drag != Drag::none, setup.shape});
  }

  bool is_large(std::int64_t cells) const { return has_threads && cells >= staged_cells; }

  void transfer(ArrayId array, int member, std::int64_t first, std::int64_t count, bool to_device) const {
    launch("slackwater::transfer", count, is_large(count),
           Transfer{batch, staged.device(), array, member, first, to_device});
  }

  void upload(ArrayId array, int member, const std::vector<double>& values, double offset = 0) const {
    for (std::int64_t first = 0; first < layout.cells; first += staged_cells) {
      const std::int64_t count = std::min(staged_cells, layout.cells - first);
      for (std::int64_t i = 0; i < count; ++i) staged[i] = values[first + i] - offset;
      staged.upload(count);
      transfer(array, member, first, count, true);
      wait_for_device();
    }
  }

  std::vector<double> download(ArrayId array, int member) const {
    std::vector<double> values(layout.cells);
    for (std::int64_t first = 0; first < layout.cells; first += staged_cells) {
      const std::int64_t count = std::min(staged_cells, layout.cells - first);
      transfer(array, member, first, count, false);
      staged.download(count);
      wait_for_device();
      std::copy_n(&staged[0], count, values.begin() + first);
    }
    return values;
  }

  void start_reach(int member, const CellSections& sections, const std::vector<Weir>& weirs, double datum) {
    for (int i = 0; i < reach::shape_arrays; ++i) upload(reach::shape(i), member, sections.values[i]);
    if (!weirs.empty()) upload(reach::weir, member, reach->place_weirs(member, weirs, datum, layout.cells));
    stepper.reach->fill(batch, member, 0);
    stepper.reach->look_out(batch, member);
  }

  void send(const std::vector<StepInput>& attempted, const std::vector<double>& rates) {
    batch.active = static_cast<int>(attempted.size());
    batch.implicit_slots = 0;
    for (std::size_t i = 0; i < attempted.size(); ++i) {
      inputs[i] = attempted[i];
      batch.implicit_slots += attempted[i].implicit ? 1 : 0;
    }
    for (std::size_t i = 0; i < rates.size(); ++i) source_rates[i] = rates[i];
    inputs.upload(attempted.size());
    source_rates.upload(rates.size());
  }

  // Holds a step's only wait for the device.
  void collect(bool probed) const {
    const Region region("slackwater::collect");
    fold(batch.partial_outputs, outputs.device(), batch.active, batch.items, !layout.vectorised,
         batch.threaded);
    outputs.download(batch.active);
    if (probed) {
      if (reach) stepper.reach->revisit_ends(batch);
      read_probes(batch, gauges.device(), probes.device());
      probes.download(batch.active * gauge_count);
    }
    wait_for_device();
  }
};

Engine::Engine(const BatchSetup& setup) {
  start_runtime();
  storage_ = std::make_unique<Storage>(setup);
}

Engine::~Engine() = default;

double Engine::bytes_needed(const BatchSetup& setup) {
  const Layout layout = layout_of(setup);
  const double fields =
      static_cast<double>(layout.size()) * stepper_of(setup.numerics, setup.shape).arrays * sizeof(double);
  const double tree = setup.numerics.implicit ? tree_size(layout) : 0;
  const std::size_t messages = sizeof(Channel) + sizeof(StepInput) + sizeof(StepOutput) +
                               2 * sizeof(EndFace) + setup.gauges.size() * sizeof(Probe) +
                               setup.source_spans.size() * sizeof(double);
  return setup.members *
             (fields + tree * (sizeof(TwoPort<double>) + sizeof(Waves<double>)) +
              static_cast<double>(layout.items()) * sizeof(StepOutput) + static_cast<double>(messages)) +
         static_cast<double>(std::min(layout.cells, staged_cells)) * sizeof(double) +
         ReachStorage::bytes_needed(setup);
}

void Engine::start(int member, const Fields& fields, const CellSections& sections,
                   const std::vector<Weir>& weirs) {
  const Channel channel = channel_of(fields, storage_->batch.gravity);
  storage_->channels[member] = channel;
  storage_->channels.upload(1, member);
  storage_->upload(field::bed, member, fields.bed, channel.datum);
  storage_->upload(field::depth(0), member, fields.depth);
  storage_->upload(field::discharge(0), member, fields.discharge);
  if (!fields.drag.empty()) storage_->upload(work::drag, member, fields.drag);
  if (storage_->reach) storage_->start_reach(member, sections, weirs, channel.datum);
}

std::vector<double> Engine::read(int member, int buffer, Quantity quantity) const {
  const Storage& s = *storage_;
  const ArrayId array = array_of(quantity, buffer);
  if (array == reach::derived) s.stepper.reach->derive(s.batch, member, buffer, quantity);
  std::vector<double> values = s.download(array, member);
  if (quantity != Quantity::max_depth && quantity != Quantity::max_speed) return values;
  // Kernels record the state that a step starts from, so the newest one is still to be counted.
  std::vector<double> newest = read(member, buffer, Quantity::depth);
  if (quantity == Quantity::max_speed) {
    const std::vector<double> flow = read(member, buffer, s.reach ? Quantity::velocity : Quantity::discharge);
    for (std::size_t i = 0; i < newest.size(); ++i)
      newest[i] = s.reach ? reported_velocity(newest[i], flow[i]) : reported_speed(newest[i], flow[i]);
  }
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = max(values[i], newest[i]);
  return values;
}

void Engine::write(int member, int buffer, Quantity quantity, const std::vector<double>& values) {
  storage_->upload(array_of(quantity, buffer), member, values);
  if (storage_->reach && quantity == Quantity::depth)
    storage_->stepper.reach->fill(storage_->batch, member, buffer);
}

void Engine::attempt(const std::vector<StepInput>& inputs, const std::vector<double>& source_rates) {
  Storage& s = *storage_;
  const auto started = std::chrono::steady_clock::now();
  s.send(inputs, source_rates);
  const bool divisible = s.has_threads && std::int64_t{s.batch.active} * s.batch.items > 1;
  const bool large = s.is_large(s.batch.active * s.layout.cells);
  s.batch.threaded = divisible && s.threads.threaded(large);
  s.stepper.step(s.batch);
  s.collect(std::any_of(inputs.begin(), inputs.end(), [](const StepInput& input) { return input.probed; }));
  if (divisible) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
    s.threads.record(spent.count(), s.batch.active + s.batch.implicit_slots, large);
  }
}

const StepOutput& Engine::report(int slot) const { return storage_->outputs[slot]; }

const Probe* Engine::probes(int slot) const {
  return storage_->gauge_count > 0 ? &storage_->probes[slot * storage_->gauge_count] : nullptr;
}

}  // namespace slackwater
