// The kernels of a stage, in the order in which the engine launches them.
#pragma once

#include "kernels/plane/basin.hpp"
#include "kernels/plane/exchange.hpp"
#include "kernels/plane/tally.hpp"

namespace slackwater::plane {

// The open rim of one member.
struct Rim {
  int opening_count = 0;
  const OpeningState* openings = nullptr;
  OpeningMean* means = nullptr;
  RimSamples samples{};
  OuterWater* outer = nullptr;
  bool threaded = false;
};

// Takes the present water at each edge for the water beyond it.
void look_out(const Rim& rim, const Basin& basin);
// Once a step. The `gathering` is that of the samples.
void average_openings(const Rim& rim, const Basin& basin, Gathering& gathering);

void solve_edges(const Rim& rim, const Basin& basin);
void evaluate_rates(const Swaths& swaths, const Basin& basin);

// Only an implicit stage has these two, with the solve for the rise between them.
void pose_level_equation(const Swaths& swaths, const Rim& rim, const Basin& basin, Halo& halo);
void apply_rise(const Swaths& swaths, const Rim& rim, const Basin& basin, Halo& halo);
// Their parts on the rim. An explicit stage has the first too.
void pose_edges(const Rim& rim, const Basin& basin);
void apply_rise_at_edges(const Rim& rim, const Basin& basin);

// The corrector reports on each swath.
void update_cells(const Swaths& swaths, const Basin& basin, Halo& halo, Tally* by_swath,
                  bool estimates_error);
void tally_edges(const Rim& rim, const Basin& basin, Tally* by_edge);

}  // namespace slackwater::plane
