// Everything a kernel may touch, as one value to capture.
#pragma once

#include "kernels/base/span.hpp"
#include "kernels/line/arrays.hpp"
#include "kernels/line/layout.hpp"
#include "kernels/line/reach/sections.hpp"
#include "kernels/line/scan/two_port.hpp"
#include "kernels/line/step.hpp"
#include "kernels/physics/end_face.hpp"

namespace slackwater {

struct ReachEnd;
struct PlacedWeir;

// Constants of one member.
struct Channel {
  // Levels are kept relative to the initial surface, so altitude costs no digits.
  double datum = 0;
  // The state beyond an absorbing end. Velocity points into the channel.
  double outer_level[2] = {0, 0};
  double outer_velocity[2] = {0, 0};
};

struct Batch {
  Layout layout;
  Numerics numerics;
  Drag drag = Drag::none;
  EndKind ends[2] = {EndKind::wall, EndKind::wall};
  double cell_width = 1;
  double gravity = 1;
  std::int64_t field_stride = 0;
  int active = 0;  // slots: one for each member in this attempt
  int implicit_slots = 0;
  int items = 0;  // work items a slot
  bool threaded = true;

  Span<double> fields;
  Span<Channel> channels;
  Span<RatingPoint> rating[2];
  Span<SourceSpan> source_spans;
  // The rest is indexed by slot.
  Span<StepInput> inputs;
  Span<double> source_rates;
  Span<EndFace> end_faces;
  Span<StepOutput> partial_outputs;
  Span<TwoPort<double>> ports;
  Span<Waves<double>> arrivals;
  int tree_size = 0;  // ports a slot

  // A reach alone has these. They are bare, since a kernel's argument must stay small.
  SectionShape shape = SectionShape::unit_width;
  TableShape table_shape;
  const double* tables = nullptr;
  ReachEnd* reach_ends = nullptr;  // by slot, then by stage, then by side
  PlacedWeir* weirs = nullptr;     // by member
  int weir_count = 0;              // of each

  SLACKWATER_INLINE bool periodic() const { return ends[west] == EndKind::periodic; }
  SLACKWATER_INLINE std::int64_t origin(ArrayId array, int member) const {
    return index_of(array) * field_stride + member * layout.size();
  }
  SLACKWATER_INLINE double& at(ArrayId array, int member, std::int64_t cell) const {
    return fields(origin(array, member) + layout.index_of_cell(cell));
  }
};

}  // namespace slackwater
