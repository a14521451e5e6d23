#include "core/run/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace slackwater {
namespace {

std::string describe_member(const Problem& problem, std::size_t member) {
  if (problem.ensemble.empty()) return "";
  std::vector<std::string> settings;
  for (const auto& [name, values] : problem.ensemble)
    settings.push_back(fmt::format("{} = {}", name, values[member]));
  return fmt::format("member {} ({}): ", member, fmt::join(settings, ", "));
}

std::vector<GaugePeak> highest_of_members(const Problem& problem, Checkpoint& checkpoint,
                                          const GaugePeaks& peaks) {
  const std::vector<std::string>& names = problem.output.gauges;
  std::vector<GaugePeak> highest;
  for (std::size_t place = 0; place < peaks.values.size(); ++place) {
    const std::size_t member = place / names.size();
    const std::size_t gauge = place % names.size();
    if (!checkpoint.states()[member].failure.empty()) continue;
    if (gauge == highest.size()) highest.push_back({names[gauge], -HUGE_VAL, 0, "", 0, false});
    GaugePeak& peak = highest[gauge];
    if (!(peaks.values[place] > peak.level)) continue;
    peak.level = peaks.values[place];
    peak.time = peaks.times[place];
    peak.member = static_cast<int>(member);
    if (problem.time.epoch) peak.date = format_date(*problem.time.epoch + peak.time);
  }
  std::map<int, std::vector<bool>> dry;  // by member
  for (std::size_t gauge = 0; gauge < highest.size(); ++gauge) {
    GaugePeak& peak = highest[gauge];
    if (peak.time > problem.time.start) continue;
    if (dry.count(peak.member) == 0) dry[peak.member] = problem.stayed_dry(checkpoint, peak.member);
    peak.dry = !dry[peak.member].empty() && dry[peak.member][gauge];
  }
  return highest;
}

Json peaks_to_json(const std::vector<GaugePeak>& peaks) {
  Json all = Json::object();
  for (const GaugePeak& peak : peaks) {
    Json& one = all[peak.gauge] = {
        {"level", peak.level}, {"time", peak.time}, {"member", peak.member}, {"dry", peak.dry}};
    if (!peak.date.empty()) one["date"] = peak.date;
  }
  return all;
}

}  // namespace

Summary summarise(const Problem& problem, Checkpoint& checkpoint, const GaugePeaks& peaks) {
  Summary summary;
  summary.scheme = problem.stepping.name;
  summary.cells = problem.cells();
  summary.members = static_cast<int>(problem.member_count());
  summary.end_time = problem.time.end;
  summary.step_seconds = checkpoint.header().step_seconds;
  std::array<LimitCount, limit_names.size()> limited;
  std::int64_t solves = 0;
  std::int64_t iterations = 0;
  for (int member = 0; member < summary.members; ++member) {
    const MemberState& state = checkpoint.states()[member];
    summary.steps += state.steps;
    summary.rejected_steps += state.rejected_steps;
    solves += state.solves;
    iterations += state.iterations;
    if (!state.failure.empty()) {
      summary.failures.push_back(describe_member(problem, member) + state.failure);
      continue;
    }
    summary.end_time = std::min(summary.end_time, state.time);
    if (state.largest_volume > 0)
      summary.volume_error = std::max(summary.volume_error, state.volume_error / state.largest_volume);
    checkpoint.array(member, "max_speed").for_each_slice([&](const Array& speeds) {
      for (const double speed : speeds) {
        if (!std::isnan(speed)) summary.max_speed = std::max(summary.max_speed, speed);
      }
    });
    for (std::size_t i = 0; i < limited.size(); ++i) {
      if (state.limited[i].steps > 0)
        limited[i] = {limited[i].steps + state.limited[i].steps, state.limited[i].cell};
    }
  }
  const auto* commonest =
      std::max_element(limited.begin(), limited.end(), [](auto a, auto b) { return a.steps < b.steps; });
  summary.step_limited_by = limit_names[commonest - limited.begin()];
  const auto place = problem.place_of(commonest->cell);
  summary.step_limited_at = commonest->cell < 0 || place.empty() ? NAN : place.front().second;
  if (commonest->cell >= 0 && place.size() > 1) summary.step_limited_at_y = place[1].second;
  if (solves > 0) summary.mean_iterations = static_cast<double>(iterations) / static_cast<double>(solves);
  summary.warnings = problem.warnings_after(checkpoint);
  summary.peaks = highest_of_members(problem, checkpoint, peaks);
  return summary;
}

std::string Summary::to_json() const {
  return Json{{"scheme", scheme},
              {"cells", cells},
              {"members", members},
              {"steps", steps},
              {"rejected_steps", rejected_steps},
              {"end_time", end_time},
              {"step_seconds", step_seconds},
              {"volume_error", volume_error},
              {"max_speed", max_speed},
              {"step_limited_by", step_limited_by},
              {"step_limited_at", step_limited_at},
              {"step_limited_at_y", step_limited_at_y},
              {"mean_iterations", mean_iterations},
              {"peaks", peaks_to_json(peaks)},
              {"failures", failures},
              {"warnings", warnings},
              {"stopped", stopped != 0}}
      .dump();
}

}  // namespace slackwater
