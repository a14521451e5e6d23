#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "core/cli/commands.hpp"
#include "core/store/file.hpp"
#include "core/version.hpp"
#include "kernels/base/runtime.hpp"
#include "slackwater/case.hpp"

namespace slackwater {
namespace {

void add_case(CLI::App* command, Arguments& arguments) {
  command->add_option("CASE", arguments.input, "The case file")->required();
  command->add_option("--set", arguments.overrides, "Override a key, as in time.end=10")
      ->type_name("PATH=VALUE")
      ->allow_extra_args(false);
}

void add_threads_and_json(CLI::App* command, Arguments& arguments) {
  command->add_option("--threads", arguments.threads, "CPU threads; by default, all")
      ->check(CLI::Range(1, 512));
  command->add_flag("--json", arguments.json, "Print one JSON object");
}

void add_export_options(CLI::App* command, Arguments& arguments) {
  command->add_option("RESULT", arguments.input, "The result file")->required();
  CLI::Option* time = command->add_option(
      "--time", arguments.time, "The frame's time, such as 3600, 12h or a date; by default the last");
  CLI::Option* map =
      command->add_option("--map", arguments.map, "One map of the plane, such as depth, max_depth or bed")
          ->type_name("NAME");
  std::vector<CLI::Option*> others{time, map};
  for (CLI::Option* table :
       {command->add_flag("--gauges", arguments.gauges, "The gauge records"),
        command->add_flag("--sections", arguments.sections,
                          "The discharge through each section of the plane"),
        command->add_flag("--balance", arguments.balance, "The volume and its gains, at each frame"),
        command->add_flag("--max", arguments.maxima, "The maxima in each cell, over all steps")}) {
    for (CLI::Option* other : others) table->excludes(other);
    others.push_back(table);
  }
  command->add_option("--member", arguments.member, "One member of an ensemble, from 0")
      ->check(CLI::NonNegativeNumber);
  command->add_option("--min-depth", arguments.least_depth, "Leave shallower cells of the map without data")
      ->type_name("METRES")
      ->check(CLI::NonNegativeNumber)
      ->needs(map);
  CLI::Option* output =
      command->add_option("-o,--output", arguments.output, "A .csv or .tif file; by default, CSV is printed")
          ->type_name("FILE");
  command->add_flag("--overwrite", arguments.overwrite, "Replace that file if it exists")->needs(output);
}

int dispatch(int count, char** words, const Ranks& ranks) {
  Arguments arguments;
  CLI::App app("A shallow-water solver that steps at the speed of the water.", "slackwater");
  app.set_version_flag("--version", std::string("slackwater ") + program_version);
  app.require_subcommand(0, 1);

  CLI::App* run = app.add_subcommand("run", "Run a case");
  add_case(run, arguments);
  run->add_option("-o,--output", arguments.output,
                  "The result file; by default <case name>.h5, or .nc for the plane")
      ->type_name("FILE");
  add_threads_and_json(run, arguments);
  run->add_flag("--restart", arguments.restart, "Go on from the checkpoint beside the result");
  run->add_flag("--fresh", arguments.fresh, "Start from the beginning, even over an unfinished run");
  run->add_flag("--quiet", arguments.quiet, "Print no progress and no summary");

  CLI::App* check = app.add_subcommand("check", "Validate a case, and print it with every default filled in");
  add_case(check, arguments);

  CLI::App* extract = app.add_subcommand("export", "Give a part of a result as CSV, or a map as GeoTIFF");
  add_export_options(extract, arguments);

  CLI::App* bench =
      app.add_subcommand("bench", "Compare EXEX with IMEX on the line and the plane, on this back end");
  add_threads_and_json(bench, arguments);
  bench->add_flag("--quick", arguments.quick, "Small grids only");
  bench->add_option("--only", arguments.only, "Measure one of the two")
      ->check(CLI::IsMember({"line", "plane"}));

  CLI::App* schema = app.add_subcommand("schema", "Print the JSON Schema of a case file");
  CLI::App* info = app.add_subcommand("info", "Describe the build and the machine, for a report of a fault");
  add_threads_and_json(info, arguments);
  CLI::App* cases = app.add_subcommand("cases", "List the shipped cases, or copy them into a folder");
  cases->add_option("FOLDER", arguments.output, "Where to put them");

  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    if (ranks.is_root()) app.exit(error);
    return error.get_exit_code() == 0 ? 0 : InputError("").exit_code();
  }
  if (*run) return run_command(arguments, ranks);
  if (*info) return info_command(arguments, ranks);
  if (!ranks.is_root()) return 0;
  if (*check) return check_command(arguments);
  if (*extract) return export_command(arguments);
  if (*bench) return bench_command(arguments, ranks);
  if (*cases) return cases_command(arguments);
  if (!*schema) throw InputError("a command is needed.\n\n" + app.help());
  std::cout << Case::schema() << '\n';
  return 0;
}

}  // namespace
}  // namespace slackwater

int main(int count, char** words) {
  using namespace slackwater;
  // A limit on file size is then an error like a full disk, rather than sudden death.
  std::signal(SIGXFSZ, SIG_IGN);
  const Ranks ranks = Ranks::launched();
  int exit_code = 0;
  std::function<void()> report;
  const auto fail = [&](const std::string& message, int code) {
    report = [line = "error: " + message + "\n"] { std::cerr << line; };
    exit_code = code;
  };
  try {
    exit_code = dispatch(count, words, ranks);
    if (!std::cout.flush()) throw WriteError("cannot write to standard output. Check the disk or the pipe.");
  } catch (const Error& error) {
    fail(error.what(), error.exit_code());
  } catch (const std::bad_alloc&) {
    fail("out of memory. Use fewer cells or smaller tables.", InputError("").exit_code());
  } catch (const std::exception& error) {
    fail(error.what(), 1);
  }
  // After a fault of the device, stopping Kokkos may itself end the process.
  if (!report) stop_runtime();
  exit_code = ranks.finish(exit_code, report);
  stop_runtime();
  return exit_code;
}
