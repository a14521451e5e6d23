// `slackwater info`: what a report of a fault needs to say about the build and the machine.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hdf5.h>
#include <sched.h>
#include <sys/utsname.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>
#include <thread>
#include <utility>

#include "core/cli/commands.hpp"
#include "core/input/document.hpp"
#include "core/input/formula.hpp"
#include "core/raster/gdal.hpp"
#include "core/run/memory.hpp"
#include "core/version.hpp"
#include "kernels/base/hardware.hpp"
#include "kernels/base/runtime.hpp"

extern "C" char** environ;  // NOLINT(readability-redundant-declaration): only glibc declares it

namespace slackwater {
namespace {

double gigabytes(double bytes) { return std::round(bytes / 1e7) / 100; }

Json build_facts() {
  unsigned hdf5[3] = {};
  H5get_libversion(&hdf5[0], &hdf5[1], &hdf5[2]);
  return {{"slackwater", program_version},
          {"commit", built_commit()},
          {"compiler", built_compiler},
          {"build_type", built_type},
          {"compiler_flags", built_flags},
          {"instructions", vector_instructions()},
          {"kokkos", kokkos_version()},
          {"kokkos_devices", built_kokkos_devices},
          {"kokkos_arch", built_kokkos_architecture},
          {"hdf5", fmt::format("{}", fmt::join(hdf5, "."))},
          {"fmt", fmt::format("{}.{}.{}", FMT_VERSION / 10000, FMT_VERSION / 100 % 100, FMT_VERSION % 100)},
          {"muparser", Formula::library_version()},
          {"mpi", Ranks::built_with_mpi()},
          {"mpi_library", Ranks::library_version()}};
}

std::string distribution() {
  std::ifstream file("/etc/os-release");
  const std::string key = "PRETTY_NAME=\"";
  for (std::string line; std::getline(file, line);) {
    if (line.rfind(key, 0) == 0) return line.substr(key.size(), line.rfind('"') - key.size()) + ", ";
  }
  return "";
}

// A scheduler or mpirun may have bound this process to fewer than the machine has.
int allowed_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

// Only what steers threads and devices: a report may be posted in public.
Json settings() {
  std::vector<std::string> found;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view setting = *entry;
    for (const std::string_view start :
         {"OMP_", "GOMP_", "KMP_", "KOKKOS_",
          "CUDA_VISIBLE_DEVICES=", "CUDA_LAUNCH_BLOCKING=", "HIP_VISIBLE_DEVICES=", "ROCR_VISIBLE_DEVICES=",
          "SLURM_JOB_ID=", "SLURM_LOCALID=", "SLURM_CPUS_PER_TASK="}) {
      if (setting.substr(0, start.size()) == start) found.emplace_back(setting);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

Json machine_facts() {
  utsname system{};
  uname(&system);
  Json facts{
      {"host", system.nodename},
      {"system", fmt::format("{}{} {} {}", distribution(), system.sysname, system.release, system.machine)},
      {"gdal", gdal_version().value_or("not found, so no raster can be read")},
      {"processor", processor_name()},
      {"cores", allowed_cores()},
      {"memory_gb", gigabytes(memory_limit())},
      {"environment", settings()}};
  if (!built_for_gpu()) return facts;
  const GpuSurvey survey = survey_gpus();
  facts.update({{"gpu_driver", survey.driver_version},
                {"gpu_runtime", survey.runtime_version},
                {"gpus", Json::array()}});
  for (const Gpu& gpu : survey.gpus)
    facts["gpus"].push_back(
        fmt::format("{}, {}, {:g} GB", gpu.name, gpu.architecture, gigabytes(gpu.memory_bytes)));
  return facts;
}

Json runtime_facts(int threads) {
  try {
    start_runtime(threads);
  } catch (const std::exception& error) {
    return {{"fault", error.what()}};
  }
  const RuntimeInfo runtime = runtime_info();
  Json facts{{"backend", runtime.backend},
             {"threads", runtime.threads},
             {"host_threads", runtime.host_threads},
             {"device", device_name()},
             {"vector_width", runtime.vector_width}};
  if (const auto gpu = gpu_in_use())
    facts.update({{"gpu_index", gpu->index}, {"gpu_free_gb", gigabytes(gpu->free_bytes)}});
  return facts;
}

// The environment need not be UTF-8.
std::string dumped(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

// An item of a list takes a line.
void print_facts(const Json& facts) {
  for (const auto& fact : facts.items()) {
    std::string label = fact.key();
    for (const Json& item : fact.value().is_array() ? fact.value() : Json::array({fact.value()})) {
      const std::string text = item.is_string() ? item.get<std::string>() : dumped(item);
      if (!text.empty()) std::cout << fmt::format("{:<16}{}\n", std::exchange(label, ""), text);
    }
  }
  std::cout.flush();
}

// The root gets each rank's facts.
std::vector<Json> gathered(const Ranks& ranks, const Json& own) {
  std::vector<Json> all;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const std::string text = ranks.collect(rank, [&](int /*index*/) { return dumped(own); });
    if (ranks.is_root()) all.push_back(Json::parse(text));
  }
  return all;
}

void print_other_ranks(const std::vector<Json>& all) {
  for (std::size_t rank = 1; rank < all.size(); ++rank) {
    Json differences{{"host", all[rank]["host"]}};
    for (const auto& fact : all[rank].items()) {
      if (all[0].value(fact.key(), Json()) != fact.value()) differences[fact.key()] = fact.value();
    }
    std::cout << fmt::format("\nrank {}, where it differs:\n", rank);
    print_facts(differences);
  }
}

}  // namespace

int info_command(const Arguments& arguments, const Ranks& ranks) {
  const bool prints_text = ranks.is_root() && !arguments.json;
  Json info = build_facts();
  info.update(machine_facts());
  // This much is out before Kokkos starts, which aborts on a GPU that it was not built for.
  if (prints_text) print_facts(info);
  const Json runtime = runtime_facts(arguments.threads);
  if (prints_text) print_facts(runtime);
  info.update(runtime);
  const std::vector<Json> all = gathered(ranks, info);
  if (all.size() > 1) info["ranks"] = all;
  if (prints_text) print_other_ranks(all);
  if (ranks.is_root() && arguments.json) std::cout << dumped(info) << '\n';
  // Last, since the facts are what a report of this fault needs.
  ranks.require_joined();
  return runtime.contains("fault") ? 1 : 0;
}

}  // namespace slackwater
