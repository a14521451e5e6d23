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

// In the order of a stencil.
struct Corners {
  std::array<std::int64_t, 4> cells;  // -1 off the grid
  std::array<double, 4> weights;
};

Corners corners_around(Point place, const PlaneProblem& problem) {
  const Grid& grid = problem.grid;
  const Bracket x((place.x - grid.west_edge) / grid.cell_width, grid.columns, problem.setup.periodic[0]);
  const Bracket y((grid.north_edge - place.y) / grid.cell_width, grid.rows, problem.setup.periodic[1]);
  const auto cell = [&](int column, int row) {
    return column < 0 || row < 0 ? -1 : std::int64_t{row} * grid.columns + column;
  };
  return {
      {cell(x.own, y.own), cell(x.beside, y.own), cell(x.own, y.beside), cell(x.beside, y.beside)},
      {(1 - x.share) * (1 - y.share), x.share * (1 - y.share), (1 - x.share) * y.share, x.share * y.share}};
}

}  // namespace

std::vector<std::int64_t> Gauges::cells_to_probe(const PlaneProblem& problem) {
  std::vector<std::int64_t> around;
  for (const Point& place : problem.gauge_places) {
    const Corners corners = corners_around(place, problem);
    around.insert(around.end(), corners.cells.begin(), corners.cells.end());
  }
  const Array beds = problem.beds_at(around);
  std::vector<std::int64_t> inside;
  for (std::size_t i = 0; i < around.size(); ++i) {
    if (!std::isnan(beds[i])) inside.push_back(around[i]);
  }
  return inside;
}

Gauges::Gauges(const PlaneProblem& problem) {
  // They are in the order of the corners, so a corner is either the next of them or outside the domain.
  const std::vector<std::int64_t>& probed = problem.setup.probed_cells;
  std::size_t next = 0;
  for (const Point& place : problem.gauge_places) {
    const Corners corners = corners_around(place, problem);
    Stencil stencil{{-1, -1, -1, -1}, corners.weights};
    for (int corner = 0; corner < 4; ++corner) {
      if (next < probed.size() && probed[next] == corners.cells[corner])
        stencil.probes[corner] = static_cast<int>(next++);
    }
    if (stencil.probes[0] < 0) throw std::logic_error("a gauge lies outside the domain");
    stencils_.push_back(stencil);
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
