#include "kernels/plane/stepper.hpp"

#include <chrono>

#include "kernels/base/runtime.hpp"

namespace slackwater::plane {

// The tiles beside one that falls out of use read its work arrays as those of dry land.
struct ClearWork {
  static constexpr const char* name = "plane_clear_work";
  static constexpr std::size_t scratch_bytes = 0;
  Basin basin;
  int doubles, singles;

  SLACKWATER_INLINE void run(const Swath& swath) const {
    swath.each_vector([&](const Spot& spot) SLACKWATER_STAGE {
      for (int array = 0; array < doubles; ++array) basin.work(array).set(spot.at, Real(0.0));
      for (int array = 0; array < singles; ++array) basin.single(array).set(spot.at, Real(0.0));
    });
  }
};

namespace {

int work_arrays(const Setup& setup) {
  if (setup.implicit) return work::implicit_count;
  return setup.drag == Drag::none ? work::explicit_count : work::explicit_count_with_friction;
}

int single_arrays(bool implicit) { return implicit ? single::count : 0; }

// An implicit predictor is a backward step, so it takes the wind after the step, and the corrector that
// before.
void begin_stage(Basin& basin, Stage stage, const StepInput& input) {
  const double* wind = input.wind[(stage == Stage::predictor) == basin.implicit ? 1 : 0];
  const double scale = basin.cell_width / basin.gravity;
  basin.stage = stage;
  basin.along_x = {scale * wind[0], scale * input.coriolis};
  basin.along_y = {scale * wind[1], -scale * input.coriolis};
  basin.tilted = wind[0] != 0 || wind[1] != 0 || input.coriolis != 0;
}

template <class Visit>
void for_each_extreme(Peaks& peaks, const Visit& visit) {
  for (Extreme* extreme : {&peaks.wave, &peaks.flow, &peaks.overdraw, &peaks.error}) {
    extreme->cell = extreme->value > 0 ? visit(extreme->cell) : 0;
  }
}

}  // namespace

Stepper::Work::Work(const Stepper& stepper, const Ground& ground)
    : doubles("plane_work", ground.layout, stepper.work_count_),
      singles("plane_single_work", ground.layout, single_arrays(stepper.implicit_)),
      tiles(ground.layout) {
  if (stepper.implicit_) solver.emplace(ground.grid);
}

Stepper::Stepper(const Setup& setup, Ground& ground)
    : ground_(ground),
      implicit_(setup.implicit),
      work_count_(work_arrays(setup)),
      edges_(on_device("edges", ground.geometry.edges)),
      edge_fluxes_("slackwater::edge_fluxes", edges_.size()),
      opening_means_("slackwater::opening_means", setup.openings.size()),
      samples_("slackwater::rim_samples", std::size_t{RimSamples::arrays} * ground.geometry.samples),
      sample_gathering_(ground.grid.peers(), ground.geometry.own_samples, ground.geometry.samples),
      openings_("openings", static_cast<std::int64_t>(setup.openings.size())),
      patches_("source_rates", setup.patches),
      patch_of_cell_("patches", ground.layout, setup.patches > 1 ? 1 : 0),
      tally_("plane_tally", ground.layout.tiles() + static_cast<std::int64_t>(edges_.size()),
             ground.grid.peers()),
      probes_(setup, ground.grid),
      has_threads_(!SLACKWATER_GPU && runtime_info().threads > 1) {
  for (std::size_t i = 0; i < setup.openings.size(); ++i) openings_[i] = ground.geometry.openings[i];
  if (setup.patches > 1) {
    patch_of_cell_.visit(
        0, ground.grid.area(), true,
        [&](std::int64_t i, std::int64_t /*at*/, std::uint16_t& patch) { patch = setup.patch_of_cell[i]; });
    ground.halo.refresh(patch_of_cell_[0]);
    common_.patch_of_cell = patch_of_cell_.data();
  }
  common_.size = ground.layout.size;
  common_.pitch = ground.layout.pitch;
  common_.edges = {edges_.data(), static_cast<int>(edges_.size())};
  common_.edge_fluxes = edge_fluxes_.data();
  common_.patches = setup.patches > 0 ? patches_.device().data() : nullptr;
  common_.cell_width = setup.cell_width;
  common_.gravity = setup.gravity;
  common_.drag = setup.drag;
  common_.infiltrates = setup.infiltrates;
}

double Stepper::bytes_needed(const Setup& setup, const Layout& layout) {
  const std::size_t of_cell = work_arrays(setup) * sizeof(double) +
                              single_arrays(setup.implicit) * sizeof(float) +
                              (setup.patches > 1 ? sizeof(std::uint16_t) : 0);
  return static_cast<double>(of_cell * layout.size + sizeof(Tally) * layout.tiles()) +
         (setup.implicit ? LevelSolver::bytes_needed(layout) : 0);
}

Basin Stepper::basin_of(const MemberArrays& member, const StepInput& input) const {
  Basin basin = common_;
  member.fill_in(basin);
  basin.step = input.step;
  basin.ratio = input.step / basin.cell_width;
  basin.deepest = input.deepest;
  basin.implicit = input.implicit && input.step > 0;
  return basin;
}

Rim Stepper::rim_of(const MemberArrays& member, bool threaded) const {
  return {static_cast<int>(opening_means_.size()),     openings_.device().data(), opening_means_.data(),
          {samples_.data(), ground_.geometry.samples}, member.outer_water(),      threaded};
}

void Stepper::look_beyond_rim(const MemberArrays& member) const {
  look_out(rim_of(member, false), basin_of(member, {}));
}

const TileList& Stepper::tiles_for(const MemberArrays& member, const StepInput& input) {
  wetted_ = member.reaches();
  const auto add = [&](const Wetting& wetting) {
    for (const auto& [tile, bits] : wetting) wetted_[tile] |= bits;
  };
  add(ground_.geometry.by_openings);
  for (std::size_t patch = 0; patch < input.patches.size(); ++patch) {
    if (input.patches[patch].rain > 0 || input.patches[patch].inflow > 0)
      add(ground_.geometry.by_patch[patch]);
  }
  return ground_.activity.reached_by(wetted_);
}

void Stepper::send(const StepInput& input) const {
  for (std::size_t i = 0; i < input.openings.size(); ++i) openings_[i].forcing = input.openings[i];
  for (std::size_t i = 0; i < input.patches.size(); ++i) patches_[i] = input.patches[i];
  openings_.upload(input.openings.size());
  patches_.upload(input.patches.size());
}

void Stepper::attempt(MemberArrays& member, const StepInput& input, StepOutput& output) {
  // A trial of one thread on so many tiles would be a large part of a short run.
  constexpr std::size_t large_tiles = 1000;
  const auto started = std::chrono::steady_clock::now();
  Work& work = work_ ? *work_ : work_.emplace(*this, ground_);
  common_.work_arrays = work.doubles.data();
  common_.single_arrays = work.singles.data();

  const TileList& list = tiles_for(member, input);
  const bool large = list.size() >= large_tiles;
  const bool threaded = has_threads_ && threads_.threaded(large);
  Basin basin = basin_of(member, input);
  const Rim rim = rim_of(member, threaded);
  member.begin(list, basin, input.time, threaded);
  work.tiles.change_to(list, ClearWork{basin, work_count_, single_arrays(implicit_)});
  const Swaths swaths = work.tiles.swaths(threaded);
  if (basin.implicit && work.solver) work.solver->cover(list);
  send(input);
  average_openings(rim, basin, sample_gathering_);

  output.converged = take_stages(swaths, rim, basin, input, output);
  if (!output.converged) return;
  collect(member, swaths.count, rim, basin, input.probed, output);

  // An iteration costs about a fifth of an explicit step.
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
  const double effort = (static_cast<double>(list.size()) + 1) * (5 + 2 * output.solves + output.iterations);
  if (has_threads_) threads_.record(spent.count(), effort, large);
}

bool Stepper::take_stages(const Swaths& swaths, const Rim& rim, Basin& basin, const StepInput& input,
                          StepOutput& output) {
  Goal goal{basin.ratio * sqrt(basin.gravity * input.deepest),
            threshold::residual_of_tolerance * input.tolerance, 0, rim.opening_count > 0 || basin.sourced()};
  output.solves = output.iterations = 0;
  for (const Stage stage : {Stage::predictor, Stage::corrector}) {
    const Region region(stage == Stage::predictor ? "slackwater::predictor" : "slackwater::corrector");
    begin_stage(basin, stage, input);
    solve_edges(rim, basin);
    evaluate_rates(swaths, basin);
    if (basin.implicit && work_ && work_->solver) {
      pose_level_equation(swaths, rim, basin, ground_.halo);
      const LevelSystem system{basin.single_arrays,
                               basin.size,
                               basin.pitch,
                               basin.work(work::diagonal),
                               basin.work(work::residual),
                               basin.work(work::rise)};
      const Solution solution = work_->solver->solve(swaths, system, goal, ground_.halo);
      ++output.solves;
      output.iterations += solution.iterations;
      if (!solution.converged) return false;
      goal.earlier_rise = solution.rise;
      apply_rise(swaths, rim, basin, ground_.halo);
    } else {
      pose_edges(rim, basin);
    }
    update_cells(swaths, basin, ground_.halo, tally_.parts(), implicit_);
  }
  return true;
}

void Stepper::collect(MemberArrays& member, int swaths, const Rim& rim, const Basin& basin, bool probed,
                      StepOutput& output) {
  const Region region("slackwater::collect");
  tally_edges(rim, basin, tally_.parts() + swaths);
  member.find_reach(basin.after().depth());
  if (probed) probes_.read(basin);
  // Ranks compare their cells by number in the whole grid, from the south as in a layout.
  const Layout& layout = ground_.layout;
  const std::int64_t columns = ground_.grid.extent(0);
  Tally tally = tally_.on_host(swaths + basin.edges.count, [&](Tally& own) {
    for_each_extreme(own.peaks, [&](std::int64_t at) {
      return (layout.first_row + layout.row_at(at)) * columns + layout.first_column + layout.column_at(at);
    });
  });
  for_each_extreme(tally.peaks, [&](std::int64_t number) {
    return ground_.grid.cell_at({static_cast<int>(number % columns), static_cast<int>(number / columns)});
  });
  const auto& [wave, flow, overdraw, error, deepest, strongest] = tally.peaks;
  static_cast<Findings&>(output) = {wave, flow, overdraw, error, deepest, strongest};
  for (int term = 0; term < gain::count; ++term) output.gained[term] = tally.gained[term].value();
  member.end();
  if (probed) probes_.deliver(output);
}

}  // namespace slackwater::plane
