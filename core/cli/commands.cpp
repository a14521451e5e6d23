#include "core/cli/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <iostream>

#include "core/api/models.hpp"
#include "core/api/shipped.hpp"
#include "core/cli/progress_bar.hpp"
#include "core/input/duration.hpp"
#include "core/input/limits.hpp"
#include "core/input/table/text.hpp"
#include "core/run/reader.hpp"
#include "core/run/run.hpp"
#include "core/store/file.hpp"
#include "core/store/result_name.hpp"
#include "kernels/base/hardware.hpp"
#include "kernels/base/runtime.hpp"

namespace slackwater {
namespace {

std::atomic<int> caught_signal{0};

void stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int number) { caught_signal = number; };
  action.sa_flags = SA_RESTART;
  // Open MPI's mpirun passes SIGUSR1 on as it is. After the other two, it soon kills the ranks.
  for (const int number : {SIGINT, SIGTERM, SIGUSR1}) sigaction(number, &action, nullptr);
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) std::cerr << "warning: " << warning << '\n';
}

std::string describe_peaks(const Summary& summary) {
  constexpr std::size_t most_shown = 12;
  std::string lines;
  for (std::size_t i = 0; i < std::min(summary.peaks.size(), most_shown); ++i) {
    const GaugePeak& peak = summary.peaks[i];
    if (peak.dry) {
      lines += fmt::format("{} stayed dry, on ground at {:.3f} m\n", quoted_excerpt(peak.gauge), peak.level);
      continue;
    }
    lines += fmt::format("peak level at {}: {:.3f} m, at {}{}\n", quoted_excerpt(peak.gauge), peak.level,
                         peak.date.empty() ? "t = " + format_duration(peak.time) : peak.date,
                         summary.members > 1 ? fmt::format(", in member {}", peak.member) : "");
  }
  if (summary.peaks.size() > most_shown)
    lines += fmt::format("peaks of {} more gauges: in the result, and with --json\n",
                         summary.peaks.size() - most_shown);
  return lines;
}

std::string describe_limit_place(const Summary& summary) {
  if (std::isnan(summary.step_limited_at)) return "";
  if (std::isnan(summary.step_limited_at_y))
    return fmt::format(", last at x = {:.6g} m", summary.step_limited_at);
  // A northing has seven digits before the point.
  return fmt::format(", last at x = {:.8g} m, y = {:.8g} m", summary.step_limited_at,
                     summary.step_limited_at_y);
}

void print_summary(const Summary& summary, const std::filesystem::path& file) {
  const std::string members = summary.members > 1 ? fmt::format("{} members of ", summary.members) : "";
  const std::string solves = std::isnan(summary.mean_iterations)
                                 ? ""
                                 : fmt::format("iterations a solve: {:.1f}\n", summary.mean_iterations);
  std::cout << fmt::format(
                   "{}: {}{} cells to t = {:.10g} s in {} steps ({} rejected), {:.3g} s of stepping\n",
                   summary.scheme, members, summary.cells, summary.end_time, summary.steps,
                   summary.rejected_steps, summary.step_seconds)
            << fmt::format("step limited by: {}{}\n", summary.step_limited_by, describe_limit_place(summary))
            << solves
            << fmt::format("top speed: {:.4g} m/s; volume error: {:.1e}\n", summary.max_speed,
                           summary.volume_error)
            << describe_peaks(summary) << fmt::format("result: {}\n", file.string());
}

}  // namespace

int run_command(const Arguments& arguments, const Ranks& ranks) {
  ranks.require_joined();
  start_runtime(arguments.threads);
  Capacity capacity = Capacity::for_run(ranks.size(), ranks.on_node());
  capacity.runs_once = true;
  const auto problem = read_problem(model_kinds(), CaseText::of_file(arguments.input), arguments.overrides,
                                    capacity, ranks.peers());
  RunOptions options;
  options.file = arguments.output.empty() ? problem->output.file : std::filesystem::path(arguments.output);
  options.restart = arguments.restart;
  options.fresh = arguments.fresh;
  options.stop = &caught_signal;
  std::optional<ProgressBar> bar;
  if (ranks.is_root()) {
    print_warnings(warnings_before_run(*problem, options.file));
    options.on_notice = [](const std::string& notice) { std::cerr << "note: " << notice << '\n'; };
    if (!arguments.quiet) options.on_progress = [&shown = bar.emplace()](double share) { shown.show(share); };
  }
  stop_on_signals();
  const Summary summary = run(*problem, options, ranks);
  bar.reset();
  if (ranks.is_root()) {
    print_warnings(summary.warnings);
    for (const std::string& failure : summary.failures) std::cerr << "error: " << failure << '\n';
    if (summary.stopped != 0)
      std::cerr << fmt::format("note: stopped and saved at t = {:.10g} s. Go on with --restart.\n",
                               summary.end_time);
    const bool has_survivor = summary.failures.size() < static_cast<std::size_t>(summary.members);
    if (has_survivor && arguments.json) std::cout << summary.to_json() << '\n';
    if (has_survivor && !arguments.json && !arguments.quiet) print_summary(summary, options.file);
    if (!has_survivor)
      std::cerr << fmt::format("note: the frames before the failure are in {}.\n", options.file.string());
  }
  if (summary.stopped != 0) return 128 + summary.stopped;
  return summary.failures.empty() ? 0 : ComputeError("").exit_code();
}

int check_command(const Arguments& arguments) {
  Capacity capacity = Capacity::of_host();
  capacity.runs_once = true;
  for (const Gpu& gpu : survey_gpus().gpus)
    capacity.gpu_bytes = std::max(capacity.gpu_bytes.value_or(0), gpu.memory_bytes);
  // The run may have a GPU for each member, so only a single one has to fit.
  if (capacity.gpu_bytes) capacity.ranks = limits::members;
  const auto problem =
      read_problem(model_kinds(), CaseText::of_file(arguments.input), arguments.overrides, capacity);
  print_warnings(warnings_before_run(*problem, problem->output.file));
  capacity.ranks = 1;
  const std::string shortage = memory_shortage(*problem, problem->member_count(), capacity);
  if (!shortage.empty()) std::cerr << "note: on one rank, " << shortage << '\n';
  std::cout << problem->resolved << '\n';
  return 0;
}

int cases_command(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.output;
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) throw cannot_write(folder, error.value());
  for (const auto& [name, text] : shipped_cases()) {
    const std::filesystem::path path = folder / name;
    if (!folder.empty() && std::filesystem::exists(path, error)) {
      std::cerr << fmt::format("note: {} exists, and is kept.\n", path.string());
      continue;
    }
    if (!folder.empty()) {
      File file(path, File::Mode::create);
      file.write(text.data(), text.size());
      file.sync();
    }
    std::cout << path.string() << '\n';
  }
  return 0;
}

}  // namespace slackwater
