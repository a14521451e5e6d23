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

double memory_limit(int ranks_on_node) {
  double least = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const char* file : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    double bytes = 0;
    if (std::ifstream(file) >> bytes) least = std::min(least, bytes);
  }
  least /= ranks_on_node;
  rlimit own{};
  if (getrlimit(RLIMIT_AS, &own) == 0) least = std::min(least, static_cast<double>(own.rlim_cur));
  return least;
}

Capacity Capacity::of_host() {
  require_vector_instructions();  // the engine's own code counts its bytes
  return {memory_limit(), built_for_gpu()};
}

Capacity Capacity::for_run(int ranks, int ranks_on_node) {
  start_runtime();
  Capacity capacity{memory_limit(ranks_on_node), built_for_gpu()};
  if (const auto gpu = gpu_in_use()) capacity.gpu_bytes = gpu->free_bytes;
  capacity.ranks = ranks;
  capacity.ranks_on_node = ranks_on_node;
  return capacity;
}

std::string memory_shortage(const Problem& problem, std::size_t members, const Capacity& capacity) {
  const std::size_t share = (members + capacity.ranks - 1) / capacity.ranks;
  // Every rank holds each member's four initial fields, and one holds three more while it writes a frame.
  const double field_bytes = sizeof(double) * static_cast<double>(problem.domain.cells);
  const std::size_t on_node = std::min(members, share * capacity.ranks_on_node);
  const double node_bytes = 3 * field_bytes + (capacity.on_gpu ? 0 : engine_bytes(problem, on_node));
  const double needed = 4 * static_cast<double>(members) * field_bytes + node_bytes / capacity.ranks_on_node;
  const bool fits_host = needed <= capacity.host_bytes;
  if (capacity.gpu_bytes && engine_bytes(problem, share) > *capacity.gpu_bytes) {
    const bool sharing_helps = fits_host && engine_bytes(problem, 1) <= *capacity.gpu_bytes;
    return fmt::format(
        "this needs {:.3g} GB on a GPU{}, and the GPU has {:.3g} GB available. Use fewer cells{}.",
        engine_bytes(problem, share) / 1e9, for_members(share), *capacity.gpu_bytes / 1e9,
        sharing_helps ? ", or share the members among more GPUs with mpirun" : "");
  }
  if (fits_host) return "";
  return fmt::format("this needs {:.3g} GB of {}memory{}, and there are {:.3g} GB{}. Use fewer cells.",
                     needed / 1e9, capacity.on_gpu ? "the host's " : "", for_members(members),
                     capacity.host_bytes / 1e9, capacity.ranks > 1 ? " for each rank" : "");
}

}  // namespace slackwater
