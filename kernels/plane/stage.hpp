// The kernels of a stage, in the order in which the engine launches them.
#pragma once

#include "kernels/plane/basin.hpp"

namespace slackwater::plane {

// The open rim of one member.
struct Rim {
  int edges = 0, opening_count = 0;
  const OpeningState* openings = nullptr;
  const std::int32_t* edges_by_opening = nullptr;
  OpeningMean* means = nullptr;
  OuterWater* outer = nullptr;
  double datum = 0;
  bool threaded = false;
};

// Takes the present water at each edge for the water beyond it.
void look_out(const Rim& rim, const Basin& basin);
// Once a step.
void average_openings(const Rim& rim, const Basin& basin);

void solve_edges(const Rim& rim, const Basin& basin);
void evaluate_rates(const Tiles& tiles, const Basin& basin);

// Only an implicit stage has these two, with the solve for the rise between them.
void pose_level_equation(const Tiles& tiles, const Rim& rim, const Basin& basin);
void apply_rise(const Tiles& tiles, const Rim& rim, const Basin& basin);
// Their parts on the rim. An explicit stage has the first too.
void pose_edges(const Rim& rim, const Basin& basin);
void apply_rise_at_edges(const Rim& rim, const Basin& basin);

// What a tile or an edge found. Cells are indices of the layout.
SLACKWATER_INLINE void merge(Findings& into, const Findings& other) {
  merge(into.wave, other.wave);
  merge(into.flow, other.flow);
  merge(into.overdraw, other.overdraw);
  merge(into.error, other.error);
  into.deepest = max(into.deepest, other.deepest);
  into.strongest = max(into.strongest, other.strongest);
  for (int term = 0; term < gain::count; ++term) into.gained[term] += other.gained[term];
}

// Where the corrector reports.
struct Report {
  Findings* by_item;    // of the list of tiles
  std::uint8_t* reach;  // by tile, as in activity.hpp
  bool estimates_error;
};

void update_cells(const Tiles& tiles, const Basin& basin, const Report& report);
void tally_edges(const Rim& rim, const Basin& basin, Findings* by_edge);

}  // namespace slackwater::plane
