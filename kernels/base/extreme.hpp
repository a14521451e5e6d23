// The greatest of some values, and where it is. No Kokkos type shows here.
#pragma once

#include <cstdint>

namespace slackwater {

struct Extreme {
  double value = 0;
  std::int64_t cell = 0;
};

}  // namespace slackwater
