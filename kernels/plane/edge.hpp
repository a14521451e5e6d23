// Edges: the faces of the open rim. Each is the end of a line, and is solved as one, by itself.
// Walls are not edges. The tiles' own kernels mirror them.
#pragma once

#include "kernels/physics/end_face.hpp"
#include "kernels/physics/level_equation.hpp"

namespace slackwater::plane {

struct Edge {
  std::int64_t at, face;  // its cell, and itself
  std::int32_t opening;
  std::int16_t side;
  std::int16_t cells;  // of the domain in a row behind it, up to 3

  SLACKWATER_INLINE int axis() const { return side / 2; }
  SLACKWATER_INLINE int inward() const { return side % 2 == 0 ? 1 : -1; }
};

// A cell's edges follow each other by side. It keeps the number of the first, above a bit for each side.
constexpr int side_bits = 4;

SLACKWATER_INLINE int edge_on(std::int32_t edges_of_cell, int side) {
  if ((edges_of_cell >> side & 1) == 0) return -1;
  int edge = edges_of_cell >> side_bits;
  for (int earlier = 0; earlier < side; ++earlier) edge += edges_of_cell >> earlier & 1;
  return edge;
}

// An edge during a stage. Fluxes are along its axis.
struct EdgeFlux {
  EndFace end;
  CentralFlux<double> central;
  double sideways;                 // the flux of the other component of momentum
  double rated;                    // the mass flux that the boundary condition gives
  double first_rated, first_free;  // of the predictor
  RimResponse response;
  double pinned;  // the share by which an open edge holds its entering wave
};

// Beyond an absorbing edge.
struct OuterWater {
  double level, velocity;
};

// An opening during a step.
struct OpeningState {
  EndKind kind;
  int gain;
  int first, count;  // its edges, in the list by opening
  EndForcing forcing;
};

// What an opening's edges must know of each other, from the water before the step.
struct OpeningMean {
  double level, conveyance;  // of all edges together
  double inflow, depths;     // sums over the edges of a held level
};

}  // namespace slackwater::plane
