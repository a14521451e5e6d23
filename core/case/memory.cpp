#include "core/case/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "kernels/hardware.hpp"
#include "kernels/runtime.hpp"

namespace slackwater {
namespace {

double engine_bytes(const Problem& problem, std::size_t members) {
  BatchSetup setup = problem.batch_setup(static_cast<int>(members));
  setup.probed_cells.resize(2 * problem.output.gauges.size());
  return Engine::bytes_needed(setup);
}

std::string for_members(std::size_t members) {
  return members > 1 ? fmt::format(" for {} members", members) : "";
}

}  // namespace

double memory_limit() {
  double least = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const char* file : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    double bytes = 0;
    if (std::ifstream(file) >> bytes) least = std::min(least, bytes);
  }
  rlimit own{};
  if (getrlimit(RLIMIT_AS, &own) == 0) least = std::min(least, static_cast<double>(own.rlim_cur));
  return least;
}

Capacity Capacity::of_host() {
  require_vector_instructions();  // the engine's own code counts its bytes
  return {memory_limit(), built_for_gpu()};
}

Capacity Capacity::for_run(int ranks) {
  start_runtime();
  Capacity capacity = of_host();
  if (const auto gpu = gpu_in_use()) capacity.gpu_bytes = gpu->free_bytes;
  capacity.ranks = ranks;
  return capacity;
}

std::string memory_shortage(const Problem& problem, std::size_t members, const Capacity& capacity) {
  const std::size_t share = (members + capacity.ranks - 1) / capacity.ranks;
  if (capacity.gpu_bytes && engine_bytes(problem, share) > *capacity.gpu_bytes) {
    const bool one_fits = engine_bytes(problem, 1) <= *capacity.gpu_bytes;
    return fmt::format(
        "this needs {:.3g} GB on a GPU{}, and the GPU has {:.3g} GB available. Use fewer cells{}.",
        engine_bytes(problem, share) / 1e9, for_members(share), *capacity.gpu_bytes / 1e9,
        one_fits ? ", or share the members among more GPUs with mpirun" : "");
  }
  // The host holds each member's four initial fields, and three more while it writes a frame.
  const double host_fields = 4.0 * static_cast<double>(members) + 3;
  const double needed = host_fields * sizeof(double) * static_cast<double>(problem.domain.cells) +
                        (capacity.on_gpu ? 0 : engine_bytes(problem, members));
  if (needed <= capacity.host_bytes) return "";
  return fmt::format("this needs {:.3g} GB of {}memory{}, and there are {:.3g} GB. Use fewer cells.",
                     needed / 1e9, capacity.on_gpu ? "the host's " : "", for_members(members),
                     capacity.host_bytes / 1e9);
}

}  // namespace slackwater
