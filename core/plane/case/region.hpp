// Parts of the plane, and the cells that they hold.
#pragma once

#include "core/plane/problem.hpp"
#include "core/plane/spread.hpp"

namespace slackwater::plane {

using Ring = std::vector<Point>;    // its last point joins its first
using Polygon = std::vector<Ring>;  // an outline, then its holes

// Cells side by side in one row, from `first` to before `end`.
struct CellRun {
  std::int64_t first, end;
};

// In order, and none twice.
using CellRuns = std::vector<CellRun>;

struct Extent {
  Interval x, y;

  static Extent of(const Grid& grid) {
    return {{grid.west_edge, grid.east_edge()}, {grid.south_edge(), grid.north_edge}};
  }
  bool meets(const Extent& other) const {
    return x.low <= other.x.high && other.x.low <= x.high && y.low <= other.y.high && other.y.low <= y.high;
  }
};

// Polygons, or else a circle. A point is a circle without a radius.
struct Region {
  std::vector<Polygon> polygons;
  Point centre{0, 0};  // of polygons, the mean of the first outline's corners
  double radius = 0;

  Extent extent() const;
  // Those whose centres it holds. A point has the cell that holds it.
  CellRuns cells(const Grid& grid) const;
};

// None off the grid. The grid's own edge counts as on it.
std::optional<std::int64_t> cell_holding(const Grid& grid, Point point);

// Calls `visit(index)` for those of the cells that this rank holds.
template <class Visit>
void for_each_own(const CellRuns& runs, const Spread& spread, const Visit& visit) {
  for (const CellRun& run : runs) spread.for_each_own(run.first, run.end, visit);
}

}  // namespace slackwater::plane
