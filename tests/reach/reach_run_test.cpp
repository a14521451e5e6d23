// What the line can do, in a reach: its keys, starts, records, restarts, ensembles, threads and ranks.
#include "tests/reach/reach.hpp"

namespace slackwater::test {
namespace {

class ReachRun : public ReachTest {
 protected:
  Json flood() const {
    return surveyed(parse(R"j({"parameters": {"n": 0.03}, "domain": {"cells": 37}, "initial": {"depth": 0},
      "friction": {"manning": "n", "floodplain": "0.05 + x/1e5"}, "weirs": [{"x": 1200, "crest": 3, "width": 15}],
      "sources": [{"rain": 1e-5}, {"inflow": 2, "x": [300, 300]}], "time": {"end": 3000},
      "boundaries": {"left": {"discharge": "20 + t/15"}, "right": {"normal_depth": 1e-3}},
      "output": {"interval": 1000, "gauges": {"in": 0, "weir": 1200, "out": 2000}, "checkpoint_interval": 170}})j"),
                    prismatic(compound_outline, 2000, 1e-3, ",bank"));
  }
  Json funnel() const {
    return with_scheme(
        shipped("funnel_estuary", {"domain.cells=30", "time.end=20000", "output.checkpoint_interval=900"}));
  }
  Result run_program(const Json& setup, const char* threads, const char* ranks = nullptr) const {
    folder.write("case.json", setup.dump());
    const Settings words{"run", "case.json", "--fresh", threads};
    const Process::Ended ended =
        ranks == nullptr ? command(folder, words) : command_on_ranks(folder, ranks, words);
    EXPECT_EQ(ended.exit_code, 0) << ended.err;
    return Result::from_image(read_file(folder / "case.h5"));
  }
};
UNDER_BOTH_SCHEMES(ReachRun);
using SlowReachRun = ReachRun;
UNDER_BOTH_SCHEMES(SlowReachRun);

TEST_P(ReachRun, ItsRecordsAreInCubicMetres) {
  const Result result =
      result_of(with_scheme(parse(R"({"domain": {"x": [0, 100], "cells": 5}, "width": 4, "side_slope": 2,
    "initial": {"depth": 2, "velocity": 0.5}, "boundaries": {"left": "periodic", "right": "periodic"}, "time": {"end": 10},
    "output": {"fields": ["velocity", "discharge", "area", "top_width"], "gauges": {"a": 31}}})")));
  EXPECT_EQ(result.attribute("model"), "reach");
  for (const auto& [name, value] : {std::pair("area", 16.0),
                                    {"top_width", 12},
                                    {"velocity", 0.5},
                                    {"discharge", 8},
                                    {"gauges/discharge", 8},
                                    {"balance/volume", 1600},
                                    {"max_speed", 0.5},
                                    {"geometry/width", 4}})
    EXPECT_LT(largest_share_off(result.values(name), value), 1e-13) << name;
}

TEST_P(ReachRun, GaugesAtTheEndsAddUpToTheBalance) {
  const Result result = result_of(flood());
  const Vector passed = result.values("gauges/discharge");
  for (const auto& [gauge, term] : {std::pair(0, "balance/left"), std::pair(2, "balance/right")}) {
    double volume = 0;
    for (std::size_t i = gauge + 3; i < passed.size(); i += 3)
      volume += 3 * 0.5 * (passed[i - 3] + passed[i]);
    EXPECT_NEAR(volume / std::abs(result.values(term).back()), 1, 1e-3) << term;
  }
  EXPECT_NEAR(result.values("balance/left").back(), 20 * 3000 + 3000 * 3000 / 30.0, 1e-6);
}

TEST_P(ReachRun, ASteadyStartStaysSteady) {
  const Json steady = with(flood(), {"initial=steady", "boundaries.left.discharge=200",
                                     R"(sources=[{"inflow": 2, "x": [300, 300]}])"});
  EXPECT_THAT(all_warnings(load(steady)), is_silent());
  const Result result = result_of(steady);
  EXPECT_LT(largest_gap(result.values("level", {0}), last_frame(result, "level")), 1e-4);
  EXPECT_NEAR(result.values("discharge", {0}).back(), 202, 1e-2);
}

TEST_P(ReachRun, AnEarlierResultStartsAReachButNotALine) {
  const fs::path file = folder / "earlier.h5";
  run(load(flood()), {file, false, nullptr, {}, {}});
  const Json later =
      with(flood(), {"initial.result=" + Json(file.string()).dump(), "time.end=1", "output.interval=1"});
  EXPECT_EQ(result_of(later).values("discharge", {0}), last_frame(Result::from_file(file), "discharge"));
  EXPECT_THAT(
      refusal(with(later, {"sections=null", "weirs=null", "friction.floodplain=null", "domain.x=[0, 2000]"})),
      HasSubstr("but of a reach"));
}

TEST_P(ReachRun, ARestartIsBitwiseTheUnbrokenRunAndGuardsItsKeys) {
  const fs::path file = folder / "result.h5";
  const auto go = [&](const Json& setup, bool restart, double stop_at) {
    std::atomic<int> stop{0};
    return run(load(setup),
               {file, restart, &stop, [&](double share) { stop = share >= stop_at ? 1 : 0; }, {}, !restart});
  };
  for (const Json& setup : {funnel(), with(flood(), {"initial=steady"}), flood()}) {
    EXPECT_EQ(go(setup, false, 0.3).stopped, 1);
    go(setup, true, HUGE_VAL);
    expect_same_result(Result::from_file(file), result_of(setup));
  }
  const Json longer = with(flood(), {"time.end=4000"});
  const auto is_refused = [&](const Json& setup, const char* key) {
    EXPECT_THAT([&] { go(setup, true, HUGE_VAL); }, testing::ThrowsMessage<InputError>(HasSubstr(key)));
  };
  is_refused(with(longer, {"friction.floodplain=0.07"}), "friction");
  is_refused(with(longer, {"sections.conveyance=debord"}), "sections.conveyance");
  is_refused(with(longer, {R"(weirs=[{"x": 1200, "crest": 3.1, "width": 15}])"}), "weirs");
  Outline wider = compound_outline;
  wider.back()[0] += 1;
  is_refused(surveyed(longer, prismatic(wider, 2000, 1e-3, ",bank")), "sections.file");
}

TEST_P(ReachRun, EachMemberIsItsSingleRun) {
  const Vector values{0.045, 0.02, 0.031};
  for (const Json& setup : {flood(), with(funnel(), {"parameters.n=1", "width=1e5*n*exp(-x/20000)"})}) {
    const Result all = result_of(with(setup, {"ensemble.n=" + Json(values).dump()}));
    for (std::size_t member = 0; member < values.size(); ++member) {
      const Result one = result_of(with(setup, {fmt::format("parameters.n={}", values[member])}));
      for (const char* name : {"depth", "velocity", "max_level", "gauges/discharge", "balance/right"})
        EXPECT_EQ(all.values(name, {member}), one.values(name)) << name;
    }
  }
}

TEST_P(ReachRun, MembersShareTheTables) {
  const auto bytes_for = [&](std::size_t members) {
    Vector values(members);
    for (std::size_t i = 0; i < members; ++i)
      values[i] = 0.03 + 0.001 * static_cast<double>(i) / static_cast<double>(members);
    return line_of(load(with(flood(), {"ensemble.n=" + Json(values).dump()}))).survey->table_bytes();
  };
  EXPECT_EQ(bytes_for(200), bytes_for(20));
}

TEST_P(ReachRun, TheGpuLayoutGivesTheSameFlow) {
  for (const int cells : {2, 3, 37, 531}) {
    const Json setup = with(flood(), {fmt::format("domain.cells={}", cells), "initial.level=4", "time.end=20",
                                      "time.step=0.25", "output.interval=20"});
    EXPECT_LT(largest_gap(simulate(setup, Tiling::gpu).depth, simulate(setup, Tiling::cpu).depth), 1e-9)
        << cells;
  }
}

TEST_P(SlowReachRun, IsBitwiseTheSameOnAnyThreadsAndRanks) {
  const Json members = with(flood(), {"ensemble.n=[0.02, 0.03, 0.04, 0.05, 0.025]"});
  const Json long_line = with(
      flood(), {"domain.cells=9000", "initial.level=4", "time.end=5", "time.step=0.02", "output.interval=5"});
  for (const Json& setup : {members, long_line}) {
    const Result one = run_program(setup, "--threads=1");
    for (const char* threads : {"--threads=2", "--threads=5"})
      expect_same_result(one, run_program(setup, threads));
  }
  if (std::string(MPIEXEC).empty()) return;
  expect_same_result(result_of(members), run_program(members, "--threads=1", "3"));
}

TEST_P(ReachRun, KeysThatDoNotFitAreRefused) {
  const auto refused = [](const Json& setup, const std::string& setting) {
    return refusal(with(setup, {setting}));
  };
  const Json line = shipped("estuary");
  EXPECT_THAT(refused(flood(), "bed=0"), HasSubstr("give the bed already"));
  EXPECT_THAT(refused(flood(), "width=3"), HasSubstr("Remove one of the two"));
  EXPECT_THAT(refused(flood(), "friction.floodplain=20"), HasSubstr("in the same law"));
  EXPECT_THAT(refused(flood(), R"(friction={"floodplain": 0.05})"), HasSubstr("channel's roughness"));
  EXPECT_THAT(refused(flood(), R"(friction={"factor": 2})"), HasSubstr("there is none"));
  EXPECT_THAT(refused(flood(), "sections.units=yd"), HasSubstr("ft"));
  EXPECT_THAT(refused(flood(), "scheme=hrhll"), HasSubstr("cannot run a reach"));
  EXPECT_THAT(refused(flood(), R"(weirs=[{"x": 2001, "crest": 3, "width": 1}])"),
              HasSubstr("outside the domain"));
  EXPECT_THAT(refused(flood(), R"(weirs=[{"x": 20, "crest": "3 + t", "width": 1}])"),
              HasSubstr("does not change in time"));
  EXPECT_THAT(
      refused(flood(), R"(weirs=[{"x": 50, "crest": 3, "width": 1}, {"x": 55, "crest": 3, "width": 1}])"),
      HasSubstr("already stands"));
  EXPECT_THAT(refused(funnel(), "width=1000 - x"), HasSubstr("a width must be"));
  EXPECT_THAT(refused(funnel(), "side_slope=-1"), HasSubstr("run per rise"));
  EXPECT_THAT(refused(funnel(), "friction.floodplain=0.05"), HasSubstr("only \"sections\""));
  EXPECT_THAT(refused(funnel(), "domain.x=null"), HasSubstr("domain.x"));
  EXPECT_THAT(refused(line, "side_slope=2"), HasSubstr("needs a \"width\""));
  EXPECT_THAT(refused(line, R"(weirs=[{"x": 50, "crest": 3, "width": 1}])"), HasSubstr("needs a reach"));
  EXPECT_THAT(refused(line, R"(output.fields=["area"])"), HasSubstr("area"));
  EXPECT_THAT(load(with(flood(), {R"(weirs=[{"x": 50, "crest": 1, "width": 1}])"})).warnings(),
              is_one_warning("below the bed"));
}

TEST_P(ReachRun, AnOverrideKeepsTheOtherRoughnessAndTheResolvedCaseReadsBack) {
  const Case setup = load(with(flood(), {"friction.manning=n*1.1"}));
  EXPECT_THAT(setup.resolved(), HasSubstr("floodplain"));
  EXPECT_EQ(Case::from_json(setup.resolved()).resolved(), setup.resolved());
}

TEST_P(ReachRun, AHydrographInCubicMetresDrawsNoWarning) {
  const auto warnings_for = [&](const std::string& unit) {
    Json setup = flood();
    setup["boundaries"]["left"]["discharge"] = {
        {"file", folder.write("q.csv", "time (s),flow (" + unit + ")\n0,20\n3000,250\n").string()}};
    return load(setup).warnings();
  };
  EXPECT_THAT(warnings_for("m3/s"), is_silent());
  EXPECT_THAT(warnings_for("cfs"), is_one_warning("read as m3/s", "0.0283168, or"));
  EXPECT_THAT(warnings_for("m2/s"), is_one_warning("times the width"));
}

}  // namespace
}  // namespace slackwater::test
