// Fills the cells beyond a periodic side from those at the other one. Stencils are crosses, so corners stay.
#pragma once

#include "kernels/base/launch.hpp"
#include "kernels/plane/layout.hpp"

namespace slackwater::plane {

struct WrapHalo {
  static constexpr const char* name = "plane_halo";
  Layout layout;
  double* first;
  int axis;

  SLACKWATER_INLINE void run(int array, int line) const {
    const int extent = layout.extent(axis);
    const std::int64_t step = layout.step(axis);
    double* values = first + array * layout.size + (axis == 0 ? layout.at(0, line) : layout.at(line, 0));
    for (int i = 0; i < halo; ++i) {
      values[(extent + i) * step] = values[i % extent * step];
      values[(-1 - i) * step] = values[(extent - 1 - i % extent) * step];
    }
  }
};

// Of `arrays` that follow each other in memory.
inline void refresh_halo(const Layout& layout, Field first, int arrays = 1) {
  for (int axis = 0; axis < 2; ++axis) {
    if (layout.wraps(axis))
      launch_slots(arrays, layout.extent(1 - axis), false, WrapHalo{layout, first.values, axis});
  }
}

}  // namespace slackwater::plane
