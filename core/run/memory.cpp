#include "core/run/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "kernels/base/hardware.hpp"
#include "kernels/base/runtime.hpp"

namespace slackwater {
namespace {

double device_bytes(const Problem& problem, std::size_t members) { return problem.footprint(members).device; }

// Beside its arrays, a member has its place in the case, the time loop, the checkpoint and the result.
// This is measured, so it includes the heap's own overhead.
constexpr double record_bytes = 2000;

// The program and its libraries, which count towards a limit on the address space.
double bytes_mapped_at_first() {
  static const double bytes = [] {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
  }();
  return bytes;
}

// For each rank. Those of one machine share its memory, so the mean block counts.
double host_bytes_needed(const Problem& problem, std::size_t members, const Capacity& capacity) {
  const Footprint one = problem.footprint(1);
  const int parts = problem.peers->size();
  const auto count = static_cast<double>(members);
  // Every rank holds every member's case.
  const double fields = count * one.member_cells;
  const double records = count * (record_bytes + one.member_series);
  const std::size_t share = (members + capacity.ranks - 1) / capacity.ranks;
  const std::size_t on_node = parts > 1 ? members : std::min(members, share * capacity.ranks_on_node);
  const int holders = parts > 1 ? 1 : capacity.ranks_on_node;
  const double model =
      capacity.on_gpu ? 0 : device_bytes(problem, on_node) - std::min(fields, one.after_fields);
  return records + (fields + std::max(one.reading, (one.frame + model) / holders)) / parts;
}

// Of the grid's cells, on one rank. Until the blocks are cut, they count as equal.
double largest_share(const Problem& problem, int ranks) {
  const std::vector<Block> blocks = problem.blocks();
  if (blocks.size() < 2) return 1.0 / ranks;
  std::int64_t cells = 0;
  for (const Block& block : blocks) cells = std::max(cells, block.cells());
  return static_cast<double>(cells) / static_cast<double>(problem.cells());
}

std::string remedy(const Problem& problem, std::size_t members) {
  constexpr std::size_t few = 100;
  const Footprint all = problem.footprint(members);
  const double of_cells = all.device / static_cast<double>(members) + all.member_cells;
  const double of_series = all.member_series;
  if (members <= few && of_cells > of_series)
    return problem.can_split() ? "Use fewer cells, or split the grid over more ranks on more machines."
                               : "Use fewer cells.";
  return fmt::format(
      "Each member takes {:.0f} kB for its cells, and {:.0f} kB for its series and records. "
      "Use fewer members or {}.",
      of_cells / 1e3, (of_series + record_bytes) / 1e3, of_cells > of_series ? "cells" : "sources");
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
  if (getrlimit(RLIMIT_AS, &own) == 0)
    least = std::min(least, std::max(0.0, static_cast<double>(own.rlim_cur) - bytes_mapped_at_first()));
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
  const double needed = host_bytes_needed(problem, members, capacity);
  const bool fits_host = needed <= capacity.host_bytes;
  const bool splits =
      problem.can_split() && problem.member_count() < static_cast<std::size_t>(capacity.ranks);
  const std::size_t share = splits ? members : (members + capacity.ranks - 1) / capacity.ranks;
  const double on_gpu = device_bytes(problem, share) * (splits ? largest_share(problem, capacity.ranks) : 1);
  if (capacity.gpu_bytes && on_gpu > *capacity.gpu_bytes) {
    const char* sharing = "";
    if (fits_host && !splits && device_bytes(problem, 1) <= *capacity.gpu_bytes) {
      sharing = ", or share the members among more GPUs with mpirun";
    } else if (problem.can_split()) {
      sharing = ", or split the grid over more GPUs with mpirun";
    }
    return fmt::format(
        "this needs {:.3g} GB on a GPU{}, and the GPU has {:.3g} GB available. Use fewer cells{}.",
        on_gpu / 1e9, for_members(share), *capacity.gpu_bytes / 1e9, sharing);
  }
  if (fits_host) return "";
  return fmt::format("this needs {:.3g} GB of {}memory{}, and there are {:.3g} GB{}. {}", needed / 1e9,
                     capacity.on_gpu ? "the host's " : "", for_members(members), capacity.host_bytes / 1e9,
                     capacity.ranks > 1 ? " for each rank" : "", remedy(problem, members));
}

void require_memory(const Problem& problem, const Capacity& capacity) {
  const std::string shortage = memory_shortage(problem, problem.member_count(), capacity);
  if (shortage.empty()) return;
  if (memory_shortage(problem, 1, capacity).empty()) throw InputError("ensemble: " + shortage);
  throw InputError(fmt::format("{} = {}: {}", problem.size_key(), problem.cells(), shortage));
}

}  // namespace slackwater
