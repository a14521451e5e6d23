#include "core/plane/gauges.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/run/forcing.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

// Along one axis: the cell that holds a place, the nearer one beside it, and the weight of that.
struct Bracket {
  int own, beside;  // -1 past the end of the grid
  double share;

  // `place` is in cells from the first one's outer edge.
  Bracket(double place, int cells, bool periodic)
      : own(std::clamp(static_cast<int>(std::floor(place)), 0, cells - 1)),
        beside(place < own + 0.5 ? own - 1 : own + 1),
        share(std::abs(place - (own + 0.5))) {
    if (beside < 0 || beside == cells) beside = periodic ? (beside + cells) % cells : -1;
  }
};

}  // namespace

Gauges::Gauges(const PlaneProblem& problem) {
  const Grid& grid = problem.grid;
  const Array& bed = problem.members.front().fields.bed;
  const auto probe = [&](int column, int row) {
    const std::int64_t cell = std::int64_t{row} * grid.columns + column;
    if (column < 0 || row < 0 || std::isnan(bed[cell])) return -1;
    cells_.push_back(cell);
    return static_cast<int>(cells_.size()) - 1;
  };
  for (const Point& place : problem.gauge_places) {
    const Bracket x((place.x - grid.west_edge) / grid.cell_width, grid.columns, problem.setup.periodic[0]);
    const Bracket y((grid.north_edge - place.y) / grid.cell_width, grid.rows, problem.setup.periodic[1]);
    stencils_.push_back(
        {{probe(x.own, y.own), probe(x.beside, y.own), probe(x.own, y.beside), probe(x.beside, y.beside)},
         {(1 - x.share) * (1 - y.share), x.share * (1 - y.share), (1 - x.share) * y.share,
          x.share * y.share}});
    if (stencils_.back().probes[0] < 0) throw std::logic_error("a gauge lies outside the domain");
  }
}

Gauges::Reading Gauges::read(const Stencil& stencil, const Array& beds,
                             const std::vector<ProbedWater>& water) const {
  const auto ground = [&](int corner) { return beds[stencil.probes[corner]]; };
  const auto level = [&](int corner) { return ground(corner) + water[stencil.probes[corner]].depth; };
  const auto reading = [&](int corner) -> Reading {
    const auto [depth, along_x, along_y] = water[stencil.probes[corner]];
    if (depth <= dry_depth) return {level(corner), depth, 0, 0, along_x, along_y};
    return {level(corner), depth, along_x / depth, along_y / depth, along_x, along_y};
  };
  // Two cells share a surface if each one's water stands over the other's bed. Rain on a roof does not.
  const auto is_joined = [&](int one, int other) {
    return stencil.probes[other] >= 0 &&
           std::min(level(one), level(other)) > std::max(ground(one), ground(other)) + reported_depth;
  };
  std::array<bool, 4> counts{true, is_joined(0, 1), is_joined(0, 2), false};
  counts[3] = (counts[1] && is_joined(1, 3)) || (counts[2] && is_joined(2, 3));

  double all_weights = 0;
  for (int corner = 0; corner < 4; ++corner) all_weights += counts[corner] ? stencil.weights[corner] : 0;
  // As departures from the gauge's own cell, so that a level lake reads its level exactly.
  const Reading own = reading(0);
  Reading mean = own;
  for (int corner = 1; corner < 4; ++corner) {
    if (!counts[corner]) continue;
    const Reading other = reading(corner);
    for (std::size_t i = 0; i < variables; ++i)
      mean[i] += stencil.weights[corner] / all_weights * (other[i] - own[i]);
  }
  return mean;
}

double* Gauges::sample(const Array& beds, const StepOutput& output, double share, double* row) const {
  const std::size_t gauges = stencils_.size();
  for (std::size_t gauge = 0; gauge < gauges; ++gauge) {
    const Reading before = read(stencils_[gauge], beds, output.before);
    const Reading after = share > 0 ? read(stencils_[gauge], beds, output.after) : before;
    for (std::size_t i = 0; i < variables; ++i)
      row[i * gauges + gauge] = within_step(before[i], after[i], share);
  }
  return row + variables * gauges;
}

}  // namespace slackwater::plane
