// Whether a case fits in the memory of the host, and of a GPU.
#pragma once

#include <optional>
#include <string>

#include "core/run/problem.hpp"

namespace slackwater {

// The bytes that this process may use: its share of the machine's or container's, within its own limit.
double memory_limit(int ranks_on_node = 1);

struct Capacity {
  double host_bytes = 0;              // for one rank
  bool on_gpu = false;                // the engine's arrays are then no burden on the host
  std::optional<double> gpu_bytes{};  // of one GPU, if it has been asked
  int ranks = 1;                      // that share the members or the grid, with a GPU each
  int ranks_on_node = 1;
  bool runs_once = false;  // as in `Problem`

  // Leaves the GPU alone: a case may be read where there is none, or before a fork.
  static Capacity of_host();
  // Starts Kokkos, and counts the memory that is free on its GPU.
  static Capacity for_run(int ranks, int ranks_on_node);
};

// What is short, and what to do about it; empty if the case fits. Series count once a member is read.
std::string memory_shortage(const Problem& problem, std::size_t members, const Capacity& capacity);
// Throws that as an InputError.
void require_memory(const Problem& problem, const Capacity& capacity);

}  // namespace slackwater
