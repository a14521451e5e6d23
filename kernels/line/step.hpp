// The plain values that pass between step control on the host and the kernels.
#pragma once

#include <cstdint>

#include "kernels/base/extreme.hpp"
#include "kernels/physics/conditions.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater {

enum class Method { lagrange_projection, hllacu, hrhll, second_order };

struct Numerics {
  Method method = Method::second_order;
  bool implicit = false;
  bool global_impedance = false;
};

// What the engine holds of each cell. The last three are a reach's.
enum class Quantity { depth, discharge, max_depth, max_speed, area, velocity, top_width };

// In cell widths from the left end.
struct SourceSpan {
  double from, to;
  bool is_rain = false;  // in a reach, it falls on the top width
};

// One attempt at a step of one member.
struct StepInput {
  int member = 0;
  int buffer = 0;  // holds the state that the step starts from; the other one receives the result
  bool implicit = false;
  bool probed = false;  // a gauge sample falls in this step
  double step = 0;
  double impedance = 1;  // of the "glob" schemes
  double deepest = 0;
  EndForcing ends[2];
};

// What a step found. Speeds, the impedance and `deepest` describe the new state.
struct StepOutput {
  Extreme wave;      // the speed that bounds an explicit step, or `max_courant`
  Extreme flow;      // the speed of the water
  Extreme slope;     // the speed that bounds the paper's IMEX over a sloping bed
  Extreme overdraw;  // 1 or more where positivity is lost; infinite where the state is not finite
  Extreme error;     // metres of level
  double impedance = 0;
  double deepest = 0;
  double gained[3] = {0, 0, 0};  // volume through the left end, the right end, and from sources
};

// What a gauge reads before and after a step.
struct Probe {
  double level[2];
  double discharge[2];
};

}  // namespace slackwater
