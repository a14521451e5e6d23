// Reads the cells under gauges, and sums the discharge of sections.
#pragma once

#include "kernels/base/mirrored.hpp"
#include "kernels/plane/basin.hpp"

namespace slackwater::plane {

struct SectionFace {
  std::int64_t face;
  int axis;
  int sign;  // of a flux along the axis
};

class Probes {
 public:
  Probes(const Setup& setup, const Layout& layout);

  // Of the step just attempted. It only queues the work.
  void read(const Basin& basin) const;
  // Once the device has been waited for.
  void deliver(StepOutput& output) const;

 private:
  int cell_count_, section_count_;
  Mirrored<std::int64_t> cells_;
  Mirrored<ProbedWater> water_;  // before the step at every cell, and then after
  Mirrored<SectionFace> faces_;
  Mirrored<std::int64_t> first_faces_;  // of each section, and past the last
  Mirrored<SectionFlow> flows_;
};

}  // namespace slackwater::plane
