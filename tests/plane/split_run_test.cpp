// One grid on many ranks: nothing depends on their number, and they end together.
#include <sys/resource.h>

#include <csignal>
#include <regex>
#include <thread>

#include "tests/plane/support.hpp"

namespace slackwater::test::flow {
namespace {

// 101 by 67 cells of 10 m, with islands, a dry shore and holes. One hole lies where ranks are likely to meet.
Vector archipelago_bed() {
  Vector bed;
  for (int row = 0; row < 67; ++row) {
    for (int column = 0; column < 101; ++column) {
      const bool is_hole = std::hypot(column - 62, row - 34) < 7 || (column < 20 && row < 12) ||
                           (column * 7 + row * 13) % 97 == 0;
      bed.push_back(is_hole ? NAN : -2.5 + 0.015 * column + 2 * std::sin(column / 6.0) * std::cos(row / 5.0));
    }
  }
  return bed;
}

// Its forcing is slow, so that imex2 takes implicit steps.
constexpr const char* archipelago_case = R"j({
  "initial": {"level": 0, "velocity_x": "0.01*sin(y/90)"},
  "friction": {"manning": "0.02 + x/1e5"}, "wind": {"speed": 18, "direction": 250}, "coriolis": 1e-3,
  "boundaries": {"west": {"level": "0.2*sin(t/900)"}, "south": {"inflow": "min(t/5, 40)"},
                 "east": "absorbing", "north": {"incoming_wave": "0.1*sin(t/700)"}},
  "sources": [{"rain": 1e-5}, {"inflow": 5, "circle": [640, 160, 90]}, {"infiltration": 2e-6}],
  "time": {"end": 200},
  "output": {"interval": 100, "gauge_interval": 7, "checkpoint_interval": 63,
             "gauges": {"a": [319, 321], "b": [640, 160], "c": [960, 480], "d": [482, 641]},
             "sections": {"across": [[0, 100], [1010, 600]], "up": [[320, 0], [320, 670]],
                          "along": [[0, 320], [1010, 320]]}}})j";

class SlowSplitRun : public testing::Test {
 protected:
  void SetUp() override {
    if (std::string(MPIEXEC).empty()) GTEST_SKIP() << "skipped: this build has no MPI";
  }

  void write_case(const Settings& settings) const {
    Json setup = parse(archipelago_case);
    setup["domain"] = raster_of(folder, archipelago_bed(), 101, 10);
    folder.write("c.json", with(setup, settings).dump());
  }

  // Each rank runs `prelude` in a shell, and leaves its process number in a file.
  Process start(int ranks, const Settings& options = {}, const std::string& prelude = "") const {
    // MPI itself leaks, so a sanitised build must not look.
    Settings words{"ASAN_OPTIONS=detect_leaks=0", MPIEXEC, "-n", std::to_string(ranks)};
    words.insert(words.end(),
                 {"--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--timeout", "90"});
    words.insert(words.end(), {"--mca", "mpi_yield_when_idle", "1", "/bin/sh", "-c"});
    words.push_back("rank=$OMPI_COMM_WORLD_RANK; echo $$ > pid$rank; " + prelude + R"( exec "$0" "$@")");
    words.insert(words.end(), {PROGRAM, "run", "c.json", "--threads", "1", "--quiet"});
    words.insert(words.end(), options.begin(), options.end());
    return {folder, words, "/usr/bin/env"};
  }
  pid_t process_of(int rank) const { return std::stoi(read_file(folder / fmt::format("pid{}", rank))); }

  // Calls `interfere` once the run has a checkpoint.
  Process::Ended disturbed_on(int ranks, const std::function<void(const Process&)>& interfere) const {
    fs::remove(folder / "c.nc.checkpoint");
    Process process = start(ranks);
    for (int i = 0; i < 60000 && !fs::exists(folder / "c.nc.checkpoint"); ++i)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    if (fs::exists(folder / "c.nc.checkpoint")) interfere(process);
    return process.wait();
  }

  // The bytes of the result, and those of the checkpoint without its timing and the digest of that.
  std::string files() const {
    const std::string checkpoint = read_file(folder / "c.nc.checkpoint");
    const std::size_t end = checkpoint.find('\n');
    return read_file(folder / "c.nc") +
           std::regex_replace(checkpoint.substr(0, end), std::regex("step_seconds[^,]*"), "") +
           checkpoint.substr(end, checkpoint.size() - end - sizeof(std::uint64_t));
  }
  // With what the run prints.
  std::string outcome_on(int ranks, const Settings& options = {}) const {
    const auto ran = ranks > 1 ? start(ranks, options).wait() : alone(options);
    EXPECT_EQ(ran.exit_code, 0) << ran.err;
    return ran.exit_code == 0 ? ran.err + files() : std::to_string(ranks);
  }
  Process::Ended alone(Settings options = {}) const {
    options.insert(options.begin(), {"run", "c.json", "--threads", "1", "--quiet"});
    return command(folder, options);
  }
  void expect_same_on(const std::vector<int>& counts) const {
    const std::string expected = outcome_on(1);
    for (const int ranks : counts) EXPECT_TRUE(outcome_on(ranks) == expected) << ranks << " ranks";
  }
  void expect_restart_gives(int ranks, const std::string& unbroken) const {
    EXPECT_THAT(outcome_on(ranks, {"--restart"}).substr(0, 2000), HasSubstr("restarting"));
    EXPECT_TRUE(files() == unbroken);
  }

  bool has_solved() const { return Result::from_file(folder / "c.nc").has_attribute("mean_iterations"); }

  static Settings errors_in(const std::string& text) {
    Settings errors;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      if (line.rfind("error: ", 0) == 0) errors.push_back(line);
    }
    return errors;
  }

  // Long enough to be caught on the way.
  const Settings lasting{"scheme=exex2", "time.max_step=0.25", "output.checkpoint_interval=11"};
  const Folder folder;
};

TEST_F(SlowSplitRun, GivesTheSameBytesOnOneToFourRanks) {
  for (const std::string& scheme : second_order_schemes) {
    SCOPED_TRACE(scheme);
    write_case({"scheme=" + scheme});
    expect_same_on({2, 3, 4});
    EXPECT_EQ(has_solved(), scheme == "imex2");
    const Result result = Result::from_file(folder / "c.nc");
    EXPECT_LT(std::stod(result.attribute("volume_error")), 1e-12);
    EXPECT_NEAR(result.values("balance/south").back(), 200 * 40 / 2.0, 1e-6);
  }
}

TEST_F(SlowSplitRun, JoinsPeriodicSidesAndSharesTheOtherOpenings) {
  for (const std::string& scheme : second_order_schemes) {
    for (
        const char* sides :
        {R"({"west": "periodic", "east": "periodic", "south": "periodic", "north": "periodic"})",
         R"({"west": "periodic", "east": "periodic", "south": "open", "north": {"normal_depth": 1e-6}, "nodata": "open"})"}) {
      SCOPED_TRACE(scheme + sides);
      write_case({"scheme=" + scheme, fmt::format("boundaries={}", sides),
                  scheme == "imex2" ? "time.step=2.5" : "time.end=100"});
      expect_same_on({2, 4});
      EXPECT_EQ(has_solved(), scheme == "imex2");
    }
  }
}

TEST_F(SlowSplitRun, SharesOrSplitsAnEnsemble) {
  write_case({"friction.manning=n", "ensemble.n=[0.02, 0.03, 0.05]"});
  expect_same_on({2, 4});
}

TEST_F(SlowSplitRun, LeavesSpareRanksIdle) {
  folder.write("c.json", R"({"domain": {"x": [0, 50], "y": [0, 30], "cells": [5, 3]}, "bed": -2,
    "initial": {"level": "x/500"}, "time": {"end": 60, "step": 5}, "output": {"gauges": {"a": [20, 10]}}})");
  expect_same_on({3});
  EXPECT_TRUE(has_solved());
}

TEST_F(SlowSplitRun, MovesLargeMapsInStrips) {
  folder.write("c.json",
               R"j({"domain": {"x": [0, 331], "y": [0, 507], "cells": [331, 507]}, "scheme": "exex2",
    "bed": "sin(x/9)*cos(y/7)", "initial": {"level": "y/2000"}, "time": {"end": 0.3},
    "output": {"interval": 0.15, "gauge_interval": 0.1}})j");
  outcome_on(1);
  const std::string unbroken = files();
  const Result result = Result::from_file(folder / "c.nc");
  Basin basin(Json::parse(read_file(folder / "c.json")));
  EXPECT_TRUE(result.values("bed") == basin.bed());
  EXPECT_TRUE(result.values("level", {2}) == basin.run()["level"]);
  EXPECT_TRUE(result.values("max_level") == basin["max_level"]);
  outcome_on(3, {"--set", "time.end=0.15"});
  ASSERT_FALSE(fs::exists(folder / "c.nc.journal"));
  expect_restart_gives(4, unbroken);
}

TEST_F(SlowSplitRun, StopsOnThreeRanksAndGoesOnWithTwo) {
  for (const std::string& scheme : second_order_schemes) {
    SCOPED_TRACE(scheme);
    write_case(scheme == "exex2"
                   ? lasting
                   : Settings{"time.end=1500", "output.interval=500", "output.checkpoint_interval=160"});
    outcome_on(1);
    const std::string unbroken = files();
    // A signal to one rank, and the one that mpirun passes on.
    const int number = scheme == "exex2" ? SIGTERM : SIGUSR1;
    const auto stopped = disturbed_on(3, [&](const Process& launcher) {
      if (number == SIGUSR1) return launcher.signal(number);
      kill(process_of(2), number);
    });
    EXPECT_EQ(stopped.exit_code, 128 + number);
    EXPECT_THAT(stopped.err, HasSubstr("stopped and saved"));
    EXPECT_EQ(Result::from_file(folder / "c.nc").attribute("status"), "unfinished");
    EXPECT_EQ(has_solved(), scheme == "imex2");
    expect_restart_gives(2, unbroken);
  }
}

TEST_F(SlowSplitRun, OneRanksFailureEndsAllAndKeepsTheCheckpoint) {
  write_case(lasting);
  outcome_on(1);
  const std::string unbroken = files();

  const auto killed = disturbed_on(3, [&](const Process& /*launcher*/) { kill(process_of(1), SIGKILL); });
  EXPECT_EQ(killed.exit_code, 128 + SIGKILL);
  // Only the root sees that the run is unfinished.
  const auto refused = start(3).wait();
  EXPECT_EQ(refused.exit_code, 2);
  EXPECT_THAT(errors_in(refused.err), testing::ElementsAre(HasSubstr("unfinished")));
  // Two ranks fail, as on a node that does not share the folder.
  const auto astray =
      start(3, {"--restart"}, "[ $rank = 0 ] || { mkdir -p $rank; cp c.json $rank; cd $rank; };").wait();
  EXPECT_EQ(astray.exit_code, 2);
  EXPECT_THAT(errors_in(astray.err), testing::ElementsAre(HasSubstr("all nodes share")));
  expect_restart_gives(2, unbroken);

  const auto full = disturbed_on(3, [&](const Process& /*launcher*/) {
    const rlimit little{1000, 1000};
    EXPECT_EQ(prlimit(process_of(0), RLIMIT_FSIZE, &little, nullptr), 0);
  });
  EXPECT_EQ(full.exit_code, 4);
  EXPECT_THAT(errors_in(full.err), testing::ElementsAre(HasSubstr("Make room")));
  expect_restart_gives(1, unbroken);
}

TEST_F(SlowSplitRun, AFaultInOneBlockGivesTheErrorOfOneRank) {
  const std::vector<std::pair<Settings, int>> faults{{{"friction.manning=x > 950 && y < 50 ? -1 : 0.03"}, 2},
                                                     {{"scheme=exex2", "time.step=5"}, 3}};
  for (const auto& [settings, exit_code] : faults) {
    write_case(settings);
    const Settings expected = errors_in(alone().err);
    ASSERT_EQ(expected.size(), 1U);
    const auto ran = start(3).wait();
    EXPECT_EQ(ran.exit_code, exit_code);
    EXPECT_EQ(errors_in(ran.err), expected);
  }
}

}  // namespace
}  // namespace slackwater::test::flow
