#include "kernels/runtime.hpp"

#include <pthread.h>

#include <chrono>
#include <fstream>
#include <sstream>
#include <vector>

#include "kernels/grid/kokkos_versions.hpp"
#include "kernels/grid/launch.hpp"

namespace slackwater {
namespace {

bool started_here = false;
// OpenMP's threads do not survive a fork, so a forked process works alone.
bool forked = false;

// Blocks on a CPU, so that the compiler vectorises the loop; single cells on a GPU, to coalesce.
struct Stream {
  static constexpr std::int64_t block = SLACKWATER_GPU ? 1 : 1024;
  Span<double> a, b, c, sum, product;

  KOKKOS_FUNCTION void operator()(std::int64_t item) const {
    const auto size = static_cast<std::int64_t>(a.extent(0));
    const std::int64_t end = (item + 1) * block < size ? (item + 1) * block : size;
    for (std::int64_t i = item * block; i < end; ++i) {
      const double first = a(i) + c(i);
      const double second = b(i) * c(i);
      sum(i) = first;
      product(i) = second;
    }
  }
};

}  // namespace

bool start_runtime(int threads) {
  if (Kokkos::is_initialized()) return false;
  std::vector<std::string> words{"slackwater", "--kokkos-disable-warnings"};
  if (threads > 0) words.push_back(threads_flag + std::to_string(threads));
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  Kokkos::initialize(count, arguments.data());
  pthread_atfork(nullptr, nullptr, [] { forked = true; });
  started_here = true;
  return true;
}

void stop_runtime() {
  if (started_here && Kokkos::is_initialized()) Kokkos::finalize();
  started_here = false;
}

RuntimeInfo runtime_info() {
  start_runtime();
  const std::string version = std::to_string(KOKKOS_VERSION / 10000) + "." +
                              std::to_string(KOKKOS_VERSION / 100 % 100) + "." +
                              std::to_string(KOKKOS_VERSION % 100);
  return {version,
          Kokkos::DefaultExecutionSpace::name(),
          forked ? 1 : Kokkos::DefaultExecutionSpace().concurrency(),
          lanes_of<CpuReal>,
          SLACKWATER_GPU != 0,
          forked ? 1 : Kokkos::DefaultHostExecutionSpace().concurrency()};
}

std::string device_name() {
  start_runtime();
  // Kokkos names a GPU only in its configuration report.
  std::stringstream text;
  if (SLACKWATER_GPU) {
    Kokkos::print_configuration(text);
  } else {
    text << std::ifstream("/proc/cpuinfo").rdbuf();
  }
  for (std::string line; std::getline(text, line);) {
    if (line.find("Selected") != std::string::npos) return line;
    if (line.rfind("model name", 0) == 0) return line.substr(line.find(':') + 2);
  }
  return SLACKWATER_GPU ? "GPU" : "CPU";
}

double measure_stream_limit(std::int64_t cells, double seconds) {
  using Clock = std::chrono::steady_clock;
  start_runtime();
  std::vector<Kokkos::View<double*>> arrays;
  arrays.reserve(5);
  for (int i = 0; i < 5; ++i) arrays.emplace_back("slackwater::stream", cells);
  const Stream stream{arrays[0], arrays[1], arrays[2], arrays[3], arrays[4]};
  const std::string label = "slackwater::stream";
  const std::int64_t repeats = 1 + (std::int64_t{1} << 20) / cells;
  const auto started = Clock::now();
  double best = 0;
  // Small arrays stream fastest on one thread, so both ways are tried in turn.
  for (int pass = 0; pass < 4 || std::chrono::duration<double>(Clock::now() - started).count() < seconds;
       ++pass) {
    const auto before = Clock::now();
    for (std::int64_t i = 0; i < repeats; ++i) {
      launch(label, (cells + Stream::block - 1) / Stream::block, pass % 2 == 0, stream);
    }
    Kokkos::fence();
    const std::chrono::duration<double> spent = Clock::now() - before;
    best = std::max(best, static_cast<double>(cells * repeats) / spent.count());
  }
  return best;
}

}  // namespace slackwater
