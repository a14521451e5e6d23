// An inline weir, as a case gives it. No Kokkos type shows here.
#pragma once

namespace slackwater {

struct Weir {
  double crest, width;
  double coefficient;  // in m^(1/2)/s
};

}  // namespace slackwater
