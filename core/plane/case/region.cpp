#include "core/plane/case/region.hpp"

#include <algorithm>

namespace slackwater::plane {
namespace {

// How many of `count` cell centres lie less than this many cells from the start.
std::int64_t centres_before(double cells, int count) {
  return static_cast<std::int64_t>(std::clamp(std::ceil(cells - 0.5), 0.0, static_cast<double>(count)));
}

// Of a polygon, in cells east and south of the grid's corner. It crosses the centres of the rows from
// `first_row` to before `end_row`.
struct Edge {
  Point top, bottom;
  std::int64_t first_row, end_row;

  double crossing(std::int64_t row) const {
    return top.x + (bottom.x - top.x) * ((static_cast<double>(row) + 0.5 - top.y) / (bottom.y - top.y));
  }
};

std::vector<Edge> edges_from_north(const Polygon& polygon, const Grid& grid) {
  const auto in_cells = [&](Point point) {
    return Point{(point.x - grid.west_edge) / grid.cell_width, (grid.north_edge - point.y) / grid.cell_width};
  };
  std::vector<Edge> edges;
  for (const Ring& ring : polygon) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      Point top = in_cells(ring[i]);
      Point bottom = in_cells(ring[(i + 1) % ring.size()]);
      if (bottom.y < top.y) std::swap(top, bottom);
      const Edge edge{top, bottom, centres_before(top.y, grid.rows), centres_before(bottom.y, grid.rows)};
      if (edge.first_row < edge.end_row) edges.push_back(edge);
    }
  }
  std::sort(edges.begin(), edges.end(),
            [](const Edge& a, const Edge& b) { return a.first_row < b.first_row; });
  return edges;
}

// By the even-odd rule. A centre on a west or north edge is in, so polygons that share an edge share no cell.
void scan_polygon(const Polygon& polygon, const Grid& grid, CellRuns& runs) {
  const std::vector<Edge> edges = edges_from_north(polygon, grid);
  std::vector<Edge> active;
  std::vector<std::int64_t> columns;
  auto next = edges.begin();
  for (std::int64_t row = 0; next != edges.end() || !active.empty(); ++row) {
    if (active.empty()) row = next->first_row;
    while (next != edges.end() && next->first_row == row) active.push_back(*next++);
    columns.clear();
    for (const Edge& edge : active) columns.push_back(centres_before(edge.crossing(row), grid.columns));
    std::sort(columns.begin(), columns.end());
    for (std::size_t i = 0; i + 1 < columns.size(); i += 2) {
      if (columns[i] < columns[i + 1])
        runs.push_back({row * grid.columns + columns[i], row * grid.columns + columns[i + 1]});
    }
    const auto ends_here = [&](const Edge& edge) { return edge.end_row == row + 1; };
    active.erase(std::remove_if(active.begin(), active.end(), ends_here), active.end());
  }
}

CellRuns scan_circle(Point centre, double radius, const Grid& grid) {
  CellRuns runs;
  const double column = (centre.x - grid.west_edge) / grid.cell_width;
  for (std::int64_t row = 0; row < grid.rows; ++row) {
    const double across = std::abs(grid.y_of(row) - centre.y);
    if (across > radius) continue;
    const double reach = std::sqrt((radius - across) * (radius + across)) / grid.cell_width;
    // Each end is counted from its own side, so that the rim is in on both.
    const std::int64_t first = centres_before(column - reach, grid.columns);
    const std::int64_t end = grid.columns - centres_before(grid.columns - column - reach, grid.columns);
    if (first < end) runs.push_back({row * grid.columns + first, row * grid.columns + end});
  }
  return runs;
}

CellRuns without_repeats(CellRuns runs) {
  std::sort(runs.begin(), runs.end(), [](CellRun a, CellRun b) { return a.first < b.first; });
  CellRuns merged;
  for (const CellRun run : runs) {
    if (merged.empty() || run.first >= merged.back().end) merged.push_back(run);
    merged.back().end = std::max(merged.back().end, run.end);
  }
  return merged;
}

}  // namespace

Extent Region::extent() const {
  Extent extent{{centre.x - radius, centre.x + radius}, {centre.y - radius, centre.y + radius}};
  for (const Polygon& polygon : polygons) {
    for (const auto [x, y] : polygon.front()) extent = {hull(extent.x, {x, x}), hull(extent.y, {y, y})};
  }
  return extent;
}

CellRuns Region::cells(const Grid& grid) const {
  if (radius > 0) return scan_circle(centre, radius, grid);
  CellRuns runs;
  for (const Polygon& polygon : polygons) scan_polygon(polygon, grid, runs);
  if (const auto cell = cell_holding(grid, centre); cell && polygons.empty())
    runs.push_back({*cell, *cell + 1});
  return without_repeats(std::move(runs));
}

std::optional<std::int64_t> cell_holding(const Grid& grid, Point point) {
  constexpr double round_off = 1e-6;  // in cells
  const double column = (point.x - grid.west_edge) / grid.cell_width;
  const double row = (grid.north_edge - point.y) / grid.cell_width;
  if (!(std::min(column, row) >= -round_off && std::max(column - grid.columns, row - grid.rows) <= round_off))
    return {};
  const auto index = [](double place, int count) {
    return std::min<std::int64_t>(static_cast<std::int64_t>(place), count - 1);
  };
  return index(row, grid.rows) * grid.columns + index(column, grid.columns);
}

}  // namespace slackwater::plane
