// "initial.result": a frame of an earlier run, on this grid or another.
#include <fmt/format.h>

#include <algorithm>

#include "core/line/keys.hpp"
#include "core/store/stored_frame.hpp"

namespace slackwater {
namespace {

std::size_t earlier_member(const Node& node, const Result& result, const LineProblem& problem) {
  const std::size_t members = result.has("member") ? result.shape("member").at(0) : 1;
  if (node.has("member")) return node["member"].integer(0, static_cast<std::int64_t>(members) - 1);
  if (members == 1) return 0;
  if (members == problem.member_count()) return problem.members.size() - 1;
  throw node.error(fmt::format(
      R"(the result has {} members, and this case {}. Choose one, as in {{"file": ..., "member": 0}}.)",
      members, problem.member_count()));
}

template <class Read>
auto blaming(const Node& node, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw node.error(error.what());
  }
}

struct EarlierFrame {
  Array x, bed, depth, discharge;
  bool cut_short = false;  // it is the last frame of a run that did not end
};

EarlierFrame read_earlier_frame(const Node& node, const std::filesystem::path& path,
                                const LineProblem& problem) {
  const Result result = blaming(node, [&] { return Result::from_file(path); });
  const Catalogue catalogue = problem.catalogue();
  if (model_of(result) != catalogue.model)
    throw node.error(
        fmt::format("this is not the result of a {}, but of a {}.", catalogue.model, model_of(result)));
  std::string time;
  if (node.has("time"))
    time = node["time"].json().is_string() ? node["time"].text() : fmt::format("{}", node["time"].number());
  const std::size_t frame =
      blaming(node.has("time") ? node["time"] : node, [&] { return frame_at(result, time); });
  Snapshot stored = stored_frame(result, catalogue, earlier_member(node, result, problem), frame);
  EarlierFrame earlier = blaming(node, [&] {
    return EarlierFrame{result.values("x"), stored.values(catalogue.at("bed")),
                        stored.values(catalogue.at("depth")), stored.values(catalogue.at("discharge"))};
  });
  earlier.cut_short = time.empty() && result.attribute("status") == "unfinished";
  if (earlier.bed.empty() || earlier.depth.empty() || earlier.discharge.empty())
    throw node.error(
        "its frames lack the depth or the discharge. Add them to that case's output.fields, and run it "
        "again.");
  for (std::size_t i = 0; i < earlier.x.size(); ++i) {
    if (!std::isfinite(earlier.bed[i] + earlier.depth[i] + earlier.discharge[i]) || earlier.depth[i] < 0)
      throw node.error("that member had failed by this frame. Choose an earlier time, or another member.");
  }
  return earlier;
}

void require_cover(const Node& node, const Array& x, const Domain& domain) {
  if (x.size() == 1) return;
  const double half = 0.5 * (x.back() - x.front()) / static_cast<double>(x.size() - 1);
  if (covers(Table{{x.front() - half, x.back() + half}, {0, 0}},
             {domain.centre(0), domain.centre(domain.cells - 1)}))
    return;
  throw node.error(fmt::format(
      "the result covers x from {:.10g} to {:.10g}, but the domain is {:.10g} to {:.10g}. Shorten domain.x.",
      x.front() - half, x.back() + half, domain.left, domain.right));
}

// The level carries over, so that a lake stays level on a new bed. Dry land has no level to give.
void resample(const EarlierFrame& earlier, const Domain& domain, Fields& fields) {
  const Array& x = earlier.x;
  const auto is_wet = [&](std::size_t cell) { return earlier.depth[cell] > dry_depth; };
  fields.depth.assign(domain.cells, 0);
  fields.discharge.assign(domain.cells, 0);
  for (std::int64_t i = 0; i < domain.cells; ++i) {
    const double place = domain.centre(i);
    const auto next = static_cast<std::size_t>(std::upper_bound(x.begin(), x.end(), place) - x.begin());
    // Beyond the last centres the two end cells are extended, which keeps a river's slope.
    std::size_t right = std::min(std::max<std::size_t>(next, 1), x.size() - 1);
    std::size_t left = right > 0 ? right - 1 : 0;
    if (!is_wet(left) && !is_wet(right)) continue;
    if (!is_wet(left)) left = right;
    if (!is_wet(right)) right = left;
    const double share = left == right ? 0 : (place - x[left]) / (x[right] - x[left]);
    const auto between = [&](const Array& values) {
      return values[left] + share * (values[right] - values[left]);
    };
    fields.depth[i] = std::max(between(earlier.bed) + between(earlier.depth) - fields.bed[i], 0.0);
    // The velocity at most doubles, lest a film get a river's discharge.
    const double old_depth = between(earlier.depth);
    if (fields.depth[i] > dry_depth && old_depth > dry_depth)
      fields.discharge[i] = between(earlier.discharge) * std::min(1.0, 2 * fields.depth[i] / old_depth);
  }
}

void warn_of_other_datum(const Node& node, const EarlierFrame& earlier, LineProblem& problem) {
  const Table old_bed{earlier.x, earlier.bed};
  const Array& bed = problem.members.back().fields.bed;
  double least_gap = HUGE_VAL;
  for (std::int64_t i = 0; i < problem.domain.cells; ++i)
    least_gap = std::min(least_gap, std::abs(bed[i] - old_bed.at(problem.domain.centre(i))));
  if (least_gap <= *std::max_element(earlier.depth.begin(), earlier.depth.end())) return;
  problem.warnings.push_back(
      node.message(fmt::format("its bed is at least {:.4g} m from this case's everywhere, which is more than "
                               "its depth. Its level carries over, so put both beds on one datum.",
                               least_gap)));
}

}  // namespace

void read_earlier_result(const Node& node, const Values& values, LineProblem& problem) {
  if (!node.json().is_string()) node.require_known({"file", "time", "member"});
  const std::filesystem::path path = values.path_of(node.json().is_string() ? node : node["file"]);
  if (problem.members.size() == 1) problem.input_files.push_back(path);
  EarlierFrame earlier = read_earlier_frame(node, path, problem);
  const bool speaks = problem.members.size() == 1;
  if (speaks && earlier.cut_short)
    problem.warnings.push_back(node.message(
        R"(that run is unfinished, so its last frame is not its end. Finish it, or choose a frame with "time".)"));
  Fields& fields = problem.members.back().fields;
  const Domain& domain = problem.domain;
  if (earlier.bed == fields.bed && earlier.x.front() == domain.centre(0) &&
      earlier.x.back() == domain.centre(domain.cells - 1)) {
    fields.depth = std::move(earlier.depth);
    fields.discharge = std::move(earlier.discharge);
    return;
  }
  require_cover(node, earlier.x, domain);
  if (speaks) warn_of_other_datum(node, earlier, problem);
  resample(earlier, domain, fields);
}

}  // namespace slackwater
