// What a reach holds beside the arrays of imex2.
#pragma once

#include "kernels/line/batch.hpp"
#include "kernels/line/second_order/arrays.hpp"
#include "kernels/physics/reach/end_face.hpp"
#include "kernels/physics/reach/weir.hpp"

namespace slackwater {
namespace reach {

// The stored area is what a step conserves. The depth is kept too, which saves finding it twice.
SLACKWATER_INLINE constexpr ArrayId area(int buffer) {
  return static_cast<ArrayId>(index_of(work::solved_flux) + 1 + buffer);
}
constexpr int shape_arrays = 3;  // of CellSections
SLACKWATER_INLINE constexpr ArrayId shape(int i) { return static_cast<ArrayId>(index_of(area(1)) + 1 + i); }
constexpr ArrayId weir = shape(shape_arrays);  // the number from 1 of the weir at the west face, or 0
constexpr ArrayId source = after(weir);        // the area that sources add in this stage
constexpr ArrayId braking = after(source);     // friction takes this times |Q| Q in the step
constexpr ArrayId face_wave = after(braking);
constexpr ArrayId widest = after(face_wave);  // top width, in this step
// The areas and the width in J.
constexpr ArrayId left_pipe = after(widest);
constexpr ArrayId right_pipe = after(left_pipe);
constexpr ArrayId storage_width = after(right_pipe);
constexpr ArrayId inertia = after(storage_width);
constexpr int arrays = index_of(inertia) + 1;
// Between steps, a quantity on its way to the host.
constexpr ArrayId derived = inertia;

}  // namespace reach

struct PlacedWeir {
  std::int64_t face;
  Weir shape;  // with its crest above the member's datum
  WeirFace solved;
};

SLACKWATER_INLINE ReachEnd& reach_end(const Batch& batch, int slot, Stage stage, int side) {
  return batch.reach_ends[4 * std::int64_t{slot} + (stage == Stage::predictor ? 0 : 2) + side];
}

SLACKWATER_INLINE PlacedWeir& weir_of(const Batch& batch, int member, int index) {
  return batch.weirs[std::int64_t{member} * batch.weir_count + index];
}

}  // namespace slackwater
