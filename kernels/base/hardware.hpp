// What this process can see of its machine. Nothing here needs Kokkos to be running.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace slackwater {

struct Gpu {
  std::string name;
  std::string architecture;  // such as sm_80 or gfx908
  double memory_bytes = 0;
};

struct GpuSurvey {
  std::vector<Gpu> gpus;
  std::string driver_version, runtime_version;
  std::string fault;  // why a build for a GPU has none to use
};

// Whether the kernels run on a GPU.
bool built_for_gpu();
// Empty in a build for a CPU.
GpuSurvey survey_gpus();

// The GPU of the calling thread, which must have started Kokkos.
struct GpuInUse {
  int index;  // in the survey
  double free_bytes;
};
std::optional<GpuInUse> gpu_in_use();

std::string processor_name();
// Asks the system for large pages under host memory that is not yet written. It may decline.
void prefer_large_pages(void* memory, std::size_t bytes);

// The widest vector instructions in the kernels, and the doubles in a vector.
enum class Instructions { baseline, avx, avx2, avx512 };
extern const Instructions kernel_instructions;
extern const int kernel_lanes;
// Their name, such as "AVX2".
const char* vector_instructions();
// Throws if this processor lacks them, as a cluster's compute node may.
void require_vector_instructions();

}  // namespace slackwater
