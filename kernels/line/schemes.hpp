// What the engine needs to know of a scheme.
#pragma once

#include "kernels/line/batch.hpp"

namespace slackwater {

// What a reach does outside a step. Each works on one member's state in a buffer.
struct ReachKernels {
  // Gives each cell the area of its depth.
  void (*fill)(const Batch& batch, int member, int buffer);
  // Notes the water beyond each end, for one that absorbs.
  void (*look_out)(const Batch& batch, int member);
  // Leaves a quantity that follows from the state in the array `reach::derived`.
  void (*derive)(const Batch& batch, int member, int buffer, Quantity quantity);
  // For gauges: solves the ends of all slots for the state after the step.
  void (*revisit_ends)(const Batch& batch);
};

struct Stepper {
  // The launches of one step. They leave their findings in `partial_outputs`.
  void (*step)(const Batch& batch);
  int arrays;  // of each member
  const ReachKernels* reach = nullptr;
};

Stepper stepper_of(const Numerics& numerics, SectionShape shape);

// One for each Method, beside its kernels.
Stepper lagrange_projection_stepper(const Numerics& numerics);
Stepper hllacu_stepper(const Numerics& numerics);
Stepper hrhll_stepper(const Numerics& numerics);
Stepper second_order_stepper(const Numerics& numerics);
// The second-order method, for each other SectionShape.
Stepper trapezoid_stepper();
Stepper tabulated_stepper();

}  // namespace slackwater
