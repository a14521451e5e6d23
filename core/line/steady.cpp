#include "core/line/steady.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/run/simulation.hpp"
#include "core/run/stopwatch.hpp"
#include "core/run/tuning.hpp"
#include "kernels/base/profiling.hpp"

namespace slackwater {
namespace {

// The share's members, with no output and nothing that changes in time.
LineProblem frozen(const LineProblem& problem, const Share& share) {
  LineProblem still = problem;
  still.output = {};
  still.gauge_places.clear();
  still.time = {};
  still.ensemble = {{"", Array(share.size)}};
  for (int i = 0; i < share.size; ++i) {
    Member& member = still.members[i] = problem.members[share.in_problem(i)];
    const auto hold = [&](Series& series) { series = Series(series.at(problem.time.start)); };
    std::for_each(member.ends.begin(), member.ends.end(), hold);
    std::for_each(member.inlet_depths.begin(), member.inlet_depths.end(), hold);
    std::for_each(member.sources.begin(), member.sources.end(), hold);
  }
  still.members.resize(share.size);
  still.steady_start = false;
  for (const Member& member : still.members)
    still.settled.push_back({member.fields.depth, member.fields.discharge, ""});
  return still;
}

// Watches one member. Its verdict depends on no other, so a member starts as its single run does.
class Settling {
 public:
  Settling(const LineProblem& still, SettledWater& water) : still_(still), water_(water) {}

  bool is_over() const { return over_; }
  // It was given up while it still gained water.
  bool is_filling() const { return filling_; }

  void look(const Simulation& simulation, int member) {
    const MemberState& state = simulation.state(member);
    if (!state.failure.empty()) return give_up("in the search for it, " + state.failure);
    const double deepest = *std::max_element(water_.depth.begin(), water_.depth.end());
    const double celerity = std::sqrt(still_.gravity * std::max(deepest, dry_depth));
    const double window = state.time - last_look_;
    const bool spent =
        state.steps + state.rejected_steps >
            tuning::least_settling_steps + tuning::settling_steps_per_cell * still_.domain.cells ||
        state.time > tuning::longest_settling;
    if (!spent && window < (still_.domain.right - still_.domain.left) / celerity && deepest > dry_depth)
      return;
    last_look_ = state.time;
    const double volume_before = std::exchange(last_volume_, state.expected_volume());
    change_ = {};
    // A change of discharge Q is a wave of height Q / (T c).
    take(simulation.read(member, "depth"), 1, water_.depth);
    take(simulation.read(member, "discharge"), 1 / (celerity * still_.members[member].widths.mean),
         water_.discharge);
    const double scale = std::min(deepest, tuning::noise_depth);
    calm_looks_ = change_.value <= tuning::settled_share * scale ? calm_looks_ + 1 : 0;
    over_ = spent || calm_looks_ == tuning::calm_looks;
    // What is left may still be less than a run heeds.
    if (!over_ || change_.value <= tuning::noise_share * scale) return;
    filling_ = last_volume_ > (1 + tuning::filling_share) * volume_before && volume_before > 0;
    give_up(
        fmt::format("after {} steps, the water still changed by {:.2g} m in {:.3g} s, most at x = {:g} m.",
                    state.steps, change_.value, window, still_.domain.centre(change_.cell)));
  }

 private:
  void take(Array now, double metres_per_unit, Array& before) {
    for (std::size_t i = 0; i < now.size(); ++i) {
      const double change = std::abs(now[i] - before[i]) * metres_per_unit;
      if (change > change_.value) change_ = {change, static_cast<std::int64_t>(i)};
    }
    before = std::move(now);
  }

  void give_up(std::string why) {
    over_ = true;
    water_.doubt = std::move(why);
  }

  const LineProblem& still_;
  SettledWater& water_;
  double last_look_ = 0, last_volume_ = 0;
  Extreme change_;
  int calm_looks_ = 0;
  bool over_ = false;
  bool filling_ = false;
};

InputError only_fills(const LineProblem& problem, std::size_t member) {
  return InputError(
      fmt::format("{}initial: there is no steady state, since the water keeps rising. An open end lets too "
                  "little out where the "
                  "bed does not fall towards it. Give the outlet a normal_depth, a level or a rating curve.",
                  problem.ensemble.empty() ? "" : fmt::format("member {}: ", member)));
}

// Leaves each member's last state in `still.settled`. Returns a member that only fills, if there is one.
std::optional<int> run_until_steady(LineProblem& still, const std::atomic<int>* stop,
                                    const std::function<void()>& after_look) {
  Simulation simulation(still);
  std::vector<Settling> members;
  members.reserve(still.settled.size());
  for (SettledWater& water : still.settled) {
    water.doubt.clear();
    members.emplace_back(still, water);
  }
  const auto is_over = [](const Settling& member) { return member.is_over(); };
  double time = tuning::first_look;
  while (!std::all_of(members.begin(), members.end(), is_over)) {
    simulation.advance({time, HUGE_VAL, HUGE_VAL, stop});
    if (stop != nullptr && *stop != 0)
      throw Error("stopped in the search for the steady start. Nothing was written.", 128 + *stop);
    for (int i = 0; i < simulation.size(); ++i) {
      if (members[i].is_over()) continue;
      members[i].look(simulation, i);
      if (members[i].is_filling()) return i;
      if (members[i].is_over()) simulation.retire(i);
    }
    after_look();
    time *= tuning::look_growth;
  }
  return std::nullopt;
}

}  // namespace

std::vector<SettledWater> settle(const LineProblem& problem, const Share& share, const StartUp& start_up) {
  const Region region("slackwater::settle");
  const Stopwatch searching;
  bool announced = !start_up.on_notice;
  const auto announce_if_slow = [&] {
    if (announced || searching.seconds() < 2) return;
    announced = true;
    start_up.on_notice("searching for the steady start.");
  };
  LineProblem still = frozen(problem, share);
  const auto search = [&] {
    if (const auto filling = run_until_steady(still, start_up.stop, announce_if_slow))
      throw only_fills(problem, share.in_problem(*filling));
  };
  // The large step damps waves soonest. The case's scheme then settles to its own steady state, from close
  // by.
  still.set_scheme(scheme_named("imex2"));
  still.time.cfl = tuning::settling_cfl;
  search();
  still.set_scheme(problem.scheme);
  // The steady state of a thin film depends on the step, and so does any of the paper's schemes.
  still.time.cfl = problem.time.cfl;
  if (!problem.stepping.controls_error) {
    still.time = problem.time;
    still.time.start = still.time.end = 0;
  }
  search();
  return std::move(still.settled);
}

}  // namespace slackwater
