// What a gauge reads, from the four cells whose centres lie around it.
#pragma once

#include "core/plane/problem.hpp"

namespace slackwater::plane {

class Gauges {
 public:
  // Level, depth, velocity along x and y, and discharge along x and y.
  static constexpr std::size_t variables = 6;

  // Those around each gauge that are inside the domain. All ranks call this together, while they read.
  static std::vector<std::int64_t> cells_to_probe(const PlaneProblem& problem);

  explicit Gauges(const PlaneProblem& problem);

  // At a share of a probed step: the first variable at each gauge, then the second. Returns the end of that.
  // `beds` are the member's `probed_beds`.
  double* sample(const Array& beds, const StepOutput& output, double share, double* row) const;

 private:
  using Reading = std::array<double, variables>;

  // A gauge's own cell, the ones beside it along x and along y, and the one across the corner.
  struct Stencil {
    std::array<int, 4> probes;  // -1 outside the domain
    std::array<double, 4> weights;
  };

  Reading read(const Stencil& stencil, const Array& beds, const std::vector<ProbedWater>& water) const;

  std::vector<Stencil> stencils_;
};

}  // namespace slackwater::plane
