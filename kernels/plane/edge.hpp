// Edges: the faces of the open rim. Each is the end of a line, and is solved as one, by itself.
// Walls are not edges. The tiles' own kernels mirror them.
#pragma once

#include "kernels/physics/end_face.hpp"
#include "kernels/physics/level_equation.hpp"
#include "kernels/plane/layout.hpp"

namespace slackwater::plane {

struct Edge {
  std::int64_t at, face;  // its cell, and itself
  std::int32_t opening;
  std::int32_t sample;  // its place in `RimSamples`, or -1 if it gives none
  std::int8_t side;
  std::int8_t cells;  // of the domain in a row behind it, up to 3
  bool is_own;        // and not in the halo

  SLACKWATER_INLINE int axis() const { return side / 2; }
  SLACKWATER_INLINE int inward() const { return side % 2 == 0 ? 1 : -1; }
};

// In the order of their cells. Only cells on the rim look theirs up, so a search serves in place of a map.
struct Edges {
  const Edge* list;
  int count;

  SLACKWATER_INLINE const Edge& operator[](int edge) const { return list[edge]; }

  // Calls `visit(edge, i)` for each edge of the cell `at + i`, with i below `cells`.
  template <class Visit>
  SLACKWATER_INLINE void each_of(std::int64_t at, int cells, const Visit& visit) const {
    int edge = 0;
    for (int end = count; edge < end;) {
      const int middle = edge + (end - edge) / 2;
      if (list[middle].at < at) {
        edge = middle + 1;
      } else {
        end = middle;
      }
    }
    for (; edge < count && list[edge].at < at + cells; ++edge)
      visit(edge, static_cast<int>(list[edge].at - at));
  }
};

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
  int first, count;  // of its samples
  EndForcing forcing;
};

// The water before the step at each edge of an inflow or a held level, on all ranks.
struct RimSamples {
  static constexpr int arrays = 4;
  double* values;
  std::int64_t count;

  SLACKWATER_INLINE Field depth() const { return {values}; }
  SLACKWATER_INLINE Field bed() const { return {values + count}; }
  SLACKWATER_INLINE Field inflow() const { return {values + 2 * count}; }
  SLACKWATER_INLINE Field roughness() const { return {values + 3 * count}; }
};

// Of uniform flow on a unit slope, but for a factor that all cells share. Without friction they are all
// alike.
SLACKWATER_INLINE double conveyance(Drag law, double k, double depth) {
  if (!(depth > 0)) return 0;
  return sqrt(depth / (law == Drag::none ? resistance(Drag::manning, 1.0, depth)
                                         : resistance(law, max(k, tiny), depth)));
}

// What an opening's edges must know of each other, from the water before the step.
struct OpeningMean {
  double level, conveyance;  // of all edges together
  double inflow, depths;     // sums over the edges of a held level
};

}  // namespace slackwater::plane
