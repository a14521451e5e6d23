// The plain values that pass between step control on the host and the plane's kernels.
#pragma once

#include "kernels/base/extreme.hpp"
#include "kernels/plane/setup.hpp"

namespace slackwater::plane {

// In m/s, as means over a step. Either may be negative.
struct SourceRates {
  double rain = 0, inflow = 0;
};

struct StepInput {
  bool implicit = false;
  bool probed = false;  // a sample falls in this step
  double time = 0;      // at its start
  double step = 0;      // 0 reports on the present state
  double deepest = 0;
  double tolerance = 0;                  // in m of level
  double coriolis = 0;                   // f, in 1/s
  double wind[2][2] = {{0, 0}, {0, 0}};  // stress over density: before and after, each along x and y
  std::vector<EndForcing> openings;
  std::vector<SourceRates> patches;
};

// What a step found. Speeds and `deepest` describe the new state.
struct Findings {
  Extreme wave;      // |u| + |v| + 2c, which bounds an explicit step
  Extreme flow;      // the speed that bounds an implicit one
  Extreme overdraw;  // 1 or more where a cell lacks much water; infinite where the state is not finite
  Extreme error;     // in m of level
  double deepest = 0;
  double strongest = 0;             // the greatest discharge along either axis
  double gained[gain::count] = {};  // in m3
};

struct ProbedWater {
  double depth, discharge_x, discharge_y;
};

// At a share s of the step, the discharge is mean + (s - 1/2) change. In m3/s.
struct SectionFlow {
  double mean, change;
};

struct StepOutput : Findings {
  int solves = 0, iterations = 0;
  bool converged = true;  // otherwise nothing else here holds
  // Only if the step is probed.
  std::vector<ProbedWater> before, after;
  std::vector<SectionFlow> sections;
};

}  // namespace slackwater::plane
