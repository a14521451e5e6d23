// The program as a user meets it: exit codes, streams, files and signals.
#include <csignal>
#include <thread>

#include "core/run/memory.hpp"
#include "core/run/ranks.hpp"
#include "core/store/file.hpp"
#include "kernels/base/hardware.hpp"
#include "tests/support/support.hpp"

namespace slackwater::test {
namespace {

class Program : public testing::Test {
 protected:
  void write_case(const Json& setup) const { folder.write("c.json", setup.dump()); }
  Result result(const std::string& name = "c.h5") const { return Result::from_file(folder / name); }
  void wait_for_checkpoint() const {
    for (int i = 0; i < 60000 && !fs::exists(folder / "c.h5.checkpoint"); ++i)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  const Folder folder;
  const Json inflow =
      parse(R"j({"domain": {"x": [0, 1000], "cells": 200}, "bed": "-0.001*x", "initial": {"depth": 0},
    "friction": {"manning": 0.03}, "boundaries": {"left": {"discharge": "min(1, t/100)"}}, "time": {"end": 120, "max_step": 0.01},
    "output": {"interval": 10, "gauges": {"a": 20}, "checkpoint_interval": 3}})j");
};

TEST_F(Program, RunsAndExports) {
  const auto ran = command(folder, {"run", "--set", "time.end=10", project_file("cases/dam_break.json"),
                                    "--set", "scheme=hrhll", "--json"});
  ASSERT_EQ(ran.exit_code, 0) << ran.err;
  const Json summary = Json::parse(ran.out);
  EXPECT_EQ(summary["scheme"], "hrhll");
  EXPECT_EQ(summary["end_time"], 10);
  EXPECT_EQ(summary["step_limited_by"], "waves");
  for (const char* key : {"cells", "steps", "rejected_steps", "step_seconds", "volume_error", "max_speed"})
    EXPECT_TRUE(summary[key].is_number());
  const auto exported = command(folder, {"export", "dam_break.h5"});
  EXPECT_EQ(std::count(exported.out.begin(), exported.out.end(), '\n'), 1501);
  EXPECT_EQ(command(folder, {"export", "dam_break.h5", "--time", "3"}).exit_code, 2);
  EXPECT_EQ(command(folder, {"export", project_file("README.md")}).exit_code, 2);
}

TEST_F(Program, HasItsOtherCommands) {
  EXPECT_THAT(command(folder, {"info"}).out,
              AllOf(HasSubstr("backend"), HasSubstr("threads"), HasSubstr("device")));
  EXPECT_TRUE(Json::parse(command(folder, {"schema"}).out)["properties"].contains("boundaries"));
  EXPECT_EQ(command(folder, {"cases", "copies"}).exit_code, 0);
  EXPECT_EQ(Json::parse(command(folder, {"check", "copies/flood_wave.json"}).out)["scheme"], "imex2");
  for (const Settings& wrong :
       std::vector<Settings>{{}, {"walk"}, {"run"}, {"run", "absent.json"}, {"info", "--threads", "0"}}) {
    EXPECT_EQ(command(folder, wrong).exit_code, 2);
  }
}

TEST_F(Program, InfoDescribesTheBuildAndTheMachine) {
  const Settings words{"OMP_PLACES=cores", "KOKKOS_NOTE=\xff", "SECRET=1", PROGRAM, "info",
                       "--json",           "--threads",        "1"};
  const auto ran = Process(folder, words, "/usr/bin/env").wait();
  ASSERT_EQ(ran.exit_code, 0) << ran.err;
  const Json info = Json::parse(ran.out);
  for (const char* key : {"slackwater", "commit", "compiler", "instructions", "kokkos", "kokkos_devices",
                          "hdf5", "fmt", "muparser", "host", "system", "processor", "backend", "device"})
    EXPECT_NE(info.at(key), "") << key;
  EXPECT_EQ(info.at("host_threads"), 1);
  EXPECT_GT(info.at("memory_gb"), 0);
  EXPECT_THAT(info.at("environment").dump(),
              AllOf(HasSubstr("OMP_PLACES=cores"), testing::Not(HasSubstr("SECRET"))));
  EXPECT_EQ(info.contains("gpu_free_gb"), built_for_gpu());
  if (std::string(MPIEXEC).empty()) return;
  const Json ranks = Json::parse(command_on_ranks(folder, "3", {"info", "--json"}).out).at("ranks");
  ASSERT_EQ(ranks.size(), 3U);
  for (const char* key : {"host", "commit", "hdf5"}) EXPECT_EQ(ranks[2].at(key), info.at(key));
}

TEST_F(Program, RanksOnOneNodeShareItsMemory) {
  if (std::string(MPIEXEC).empty() || built_for_gpu()) GTEST_SKIP() << "skipped: this needs MPI and no GPU";
  // Far too large, so that nothing is allocated.
  write_case(
      shipped("estuary", {"domain.cells=2000000000", "ensemble.amplitude=" + Json(Vector(999)).dump()}));
  const auto ran = command_on_ranks(folder, "3", {"run", "c.json"});
  EXPECT_EQ(ran.exit_code, 2);
  EXPECT_THAT(ran.err, HasSubstr(fmt::format("there are {:.3g} GB for each rank", memory_limit() / 3e9)));
}

TEST_F(Program, BenchMeasuresEveryScheme) {
  const Json report = Json::parse(command(folder, {"bench", "--quick", "--json"}).out);
  EXPECT_EQ(report["throughput"].size(), 2 * schemes.size());
  EXPECT_EQ(report["crossover"].size(), 3U);
  for (const Json& row : report["estuary"]["runs"]) EXPECT_LT(row["level_error"], 0.01);

  const Json& rows = report.at("plane").at("throughput");
  ASSERT_EQ(rows.size(), 2U);
  const auto step_of = [](const Json& row) {
    return row.at("simulated_seconds_per_second").get<double>() * row.at("cells").get<double>() /
           row.at("cell_updates_per_second").get<double>();
  };
  const double celerity = std::sqrt(9.81 * 10);
  EXPECT_NEAR(step_of(rows[0]) * celerity, 0.4, 0.01);
  EXPECT_NEAR(step_of(rows[1]) * celerity, 40, 1e-6);
  EXPECT_GT(rows[0].at("line_share"), 0);
  EXPECT_GE(rows[1].at("mean_iterations"), 1);
  EXPECT_NEAR(rows[1].at("cost_in_explicit_steps").get<double>(),
              rows[0].at("cell_updates_per_second").get<double>() /
                  rows[1].at("cell_updates_per_second").get<double>(),
              1e-6);
  const Json& points = report.at("plane").at("crossover").at(0).at("points");
  EXPECT_EQ(points.front().at("large_steps"), true);
  EXPECT_EQ(points.back().at("large_steps"), false);
}

TEST_F(Program, BenchMeasuresOnlyThePlaneAndOnOneRank) {
  EXPECT_EQ(command(folder, {"bench", "--only", "cube"}).exit_code, 2);
  const Settings words{"bench", "--quick", "--json", "--only", "plane", "--threads", "1"};
  const bool has_mpi = !std::string(MPIEXEC).empty();
  const auto ran = has_mpi ? command_on_ranks(folder, "2", words) : command(folder, words);
  ASSERT_EQ(ran.exit_code, 0) << ran.err;
  const Json report = Json::parse(ran.out);
  EXPECT_TRUE(report.contains("plane"));
  EXPECT_FALSE(report.contains("throughput"));
  EXPECT_THAT(ran.err, HasSubstr("imex2 beats exex2"));
  EXPECT_EQ(ran.err.find("the first of these 2 ranks") != std::string::npos, has_mpi);
}

TEST_F(Program, ResultsAreBitwiseEqualOnAnyThreadCount) {
  for (const std::string& scheme : all_schemes) {
    write_case(shipped(
        "dam_break", {"scheme=" + scheme, "domain.cells=40003", "time.end=0.05", "initial.velocity=sin(x)"}));
    for (const std::string threads : {"1", "2", "3"})
      ASSERT_EQ(command(folder, {"run", "c.json", "--threads", threads, "-o", threads}).exit_code, 0);
    expect_same_result(result("1"), result("2"));
    expect_same_result(result("1"), result("3"));
  }
}

TEST_F(Program, AnEnsembleIsBitwiseEqualOnAnyThreadCount) {
  // Enough members for three groups, which end at different steps. Two of them share each series.
  Vector amplitudes(70);
  for (std::size_t i = 0; i < amplitudes.size(); ++i)
    amplitudes[i] = 0.1 + 0.04 * static_cast<double>(i % 35);
  const Json setup =
      shipped("estuary", {"domain.cells=20", "time.end=20000", "output.gauge_interval=100",
                          R"j(sources=[{"rain": 1e-6}, {"inflow": "amplitude*(1 + sin(t/3000))"}])j"});
  write_case(with(setup, {"ensemble.amplitude=" + Json(amplitudes).dump()}));
  for (const std::string threads : {"1", "2", "3"})
    ASSERT_EQ(command(folder, {"run", "c.json", "--threads", threads, "-o", threads}).exit_code, 0);
  expect_same_result(result("1"), result("2"));
  expect_same_result(result("1"), result("3"));
  const Result last = result_of(with(setup, {fmt::format("parameters.amplitude={}", amplitudes.back())}));
  for (const char* name : {"depth", "gauges/level", "balance/sources"})
    EXPECT_EQ(result("3").values(name, {amplitudes.size() - 1}), last.values(name)) << name;
}

TEST_F(Program, ABlowUpGivesTimeAndPlaceAndKeepsItsFrames) {
  for (const std::string& scheme : all_schemes) {
    write_case(shipped("dam_break", {"scheme=" + scheme, "time.step=2", "output.times=[0.01, 0.02]"}));
    const auto ran = command(folder, {"run", "c.json"});
    EXPECT_EQ(ran.exit_code, 3) << scheme;
    EXPECT_THAT(ran.err,
                AllOf(HasSubstr("t = "), HasSubstr("cell"), HasSubstr("x = "), HasSubstr("time.step")))
        << scheme;
    EXPECT_EQ(result().values("time"), (Vector{0, 0.01, 0.02}));
    EXPECT_TRUE(std::isfinite(sum(result().values("velocity"))));
  }
}

TEST_F(Program, AFailedStartLeavesAnEarlierResult) {
  write_case(shipped("non_unique"));
  EXPECT_THAT(command(folder, {"run", "c.json", "--restart"}).err, HasSubstr("from the beginning"));
  const std::string earlier = read_file(folder / "c.h5");
  EXPECT_EQ(command(folder, {"run", "c.json", "--set", "gravity=-1"}).exit_code, 2);
  EXPECT_EQ(command(folder, {"run", "c.json", "--set", "domain.cells=301", "--restart"}).exit_code, 2);
  EXPECT_EQ(command(folder, {"run", "c.json", "-o", "c.json"}).exit_code, 2);
  EXPECT_EQ(command(folder, {"run", "c.json", "-o", "absent/c.h5"}).exit_code, 4);
  EXPECT_EQ(command(folder, {"run", "c.json", "-o", "."}).exit_code, 4);
  const Lock other_run(folder / "c.h5");
  EXPECT_EQ(command(folder, {"run", "c.json"}).exit_code, 4);
  EXPECT_EQ(read_file(folder / "c.h5"), earlier);
}

TEST_F(Program, GoesOnAfterAnySignal) {
  write_case(inflow);
  const Result unbroken = result_of(inflow);
  int delay = 0;
  for (const int signal : {SIGINT, SIGTERM, SIGKILL, SIGKILL, SIGKILL}) {
    fs::remove(folder / "c.h5.checkpoint");
    Process process(folder, {"run", "c.json"});
    wait_for_checkpoint();
    std::this_thread::sleep_for(std::chrono::milliseconds(delay += 3));
    process.signal(signal);
    EXPECT_EQ(process.wait().exit_code, signal == SIGKILL ? -SIGKILL : 128 + signal);
    const auto repeated = command(folder, {"run", "c.json"});
    EXPECT_EQ(repeated.exit_code, 2);
    EXPECT_THAT(repeated.err, AllOf(HasSubstr("--restart"), HasSubstr("--fresh")));
    EXPECT_THAT(command(folder, {"run", "c.json", "--restart"}).err, HasSubstr("restarting"));
    expect_same_result(result(), unbroken);
  }
}

TEST_F(Program, GoesOnAfterAFullDisk) {
  const Json setup = with(inflow, {"time.max_step=1"});
  write_case(setup);
  // The first limit stops the journal, and the second the result.
  for (const std::size_t bytes : {40'000, 110'000}) {
    const auto ran = Process(folder, {"run", "c.json"}, PROGRAM, bytes).wait();
    EXPECT_EQ(ran.exit_code, 4) << ran.err;
    EXPECT_EQ(command(folder, {"run", "c.json"}).exit_code, 2);
    EXPECT_THAT(command(folder, {"run", "c.json", "--restart"}).err, HasSubstr("restarting"));
    expect_same_result(result(), result_of(setup));
  }
}

TEST_F(Program, TheResultDoesNotDependOnTheRanks) {
  if (std::string(MPIEXEC).empty()) GTEST_SKIP() << "skipped: this build has no MPI";
  const auto run_on = [&](const std::string& ranks, Settings more) {
    more.insert(more.begin(), {"run", "c.json", "--threads", "1"});
    return command_on_ranks(folder, ranks, more);
  };
  write_case(shipped("estuary", {"domain.cells=60", "ensemble.amplitude=[0.2, 0.5, 0.7, 1, 1.5]",
                                 "output.gauge_interval=600"}));
  ASSERT_EQ(command(folder, {"run", "c.json", "-o", "alone"}).exit_code, 0);
  for (const std::string ranks : {"1", "2", "3"}) {
    EXPECT_EQ(Json::parse(run_on(ranks, {"--json"}).out)["members"], 5);
    EXPECT_TRUE(read_file(folder / "c.h5") == read_file(folder / "alone")) << ranks;
  }
  EXPECT_EQ(run_on("3", {"--set", "time.end=22356"}).exit_code, 0);
  EXPECT_EQ(run_on("2", {"--restart"}).exit_code, 0);
  expect_same_result(result(), result("alone"));
  EXPECT_EQ(run_on("2", {"--set", "ensemble=null"}).exit_code, 0);
  EXPECT_EQ(run_on("2", {"--set", "gravity=0"}).exit_code, 2);
}

TEST_F(Program, OnlyFreshDiscardsAStoppedRun) {
  const std::string pond = project_file("tests/formats/1/pond.json");
  fs::copy(project_file("tests/formats/1/stopped"), folder.path());
  EXPECT_EQ(command(folder, {"run", pond}).exit_code, 2);
  EXPECT_EQ(command(folder, {"run", pond, "--restart", "--fresh"}).exit_code, 2);
  if (!std::string(MPIEXEC).empty()) {
    EXPECT_EQ(command_on_ranks(folder, "2", {"run", pond}).exit_code, 2);
  }
  for (const std::string name : {"pond.h5", "pond.h5.checkpoint", "pond.h5.journal"})
    EXPECT_TRUE(read_file(folder / name) == read_file(project_file("tests/formats/1/stopped/" + name)));
  EXPECT_EQ(command(folder, {"run", pond, "--fresh", "--set", "time.end=20"}).exit_code, 0);
  EXPECT_EQ(result("pond.h5").values("time"), (Vector{0, 20}));
}

TEST_F(Program, RestartsWithTheMathsLibraryOfAnotherProcessor) {
  write_case(shipped("estuary", {"domain.cells=6000", "time.end=100"}));
  ASSERT_EQ(command(folder, {"run", "c.json"}).exit_code, 0);
  const Settings words{"GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA",
                       PROGRAM,
                       "run",
                       "c.json",
                       "--restart",
                       "--set",
                       "time.end=200"};
  const auto ran = Process(folder, words, "/usr/bin/env").wait();
  EXPECT_EQ(ran.exit_code, 0) << ran.err;
  EXPECT_EQ(result().values("time"), (Vector{0, 100, 200}));
}

TEST_F(Program, RefusesRanksThatItCannotJoin) {
  write_case(shipped("dam_break", {"domain.cells=20"}));
  const auto run_with = [&](Settings words) {
    words.insert(words.end(), {"ASAN_OPTIONS=detect_leaks=0", PROGRAM, "run", "c.json"});
    return Process(folder, words, "/usr/bin/env").wait();
  };
  const auto refused = run_with({"MV2_COMM_WORLD_SIZE=2"});
  EXPECT_EQ(refused.exit_code, 2);
  EXPECT_THAT(refused.err, HasSubstr(Ranks::built_with_mpi() ? Ranks::library_version() : "no MPI"));
  // What the launcher of MPICH sets.
  if (Ranks::library_version().find("MPICH") == std::string::npos) {
    EXPECT_EQ(run_with({"PMI_SIZE=2", "PMI_RANK=1"}).exit_code, 2);
  }
  EXPECT_FALSE(fs::exists(folder / "c.h5"));
  EXPECT_EQ(run_with({"MV2_COMM_WORLD_SIZE=1"}).exit_code, 0);
  EXPECT_EQ(
      run_with({"SLURM_JOB_ID=7", "SLURM_NTASKS=4", "SLURM_STEP_NUM_TASKS=4", "SLURM_PROCID=1"}).exit_code,
      0);
}

TEST_F(Program, WarnsOfAResultThatIsNamedAsATable) {
  write_case(shipped("dam_break", {"domain.cells=20"}));
  for (const Settings& words :
       {Settings{"run", "c.json", "-o", "out.csv"}, Settings{"run", "c.json", "--set", "output.file=out.csv"},
        Settings{"check", "c.json", "--set", "output.file=out.csv"}}) {
    const auto ran = command(folder, words);
    EXPECT_EQ(ran.exit_code, 0);
    EXPECT_THAT(ran.err, AllOf(HasSubstr("warning: "), HasSubstr("slackwater export")));
    EXPECT_THAT(result("out.csv").warnings(), testing::ElementsAre(HasSubstr("slackwater export")));
  }
  EXPECT_THAT(command(folder, {"run", "c.json", "--set", "output.file=out.csv", "-o", "out.h5"}).err,
              testing::Not(HasSubstr("warning")));
}

}  // namespace
}  // namespace slackwater::test
