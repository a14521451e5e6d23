// What the tests share: cases as JSON, short ways to run them, and scratch folders.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <random>

#include "core/input/document.hpp"
#include "core/line/problem.hpp"
#include "core/run/simulation.hpp"
#include "slackwater/slackwater.hpp"
#include "tests/support/paths.hpp"

namespace slackwater::test {

namespace fs = std::filesystem;
using Vector = std::vector<double>;
using Settings = std::vector<std::string>;
using testing::AllOf;
using testing::HasSubstr;

constexpr double g = 9.81;
inline const Settings paper_schemes{"exex-loc", "exex-glob", "imex-loc", "imex-glob", "hllacu", "hrhll"};
inline const Settings second_order_schemes{"exex2", "imex2"};
inline const Settings all_schemes = names_of(schemes);

fs::path project_file(const std::string& name);
// Published measurements and terrain, which the project does not hold.
fs::path data_folder();
std::string read_file(const fs::path& file);
// With overrides, as for --set.
Json parse(const std::string& text, const Settings& settings = {});
Json shipped(const std::string& name, const Settings& settings = {});
Json fault_case(const std::string& name, const Settings& settings = {});
Json with(Json setup, const Settings& settings);
// Files are looked for in cases/.
Case load(const Json& setup);
inline const LineProblem& line_of(const Case& setup) {
  return dynamic_cast<const LineProblem&>(setup.problem());
}
// The message with which a case is refused.
std::string refusal(const Json& setup, const fs::path& folder = ".");

// A single run, without any file.
struct Outcome {
  Vector x, bed, depth, discharge;
  std::vector<Vector> depths;  // by frame
  MemberState state;
  double volume = 0;
  double max_speed = 0;

  double attempts() const { return static_cast<double>(state.steps + state.rejected_steps); }
};
// Fails the test if the run does not reach its end within `most_steps` a frame.
Outcome simulate(const Json& setup, Tiling tiling = Tiling::native, std::int64_t most_steps = 2'000'000);
Result result_of(const Json& setup);

double sum(const Vector& values);
// NaN if any value is.
double largest_gap(const Vector& a, const Vector& b);
double relative_l1(const Vector& values, const Vector& exact);
Vector map(const Vector& values, const std::function<double(double)>& function);
Vector random_values(std::mt19937& random, std::size_t count, double low, double high);
// Every number in two results is the same, bit for bit.
void expect_same_result(const Result& a, const Result& b);

class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  const fs::path& path() const { return path_; }
  fs::path operator/(const std::string& name) const { return path_ / name; }
  fs::path write(const std::string& name, const std::string& bytes) const;

 private:
  fs::path path_;
};

// A program running in a folder. No shell sees its arguments.
class Process {
 public:
  struct Ended {
    int exit_code;  // minus the signal, if one killed it
    std::string out, err;
  };

  Process(const Folder& folder, Settings arguments, const std::string& program = PROGRAM,
          std::size_t file_limit = 0);
  void signal(int number) const;
  Ended wait();

 private:
  Folder streams_;
  int id_;
};

inline Process::Ended command(const Folder& folder, const Settings& arguments) {
  return Process(folder, arguments).wait();
}

inline Process::Ended command_on_ranks(const Folder& folder, const std::string& ranks, Settings arguments) {
  // MPI itself leaks, so a sanitised build must not look.
  arguments.insert(arguments.begin(), {"ASAN_OPTIONS=detect_leaks=0", MPIEXEC, "--allow-run-as-root",
                                       "--oversubscribe", "-n", ranks, PROGRAM});
  return Process(folder, arguments, "/usr/bin/env").wait();
}

}  // namespace slackwater::test
