// `slackwater bench`: what to measure, and how to show it.
#include <fmt/format.h>

#include <iostream>

#include "core/cli/commands.hpp"
#include "core/cli/timings.hpp"
#include "core/version.hpp"
#include "kernels/base/runtime.hpp"

namespace slackwater {
namespace {

double number(const Json& row, const char* key) { return row.at(key).get<double>(); }
std::string word(const Json& row, const char* key) { return row.at(key).get<std::string>(); }

void measure_throughput(Json& report, std::ostream& table, std::int64_t most_cells, double seconds) {
  table << fmt::format("\nThe line:\n{:>10}  {:<12}{:>16}{:>22}{:>15}\n", "cells", "scheme",
                       "Mcell updates/s", "simulated s / wall s", "of the stream");
  for (std::int64_t cells = 1000; cells <= most_cells; cells *= 10) {
    const double stream = measure_stream_limit(cells, seconds);
    report["stream"].push_back({{"cells", cells}, {"cell_updates_per_second", stream}});
    table << fmt::format("{:>10}  {:<12}{:>16.1f}\n", cells, "(stream)", stream / 1e6);
    for (const Scheme& scheme : schemes) {
      Json row = time_scheme(scheme, cells, seconds);
      row["stream_share"] = number(row, "cell_updates_per_second") / stream;
      table << fmt::format("{:>10}  {:<12}{:>16.1f}{:>22.4g}{:>14.0f}%\n", cells, scheme.name,
                           number(row, "cell_updates_per_second") / 1e6,
                           number(row, "simulated_seconds_per_second"), 100 * number(row, "stream_share"))
            << std::flush;
      report["throughput"].push_back(row);
    }
  }
}

std::string describe_crossover(const Json& row) {
  const bool always = number(row.at("points").front(), "speedup") >= 1;
  const std::string verdict = row.at("froude").is_null()
                                  ? fmt::format("at {} Froude number tried", always ? "every" : "no")
                                  : fmt::format("below a Froude number of {:.2f}", number(row, "froude"));
  return fmt::format("  {} beats {} {}\n", word(row, "implicit"), word(row, "explicit"), verdict);
}

void measure_crossovers(Json& report, std::ostream& table, std::int64_t cells, double seconds) {
  table << fmt::format("\nOn {} cells:\n", cells);
  for (const std::string family : {"-loc", "-glob", "2"}) {
    const Json row =
        find_crossover(scheme_named("exex" + family), scheme_named("imex" + family), cells, seconds);
    table << describe_crossover(row) << std::flush;
    report["crossover"].push_back(row);
  }
}

void measure_estuary(Json& report, std::ostream& table, std::int64_t reference_cells) {
  report["estuary"] = time_estuary(reference_cells);
  table << fmt::format("\nThe estuary, against exex2 on {} cells:\n{:>10}  {:<8}{:>14}{:>9}{:>10}{:>18}\n",
                       reference_cells, "cells", "scheme", "tolerance, mm", "steps", "wall, ms",
                       "level error, mm");
  for (const Json& row : report["estuary"]["runs"]) {
    table << fmt::format(
        "{:>10}  {:<8}{:>14}{:>9}{:>10.2f}{:>18.2f}\n", number(row, "cells"), word(row, "scheme"),
        word(row, "scheme") == "imex2" ? fmt::format("{:g}", 1e3 * number(row, "tolerance")) : "",
        number(row, "steps"), 1e3 * number(row, "seconds"), 1e3 * number(row, "level_error"));
  }
}

void measure_plane_throughput(Json& report, std::ostream& table, const std::vector<std::int64_t>& sides,
                              double seconds) {
  table << fmt::format("\nThe plane, with imex2 at a Courant number of {}:\n", plane_courant)
        << fmt::format("{:>12}  {:<8}{:>16}{:>22}{:>13}{:>12}{:>16}\n", "cells", "scheme", "Mcell updates/s",
                       "simulated s / wall s", "of the line", "iterations", "in exex2 steps");
  for (const std::int64_t side : sides) {
    for (const Json& row : time_plane(side, seconds)) {
      table << fmt::format("{:>12}  {:<8}{:>16.1f}{:>22.4g}", fmt::format("{0} x {0}", side),
                           word(row, "scheme"), number(row, "cell_updates_per_second") / 1e6,
                           number(row, "simulated_seconds_per_second"))
            << (row.contains("line_share")
                    ? fmt::format("{:>12.0f}%\n", 100 * number(row, "line_share"))
                    : fmt::format("{:>25.1f}{:>16.1f}\n", number(row, "mean_iterations"),
                                  number(row, "cost_in_explicit_steps")))
            << std::flush;
      report["throughput"].push_back(row);
    }
  }
}

void measure_plane_crossover(Json& report, std::ostream& table, std::int64_t side, double seconds) {
  const Json row = find_plane_crossover(side, seconds);
  table << fmt::format("\nOn {0} x {0} cells:\n{1:>12}{2:>20}{3:>16}\n", side, "Froude",
                       "imex2, times faster", "iterations");
  for (const Json& point : row.at("points")) {
    table << fmt::format(
        "{:>12}{:>20.2f}{:>16}\n", number(point, "froude"), number(point, "speedup"),
        point.at("large_steps") ? fmt::format("{:.1f}", number(point, "mean_iterations")) : "no large steps");
  }
  table << describe_crossover(row);
  report["crossover"].push_back(row);
}

void measure_line(Json& report, std::ostream& table, bool quick, double seconds) {
  const std::int64_t crossover_cells = runtime_info().gpu ? 1'000'000 : 100'000;
  measure_throughput(report, table, quick ? 10'000 : 10'000'000, seconds);
  measure_crossovers(report, table, quick ? 10'000 : crossover_cells, seconds / 2);
  measure_estuary(report, table, quick ? 600 : 4800);
}

void measure_plane(Json& report, std::ostream& table, bool quick, double seconds) {
  const std::int64_t crossover_side = runtime_info().gpu ? 1000 : 300;
  std::vector<std::int64_t> sides{100, 300, 1000, 2000};
  if (quick) sides.resize(1);
  measure_plane_throughput(report, table, sides, seconds);
  measure_plane_crossover(report, table, quick ? 32 : crossover_side, seconds / 2);
}

}  // namespace

int bench_command(const Arguments& arguments, const Ranks& ranks) {
  if (ranks.size() > 1) {
    std::cerr << fmt::format(
        "note: bench measures the first of these {} ranks, while the others wait. To measure several, "
        "compare "
        "the stepping time of `slackwater run` on one rank and on all.\n",
        ranks.size());
  }
  start_runtime(arguments.threads);
  const RuntimeInfo runtime = runtime_info();
  Json report{{"version", program_version},
              {"backend", runtime.backend},
              {"threads", runtime.threads},
              {"device", device_name()}};
  // Beside JSON, the table serves as progress.
  std::ostream& table = arguments.json ? std::cerr : std::cout;
  table << fmt::format("{}, {} threads, {}\n", runtime.backend, runtime.threads, device_name());
  const double seconds = arguments.quick ? 0.02 : 0.3;
  if (arguments.only != "plane") measure_line(report, table, arguments.quick, seconds);
  if (arguments.only != "line") measure_plane(report["plane"], table, arguments.quick, seconds);
  if (arguments.json) std::cout << report.dump(2) << '\n';
  return 0;
}

}  // namespace slackwater
