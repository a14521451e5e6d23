// Reads the cells under gauges, and sums the discharge of sections. Every rank gets all of them.
#pragma once

#include "kernels/base/mirrored.hpp"
#include "kernels/base/orderless_sum.hpp"
#include "kernels/plane/basin.hpp"
#include "kernels/plane/subgrid.hpp"

namespace slackwater::plane {

struct SectionFace {
  std::int64_t face;
  int axis;
  int sign;  // of a flux along the axis
};

class Probes {
 public:
  Probes(const Setup& setup, const Subgrid& grid);

  // Of the step just attempted. It only queues the work.
  void read(const Basin& basin) const;
  // Once the device has been waited for.
  void deliver(StepOutput& output);

 private:
  const Peers& peers_;
  // For each of this rank's cells its place among the setup's, and for each of its faces the section.
  std::vector<std::size_t> probe_of_, section_of_;
  Kokkos::View<std::int64_t*> cells_;
  Kokkos::View<SectionFace*> faces_;
  Mirrored<ProbedWater> water_;  // before the step at every cell, and then after
  Mirrored<SectionFlow> flows_;  // by face
  // Of all ranks: the values of both moments at each cell, and then the two of each section.
  std::vector<OrderlessSum> sums_;
  std::size_t cell_count_, section_count_;
};

}  // namespace slackwater::plane
