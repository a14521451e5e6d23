#include "kernels/base/hardware.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <fstream>
#include <memory>
#include <stdexcept>

#include "kernels/base/scalar.hpp"

// Kokkos has no public way to ask for a GPU's memory or driver. CUDA and HIP differ only in their prefix.
#if defined(KOKKOS_ENABLE_CUDA)
#include <cuda_runtime_api.h>
#define SLACKWATER_VENDOR(name) cuda##name
#elif defined(KOKKOS_ENABLE_HIP)
#include <hip/hip_runtime_api.h>
#define SLACKWATER_VENDOR(name) hip##name
#endif

namespace slackwater {

bool built_for_gpu() { return SLACKWATER_GPU != 0; }

#ifdef SLACKWATER_VENDOR
namespace {

#ifdef KOKKOS_ENABLE_CUDA
using Properties = cudaDeviceProp;
std::string architecture_of(const Properties& gpu) {
  return "sm_" + std::to_string(10 * gpu.major + gpu.minor);
}
std::string version_text(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}
#else
using Properties = hipDeviceProp_t;
std::string architecture_of(const Properties& gpu) { return gpu.gcnArchName; }
std::string version_text(int version) { return std::to_string(version); }
#endif

constexpr auto success = SLACKWATER_VENDOR(Success);

template <class Query>
std::string version_from(const Query& query) {
  int version = 0;
  return query(&version) == success && version > 0 ? version_text(version) : "none";
}

}  // namespace

GpuSurvey survey_gpus() {
  GpuSurvey survey;
  int count = 0;
  auto status = SLACKWATER_VENDOR(GetDeviceCount)(&count);
  for (int i = 0; status == success && i < count; ++i) {
    Properties gpu{};
    status = SLACKWATER_VENDOR(GetDeviceProperties)(&gpu, i);
    if (status == success)
      survey.gpus.push_back({gpu.name, architecture_of(gpu), static_cast<double>(gpu.totalGlobalMem)});
  }
  if (survey.gpus.empty())
    survey.fault = status == success ? "none is visible" : SLACKWATER_VENDOR(GetErrorString)(status);
  survey.driver_version = version_from(SLACKWATER_VENDOR(DriverGetVersion));
  survey.runtime_version = version_from(SLACKWATER_VENDOR(RuntimeGetVersion));
  return survey;
}

std::optional<GpuInUse> gpu_in_use() {
  int index = 0;
  std::size_t free = 0;
  std::size_t total = 0;
  if (SLACKWATER_VENDOR(GetDevice)(&index) != success ||
      SLACKWATER_VENDOR(MemGetInfo)(&free, &total) != success)
    return std::nullopt;
  return GpuInUse{index, static_cast<double>(free)};
}
#else
GpuSurvey survey_gpus() { return {}; }
std::optional<GpuInUse> gpu_in_use() { return std::nullopt; }
#endif

void prefer_large_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t large_page = 2 << 20;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (std::align(page, large_page, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % page, MADV_HUGEPAGE);
#endif
}

std::string processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    const std::size_t colon = line.find(": ");
    if (line.rfind("model name", 0) == 0 && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "CPU";
}

const char* vector_instructions() {
  constexpr const char* names[] = {"baseline", "AVX", "AVX2", "AVX-512"};
  return names[static_cast<int>(kernel_instructions)];
}

static Instructions processor_instructions() {
#if defined(__x86_64__) && !SLACKWATER_GPU
  if (__builtin_cpu_supports("avx512f")) return Instructions::avx512;
  if (__builtin_cpu_supports("avx2")) return Instructions::avx2;
  return __builtin_cpu_supports("avx") ? Instructions::avx : Instructions::baseline;
#else
  return kernel_instructions;
#endif
}

void require_vector_instructions() {
  if (processor_instructions() >= kernel_instructions) return;
  throw std::runtime_error(
      std::string("this build uses ") + vector_instructions() +
      ", which this processor lacks. Build it on this machine, or with -DSLACKWATER_NATIVE=OFF.");
}

}  // namespace slackwater
