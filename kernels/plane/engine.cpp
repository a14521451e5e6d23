#include "kernels/plane/engine.hpp"

#include <chrono>

#include "kernels/base/runtime.hpp"
#include "kernels/base/thread_choice.hpp"
#include "kernels/plane/level_solver.hpp"
#include "kernels/plane/member.hpp"
#include "kernels/plane/probes.hpp"
#include "kernels/plane/stage.hpp"

namespace slackwater::plane {
namespace {

Layout layout_of(const Setup& setup) { return {setup.columns, setup.rows, setup.periodic}; }

int work_arrays(const Setup& setup) { return setup.implicit ? work::implicit_count : work::explicit_count; }

std::int64_t edges_of(const Setup& setup) {
  std::size_t edges = 0;
  for (const Opening& opening : setup.openings) edges += opening.faces.size();
  return static_cast<std::int64_t>(edges);
}

}  // namespace

class Engine::Storage {
 public:
  Storage(const Setup& setup, int members)
      : setup_(setup),
        layout_(layout_of(setup)),
        members_(members),
        work_("plane_work", layout_, work_arrays(setup)),
        work_tiles_(layout_),
        patch_of_cell_(on_device("patches", patches_of_cells(layout_, setup))),
        edge_fluxes_("slackwater::edge_fluxes", edges_of(setup)),
        opening_means_("slackwater::opening_means", setup.openings.size()),
        openings_("openings", static_cast<std::int64_t>(setup.openings.size())),
        patches_("source_rates", setup.patches),
        parts_(uninitialised<Findings>("plane_parts", layout_.tiles() + edges_of(setup))),
        findings_("plane_findings", 1),
        reaches_("reaches", layout_.tiles()),
        probes_(setup, layout_) {
    work_.fill(work::share, 1);
    if (setup.implicit) solver_.emplace(layout_);
    int first = 0;
    for (std::size_t i = 0; i < setup.openings.size(); ++i) {
      const Opening& opening = setup.openings[i];
      openings_[i] = {opening.kind, opening.gain, first, static_cast<int>(opening.faces.size()), {}};
      first += openings_[i].count;
      has_means_ = has_means_ || opening.kind == EndKind::discharge || opening.kind == EndKind::level;
    }
  }

  MemberArrays& member(int index) { return *members_[index]; }

  void start(int index, const Fields& fields) {
    if (!geometry_) {
      geometry_.emplace(setup_, layout_, fields.bed);
      edges_ = on_device("edges", geometry_->edges);
      edges_by_opening_ = on_device("edges_by_opening", geometry_->edges_by_opening);
      edges_of_cell_ = on_device("edges_of_cells", edges_of_cells(layout_, geometry_->edges));
      setup_.patch_of_cell = std::vector<std::uint16_t>();
    }
    members_[index] = std::make_unique<MemberArrays>(setup_, layout_, *geometry_, fields);
    look_out(rim_of(member(index), false), basin_of(member(index), {}));
  }

  void attempt(MemberArrays& member, const StepInput& input, StepOutput& output) {
    const auto started = std::chrono::steady_clock::now();
    const bool threaded = has_threads_ && threads_.threaded();
    Basin basin = basin_of(member, input);
    const Rim rim = rim_of(member, threaded);
    list_tiles(member, input);
    member.begin(list_, basin, input.time, threaded);
    work_tiles_.change_to(list_, ClearWork{basin, work_arrays(setup_)});
    const Tiles tiles = work_tiles_.tiles(threaded);
    send(input);
    if (has_means_) average_openings(rim, basin);

    output.solves = output.iterations = 0;
    output.converged = true;
    double rise = 0;
    for (const Stage stage : {Stage::predictor, Stage::corrector}) {
      const Region region(stage == Stage::predictor ? "slackwater::predictor" : "slackwater::corrector");
      begin_stage(basin, stage, input);
      solve_edges(rim, basin);
      evaluate_rates(tiles, basin);
      if (basin.implicit) {
        pose_level_equation(tiles, rim, basin);
        const Solution solution = solve(tiles, input, rise);
        ++output.solves;
        output.iterations += solution.iterations;
        output.converged = solution.converged;
        if (!output.converged) return;
        rise = solution.rise;
        apply_rise(tiles, rim, basin);
      } else {
        pose_edges(rim, basin);
      }
      update_cells(tiles, basin, {parts_.data(), reaches_.device().data(), setup_.implicit});
    }
    collect(rim, basin, input.probed, output);
    member.end(list_, reaches_);

    // An iteration costs about a third of an explicit step.
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
    if (has_threads_)
      threads_.record(spent.count(), (tiles.count + 1.0) * (3 + output.solves + output.iterations));
  }

 private:
  Basin basin_of(const MemberArrays& member, const StepInput& input) const {
    Basin basin{};
    member.fill_in(basin);
    basin.size = layout_.size;
    basin.pitch = layout_.pitch;
    basin.work_arrays = work_.data();
    basin.edges = edges_.data();
    basin.edge_fluxes = edge_fluxes_.data();
    basin.edges_of_cell = edges_of_cell_.data();
    basin.patches = setup_.patches > 0 ? patches_.device().data() : nullptr;
    basin.patch_of_cell = patch_of_cell_.data();
    basin.cell_width = setup_.cell_width;
    basin.gravity = setup_.gravity;
    basin.step = input.step;
    basin.ratio = input.step / setup_.cell_width;
    basin.deepest = input.deepest;
    basin.drag = setup_.drag;
    basin.implicit = input.implicit && input.step > 0;
    basin.infiltrates = setup_.infiltrates;
    return basin;
  }

  Rim rim_of(const MemberArrays& member, bool threaded) const {
    return {static_cast<int>(geometry_->edges.size()),
            static_cast<int>(setup_.openings.size()),
            openings_.device().data(),
            edges_by_opening_.data(),
            opening_means_.data(),
            member.outer_water(),
            member.datum(),
            threaded};
  }

  // An implicit predictor is a backward step, so it takes the wind after the step, and the corrector that
  // before.
  void begin_stage(Basin& basin, Stage stage, const StepInput& input) const {
    const double* wind = input.wind[(stage == Stage::predictor) == basin.implicit ? 1 : 0];
    const double scale = setup_.cell_width / setup_.gravity;
    basin.stage = stage;
    basin.along_x = {scale * wind[0], scale * input.coriolis};
    basin.along_y = {scale * wind[1], -scale * input.coriolis};
    basin.tilted = wind[0] != 0 || wind[1] != 0 || input.coriolis != 0;
  }

  void list_tiles(const MemberArrays& member, const StepInput& input) {
    wetted_ = member.reaches();
    const auto add = [&](const Wetting& wetting) {
      for (const auto& [tile, bits] : wetting) wetted_[tile] |= bits;
    };
    add(geometry_->by_openings);
    for (int patch = 0; patch < setup_.patches; ++patch) {
      if (input.patches[patch].rain > 0 || input.patches[patch].inflow > 0) add(geometry_->by_patch[patch]);
    }
    if (wetted_ == listed_) return;
    list_reached(layout_, wetted_, geometry_->inhabited, marks_, list_);
    listed_.swap(wetted_);
  }

  void send(const StepInput& input) const {
    for (std::size_t i = 0; i < input.openings.size(); ++i) openings_[i].forcing = input.openings[i];
    for (std::size_t i = 0; i < input.patches.size(); ++i) patches_[i] = input.patches[i];
    openings_.upload(input.openings.size());
    patches_.upload(input.patches.size());
  }

  Solution solve(const Tiles& tiles, const StepInput& input, double earlier_rise) {
    if (tiles.count == 0 || !solver_) return {true, 0, 0};
    const LevelSystem system{
        {layout_.pitch, work_[work::conductance], work_[work::conductance + 1], work_[work::storage],
         work_[work::inverse_diagonal], work_[work::residual], work_[work::correction]},
        work_[work::direction],
        work_[work::rise]};
    const double courant = input.step / setup_.cell_width * sqrt(setup_.gravity * input.deepest);
    return solver_->solve(tiles, system, courant, threshold::residual_of_tolerance * input.tolerance,
                          earlier_rise);
  }

  void collect(const Rim& rim, const Basin& basin, bool probed, StepOutput& output) const {
    const Region region("slackwater::collect");
    const int parts = static_cast<int>(list_.size()) + rim.edges;
    tally_edges(rim, basin, parts_.data() + list_.size());
    if (parts > 0) {
      fold<Findings>(parts_, findings_.device(), 1, parts, SLACKWATER_GPU != 0, false);
      findings_.download(1);
    }
    reaches_.download(layout_.tiles());
    if (probed) probes_.read(basin);
    wait_for_device();
    static_cast<Findings&>(output) = parts > 0 ? findings_[0] : Findings();
    for (Extreme* extreme : {&output.wave, &output.flow, &output.overdraw, &output.error})
      extreme->cell = layout_.cell_at(extreme->cell);
    if (probed) probes_.deliver(output);
  }

  Setup setup_;
  Layout layout_;
  std::optional<Geometry> geometry_;
  std::vector<std::unique_ptr<MemberArrays>> members_;

  ArraySet work_;
  TileSet work_tiles_;
  std::optional<LevelSolver> solver_;
  Kokkos::View<Edge*> edges_;
  Kokkos::View<std::int32_t*> edges_by_opening_, edges_of_cell_, patch_of_cell_;
  Kokkos::View<EdgeFlux*> edge_fluxes_;
  Kokkos::View<OpeningMean*> opening_means_;
  Mirrored<OpeningState> openings_;
  Mirrored<SourceRates> patches_;
  Kokkos::View<Findings*> parts_;
  Mirrored<Findings> findings_;
  Mirrored<std::uint8_t> reaches_;
  Probes probes_;

  std::vector<std::uint8_t> wetted_, listed_;  // reaches: of this attempt, and those that gave the list
  std::vector<bool> marks_;
  TileList list_;
  ThreadChoice threads_;
  bool has_threads_ = !SLACKWATER_GPU && runtime_info().threads > 1;
  bool has_means_ = false;
};

Engine::Engine(const Setup& setup, int members) {
  start_runtime();
  storage_ = std::make_unique<Storage>(setup, members);
}

Engine::~Engine() = default;

double Engine::bytes_needed(const Setup& setup, int members) {
  const Layout layout = layout_of(setup);
  constexpr double of_edge = sizeof(Edge) + sizeof(EdgeFlux) + sizeof(Findings) + sizeof(std::int32_t);
  // The two tables of whole numbers make one more array.
  const double arrays = 1 + work_arrays(setup) + static_cast<double>(members) * MemberArrays::count(setup);
  return arrays * static_cast<double>(layout.size) * sizeof(double) +
         static_cast<double>(edges_of(setup)) *
             (of_edge + static_cast<double>(members) * sizeof(OuterWater)) +
         (setup.implicit ? LevelSolver::bytes_needed(layout) : 0);
}

void Engine::start(int member, const Fields& fields) { storage_->start(member, fields); }

void Engine::attempt(int member, const StepInput& input, StepOutput& output) {
  storage_->attempt(storage_->member(member), input, output);
}

void Engine::accept(int member) { storage_->member(member).accept(); }

std::vector<double> Engine::read(int member, Quantity quantity, const Block& part) const {
  return storage_->member(member).read(quantity, part);
}

void Engine::write(int member, Quantity quantity, const Block& part, const std::vector<double>& values) {
  storage_->member(member).write(quantity, part, values);
}

void Engine::resume(int member) { storage_->member(member).resume(); }

}  // namespace slackwater::plane
