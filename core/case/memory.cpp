#include "core/case/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace slackwater {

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

}  // namespace slackwater
