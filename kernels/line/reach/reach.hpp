// A reach, as a Section of second_order/stages.hpp.
#pragma once

#include "kernels/line/reach/between_steps.hpp"
#include "kernels/line/reach/cells.hpp"
#include "kernels/line/reach/rates.hpp"
#include "kernels/line/reach/wave_system.hpp"
#include "kernels/line/schemes.hpp"
#include "kernels/line/second_order/stages.hpp"

namespace slackwater {

template <SectionShape shape>
struct RatesInReach {
  static constexpr const char* name = "reach_rates";
  Stage stage;
  bool implicit;

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    if (strip.input.implicit != implicit) return;
    ReachRates<shape, Real>(strip, stage).run();
    if (implicit) reduce_segment(strip, ReachWaveSystem<Real>(strip, stage));
  }
};

struct SweepInReach {
  static constexpr const char* name = "imex2_sweep";
  Stage stage;

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    if (strip.input.implicit) sweep_segment(strip, ReachWaveSystem<Real>(strip, stage));
  }
};

template <SectionShape shape>
struct Reach {
  template <Stage stage, bool implicit, class Real>
  using Cells = ReachCells<shape, stage, implicit, Real>;

  static void evaluate_faces(const Batch& batch, Stage stage) {
    if (!batch.periodic() || batch.weir_count > 0)
      for_each_slot(batch, 2 + batch.weir_count, EvaluateFaces<shape>{stage});
  }
  template <Stage stage, bool implicit>
  static RatesInReach<shape> rates() {
    return {stage, implicit};
  }
  template <Stage stage>
  static SweepInReach sweep() {
    return {stage};
  }

  static void revisit_ends(const Batch& batch) {
    for_each_slot(batch, 2, EvaluateFaces<shape>{Stage::corrector});
  }
  static Stepper stepper() {
    static const ReachKernels kernels{fill<shape>, look_out<shape>, derive<shape>, revisit_ends};
    return {second_order::run_stages<Reach>, reach::arrays, &kernels};
  }
};

}  // namespace slackwater
