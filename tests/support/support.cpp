#include "tests/support/support.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <numeric>

#include "core/input/table/text.hpp"

namespace slackwater::test {

fs::path project_file(const std::string& name) { return fs::path(PROJECT_FOLDER) / name; }

fs::path data_folder() {
  const char* given = std::getenv("SLACKWATER_FLUME_DATA");
  return given != nullptr ? fs::path(given) : project_file("../shared/data");
}

std::string read_file(const fs::path& file) { return read_bytes(file, 1U << 30); }

Json with(Json setup, const Settings& settings) {
  for (const std::string& setting : settings) apply_override(setup, setting);
  return setup;
}

Json parse(const std::string& text, const Settings& settings) {
  return with(parse_document(text, "test"), settings);
}

Json shipped(const std::string& name, const Settings& settings) {
  return parse(read_file(project_file("cases/" + name + ".json")), settings);
}

Json fault_case(const std::string& name, const Settings& settings) {
  return parse(read_file(project_file("tests/faults/cases/" + name + ".json")), settings);
}

Case load(const Json& setup) { return Case::from_json(setup.dump(), project_file("cases")); }

std::string refusal(const Json& setup, const fs::path& folder) {
  try {
    Case::from_json(setup.dump(), folder);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

Outcome simulate(const Json& setup, Tiling tiling, std::int64_t most_steps) {
  LineProblem problem = line_of(load(setup));
  problem.tiling = tiling;
  Simulation simulation(problem);
  Outcome outcome;
  for (const double time : problem.output.frame_times) {
    simulation.advance({time, HUGE_VAL, HUGE_VAL, nullptr, most_steps});
    outcome.depth = outcome.depths.emplace_back(simulation.read(0, "depth"));
    outcome.volume = simulation.audit(0).front();
  }
  outcome.state = simulation.state(0);
  EXPECT_EQ(outcome.state.time, problem.time.end)
      << outcome.state.failure << " after " << outcome.attempts() << " steps";
  outcome.bed = problem.members[0].fields.bed;
  outcome.discharge = simulation.read(0, "discharge");
  for (std::int64_t i = 0; i < problem.domain.cells; ++i) outcome.x.push_back(problem.domain.centre(i));
  for (const double speed : simulation.read(0, "max_speed"))
    outcome.max_speed = std::max(outcome.max_speed, speed);
  return outcome;
}

Result result_of(const Json& setup) { return Result::from_image(run(load(setup)).image); }

double sum(const Vector& values) {
  return static_cast<double>(std::accumulate(values.begin(), values.end(), 0.0L));
}

double largest_gap(const Vector& a, const Vector& b) {
  EXPECT_EQ(a.size(), b.size());
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (std::isnan(a[i] - b.at(i))) return NAN;
    largest = std::max(largest, std::abs(a[i] - b[i]));
  }
  return largest;
}

double relative_l1(const Vector& values, const Vector& exact) {
  double gap = 0;
  for (std::size_t i = 0; i < values.size(); ++i) gap += std::abs(values[i] - exact.at(i));
  return gap / sum(map(exact, [](double value) { return std::abs(value); }));
}

Vector map(const Vector& values, const std::function<double(double)>& function) {
  Vector mapped(values.size());
  std::transform(values.begin(), values.end(), mapped.begin(), function);
  return mapped;
}

Vector random_values(std::mt19937& random, std::size_t count, double low, double high) {
  return map(Vector(count), [&](double /*zero*/) { return low + (high - low) * std::ldexp(random(), -32); });
}

void expect_same_result(const Result& a, const Result& b) {
  for (const char* name : {"time", "x", "bed", "depth", "discharge", "level", "velocity", "max_level",
                           "max_speed", "gauges/time", "gauges/level", "gauges/discharge", "balance/volume",
                           "balance/left", "balance/right", "balance/sources"}) {
    ASSERT_EQ(a.has(name), b.has(name)) << name;
    if (!a.has(name)) continue;
    ASSERT_EQ(a.shape(name), b.shape(name)) << name;
    const Vector first = a.values(name);
    EXPECT_EQ(std::memcmp(first.data(), b.values(name).data(), first.size() * sizeof(double)), 0) << name;
  }
}

Folder::Folder() {
  std::string pattern = (fs::temp_directory_path() / "slackwater-XXXXXX").string();
  path_ = mkdtemp(pattern.data());
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path Folder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return path_ / name;
}

Process::Process(const Folder& folder, Settings arguments, const std::string& program,
                 std::size_t file_limit) {
  arguments.insert(arguments.begin(), program);
  std::vector<char*> words(arguments.size() + 1);
  std::transform(arguments.begin(), arguments.end(), words.begin(),
                 [](std::string& word) { return word.data(); });
  const fs::path out = streams_ / "out";
  const fs::path err = streams_ / "err";
  id_ = fork();
  if (id_ != 0) return;
  dup2(creat(out.c_str(), 0600), STDOUT_FILENO);
  dup2(creat(err.c_str(), 0600), STDERR_FILENO);
  const rlimit limit{file_limit, file_limit};
  if (file_limit > 0) setrlimit(RLIMIT_FSIZE, &limit);
  if (chdir(folder.path().c_str()) == 0) execv(words[0], words.data());
  _exit(127);
}

void Process::signal(int number) const { kill(id_, number); }

Process::Ended Process::wait() {
  int status = 0;
  waitpid(id_, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), read_file(streams_ / "out"),
          read_file(streams_ / "err")};
}

}  // namespace slackwater::test
