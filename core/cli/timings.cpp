#include "core/cli/timings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "core/api/shipped.hpp"
#include "core/run/simulation.hpp"
#include "core/run/stopwatch.hpp"
#include "slackwater/case.hpp"

namespace slackwater {
namespace {

struct Pace {
  double steps = 0, simulated = 0;  // each per wall second
  double iterations = NAN;          // of a solve; NaN if none iterated
};

// A periodic channel 10 m deep, in cells of 1 m, with a uniform flow and a long low wave.
Case channel(const Scheme& scheme, std::int64_t cells, double froude, double bed_height) {
  return Case::from_json(
      fmt::format(R"j({{"domain": {{"x": [0, {0}], "cells": {0}}}, "bed": "-10 + {1}*sin(2*pi*x/1000)",
    "initial": {{"level": "1e-4*sin(2*pi*x/1000)", "discharge": "{2}*10*sqrt(g*10)"}}, "scheme": "{3}",
    "boundaries": {{"left": "periodic", "right": "periodic"}}, "time": {{"end": 1e9}}}})j",
                  cells, bed_height, froude, scheme.name));
}

// The channel as a periodic square, with the flow along x and a wave as long as the side.
// The wave's slope, and so its change in a step, is the same on every grid.
Case basin(const char* scheme, std::int64_t side, double froude, double bed_height,
           const std::vector<std::string>& overrides = {}) {
  return Case::from_json(
      fmt::format(R"j({{"domain": {{"x": [0, {0}], "y": [0, {0}], "cells": [{0}, {0}]}}, "scheme": "{3}",
    "bed": "-10 + {1}*sin(2*pi*x/100)*sin(2*pi*y/100)", "time": {{"end": 1e9, "tolerance": 0.001}},
    "initial": {{"level": "1e-5*{0}*sin(2*pi*x/{0})*cos(2*pi*y/{0})", "discharge_x": "{2}*10*sqrt(g*10)"}},
    "boundaries": {{"west": "periodic", "east": "periodic", "south": "periodic", "north": "periodic"}}}})j",
                  side, bed_height, froude, scheme),
      ".", overrides);
}

Pace pace_of_burst(Simulation& simulation, const Until& until) {
  const MemberState& state = simulation.state(0);
  const MemberState before = state;
  const double started = simulation.step_seconds();
  simulation.advance(until);
  if (!state.failure.empty()) throw ComputeError(state.failure);
  const double spent = simulation.step_seconds() - started;
  const auto steps =
      static_cast<double>(state.steps + state.rejected_steps - before.steps - before.rejected_steps);
  Pace pace{steps / spent, (state.time - before.time) / spent};
  if (state.solves > before.solves) {
    pace.iterations = static_cast<double>(state.iterations - before.iterations) /
                      static_cast<double>(state.solves - before.solves);
  }
  return pace;
}

Pace faster_of(const Pace& one, const Pace& other) { return one.steps > other.steps ? one : other; }

// The best of several bursts, after enough steps for step control to settle.
Pace pace_of(const Case& setup, double seconds) {
  const Problem& problem = setup.problem();
  Simulation simulation(problem);
  const bool adapts = problem.stepping.implicit && problem.stepping.controls_error;
  simulation.advance({problem.time.end, HUGE_VAL, HUGE_VAL, nullptr, adapts ? 6 : 2});
  constexpr int bursts = 4;
  Pace best;
  for (int burst = 0; burst < bursts; ++burst)
    best = faster_of(best, pace_of_burst(simulation, {problem.time.end, HUGE_VAL, seconds / bursts}));
  return best;
}

// Large steps damp a wave, and its solves get easier. So each burst takes the same early steps of a new run.
Pace early_pace_of(const std::function<Case()>& make_case, double seconds) {
  const Stopwatch timing;
  Pace best;
  for (int burst = 0; burst < 2 || timing.seconds() < seconds; ++burst) {
    const Case setup = make_case();
    const Problem& problem = setup.problem();
    Simulation simulation(problem);
    simulation.advance({problem.time.end, HUGE_VAL, HUGE_VAL, nullptr, problem.time.fixed_step ? 2 : 6});
    best = faster_of(best, pace_of_burst(simulation, {problem.time.end, HUGE_VAL, HUGE_VAL, nullptr, 4}));
  }
  return best;
}

Json throughput_row(const char* scheme, std::int64_t cells, const Pace& pace) {
  return {{"scheme", scheme},
          {"cells", cells},
          {"cell_updates_per_second", pace.steps * static_cast<double>(cells)},
          {"simulated_seconds_per_second", pace.simulated}};
}

// Where the points' speed-up first falls to 1; null if it does not.
Json crossing_of(const Json& points) {
  double last_froude = 0;
  double last_gain = 0;
  for (const Json& point : points) {
    const double froude = point.at("froude");
    const double gain = point.at("speedup");
    // The gain drops at once where large steps end, so only the last point that had one counts.
    if (!point.value("large_steps", true)) return last_gain >= 1 ? Json(last_froude) : Json();
    // The gain falls as a power of the Froude number, so it is interpolated in logarithms.
    if (gain < 1 && last_gain >= 1)
      return last_froude * std::pow(froude / last_froude, std::log(last_gain) / std::log(last_gain / gain));
    last_froude = froude;
    last_gain = gain;
  }
  return nullptr;
}

Json crossover_row(const char* explicit_twin, const char* implicit, std::int64_t cells, const Json& points) {
  return {{"explicit", explicit_twin},
          {"implicit", implicit},
          {"cells", cells},
          {"froude", crossing_of(points)},
          {"points", points}};
}

struct EstuaryRun {
  std::vector<std::vector<double>> levels;  // by frame
  double seconds = HUGE_VAL;
  std::int64_t steps = 0;
};

EstuaryRun run_estuary(const char* scheme, std::int64_t cells, double tolerance, int repeats) {
  const Case setup = Case::from_json(shipped_cases().at("estuary.json"), ".",
                                     {fmt::format("scheme={}", scheme), fmt::format("domain.cells={}", cells),
                                      fmt::format("time.tolerance={}", tolerance), "output.gauges={}"});
  const Problem& problem = setup.problem();
  EstuaryRun run;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    Simulation simulation(problem);
    run.levels.clear();
    for (const double time : problem.output.frame_times) {
      simulation.advance({time});
      run.levels.push_back(simulation.read(0, "level"));
    }
    run.seconds = std::min(run.seconds, simulation.step_seconds());
    run.steps = simulation.state(0).steps + simulation.state(0).rejected_steps;
  }
  return run;
}

double largest_gap(const EstuaryRun& run, const EstuaryRun& reference) {
  double largest = 0;
  for (std::size_t frame = 0; frame < run.levels.size(); ++frame) {
    const std::size_t finer = reference.levels[frame].size() / run.levels[frame].size();
    for (std::size_t i = 0; i < run.levels[frame].size(); ++i) {
      double sum = 0;
      for (std::size_t part = 0; part < finer; ++part) sum += reference.levels[frame][i * finer + part];
      largest = std::max(largest, std::abs(run.levels[frame][i] - sum / static_cast<double>(finer)));
    }
  }
  return largest;
}

}  // namespace

Json time_scheme(const Scheme& scheme, std::int64_t cells, double seconds) {
  return throughput_row(scheme.name, cells, pace_of(channel(scheme, cells, 0.01, 0.1), seconds));
}

Json time_plane(std::int64_t side, double seconds) {
  const std::int64_t cells = side * side;
  const Pace line = pace_of(channel(scheme_named("exex2"), cells, 0.01, 0.1), seconds);
  const Pace small = pace_of(basin("exex2", side, 0.01, 0.1), seconds);
  const std::string step = fmt::format("time.step={}", plane_courant / std::sqrt(9.81 * 10));
  const Pace large = early_pace_of([&] { return basin("imex2", side, 0.01, 0.1, {step}); }, seconds);
  Json explicit_row = throughput_row("exex2", cells, small);
  explicit_row["line_share"] = small.steps / line.steps;
  Json implicit_row = throughput_row("imex2", cells, large);
  implicit_row["courant"] = plane_courant;
  implicit_row["mean_iterations"] = large.iterations;
  implicit_row["cost_in_explicit_steps"] = small.steps / large.steps;
  return Json::array({explicit_row, implicit_row});
}

Json find_crossover(const Scheme& explicit_twin, const Scheme& implicit, std::int64_t cells, double seconds) {
  Json points = Json::array();
  for (const double froude : {0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.8}) {
    const double gain = pace_of(channel(implicit, cells, froude, 0), seconds).simulated /
                        pace_of(channel(explicit_twin, cells, froude, 0), seconds).simulated;
    points.push_back({{"froude", froude}, {"speedup", gain}});
  }
  return crossover_row(explicit_twin.name, implicit.name, cells, points);
}

Json find_plane_crossover(std::int64_t side, double seconds) {
  Json points = Json::array();
  for (const double froude : {0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.45, 0.5}) {
    const Pace large = early_pace_of([&] { return basin("imex2", side, froude, 0); }, seconds);
    const Pace small = pace_of(basin("exex2", side, froude, 0), seconds);
    points.push_back({{"froude", froude},
                      {"speedup", large.simulated / small.simulated},
                      {"large_steps", !std::isnan(large.iterations)},
                      {"mean_iterations", large.iterations}});
  }
  return crossover_row("exex2", "imex2", side * side, points);
}

Json time_estuary(std::int64_t reference_cells) {
  constexpr double default_tolerance = Timing().tolerance;
  const EstuaryRun reference = run_estuary("exex2", reference_cells, default_tolerance, 1);
  Json runs = Json::array();
  const auto add = [&](const char* scheme, std::int64_t cells, double tolerance) {
    const EstuaryRun run = run_estuary(scheme, cells, tolerance, 3);
    runs.push_back({{"scheme", scheme},
                    {"cells", cells},
                    {"tolerance", tolerance},
                    {"steps", run.steps},
                    {"seconds", run.seconds},
                    {"level_error", largest_gap(run, reference)}});
  };
  for (std::int64_t cells = 150; 4 * cells <= reference_cells; cells *= 2) {
    add("exex2", cells, default_tolerance);
    add("imex2", cells, default_tolerance);
    add("imex2", cells, default_tolerance / 10);
  }
  return {{"reference_cells", reference_cells}, {"runs", runs}};
}

}  // namespace slackwater
