// What a cross-section holds at a depth, and the form of its table. No Kokkos type shows here.
#pragma once

namespace slackwater {

template <class Real>
struct Wetted {
  Real stored;                               // area, with the water that does not flow
  Real active;                               // A
  Real flow_area;                            // M = A / beta, so that the flux of momentum is Q^2 / M
  Real top_width, active_width, flow_width;  // the slopes of those three with depth
  // 1 / K and K' / K. The friction slope is (k / g) Q |Q| / K^2, with the k of `Drag`.
  Real inverse_conveyance, conveyance_growth;
};

// A table has these values at the depths (k / 64)^2 m, and is linear between them.
struct Rung {
  double stored, active, flow_area, conveyance;
};

constexpr double rungs_per_root = 64;

constexpr double depth_of_rung(int rung) { return (rung / rungs_per_root) * (rung / rungs_per_root); }

// How the tables of a reach lie: by layer, then by section, then by rung.
// Each layer has another ratio of the floodplain's roughness to the channel's.
struct TableShape {
  int rungs = 0, sections = 0, layers = 0;
  bool has_dead_water = false;  // some land is ineffective
};

}  // namespace slackwater
