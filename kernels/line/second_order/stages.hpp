// exex2 and imex2: the launches of the two stages of physics/stages.hpp.
//
// They serve any Section, which is a unit width or a reach. It gives
//   evaluate_faces(batch, stage)   a launch for the faces that have a law of their own, such as the ends
//   rates<stage, implicit>()       the kernel of the explicit part, which also reduces an implicit segment
//   sweep<stage>()                 the kernel that solves within a segment, after the scan
//   Cells<stage, implicit, Real>   what an Updater does to a cell
#pragma once

#include "kernels/base/profiling.hpp"
#include "kernels/line/launch.hpp"
#include "kernels/line/scan/tree.hpp"
#include "kernels/line/second_order/update.hpp"

namespace slackwater::second_order {

template <class Section, Stage stage, bool implicit>
struct Update {
  static constexpr const char* name = implicit ? "imex2_update" : "exex2_update";

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    using Cells = typename Section::template Cells<stage, implicit, Real>;
    if (strip.input.implicit == implicit) Updater<Cells, stage, implicit, Real>(strip).run();
  }
};

template <class Section, Stage stage>
void run_stage(const Batch& batch) {
  const Region region(stage == Stage::predictor ? "slackwater::predictor" : "slackwater::corrector");
  Section::evaluate_faces(batch, stage);
  if (batch.implicit_slots < batch.active) {
    for_each_strip(batch, Section::template rates<stage, false>());
    for_each_strip(batch, Update<Section, stage, false>{});
  }
  if (batch.implicit_slots > 0) {
    for_each_strip(batch, Section::template rates<stage, true>());
    solve_tree(batch);
    for_each_strip(batch, Section::template sweep<stage>());
    for_each_strip(batch, Update<Section, stage, true>{});
  }
}

template <class Section>
void run_stages(const Batch& batch) {
  run_stage<Section, Stage::predictor>(batch);
  run_stage<Section, Stage::corrector>(batch);
}

}  // namespace slackwater::second_order
