#include "core/plane/sections.hpp"

#include <algorithm>
#include <tuple>

namespace slackwater::plane {
namespace {

// Where four cells meet, counted east and north from the grid's south-west corner.
struct Vertex {
  int x, y;
};

// The vertices that are nearest to a straight line in turn. Its ends are in cells, like them.
std::vector<Vertex> vertices_along(Point from, Point to) {
  // A line through a centre could pass either side of it. It passes the same one in both directions.
  const bool reversed = std::tie(to.x, to.y) < std::tie(from.x, from.y);
  if (reversed) std::swap(from, to);
  const auto nearest = [](double place) { return static_cast<int>(std::floor(place + 0.5)); };
  const Vertex last{nearest(to.x), nearest(to.y)};
  const int way_y = to.y < from.y ? -1 : 1;
  Vertex here{nearest(from.x), nearest(from.y)};
  std::vector<Vertex> vertices{here};
  while (here.x != last.x || here.y != last.y) {
    // The line crosses the next column of centres, or the next row, whichever comes first.
    const double to_column = (here.x + 0.5 - from.x) * std::abs(to.y - from.y);
    const double to_row = std::abs(here.y + 0.5 * way_y - from.y) * (to.x - from.x);
    if (here.y == last.y || (here.x != last.x && to_column < to_row)) {
      ++here.x;
    } else {
      here.y += way_y;
    }
    vertices.push_back(here);
  }
  if (reversed) std::reverse(vertices.begin(), vertices.end());
  return vertices;
}

}  // namespace

std::vector<Face> faces_along(const std::vector<Point>& path, const PlaneProblem& problem) {
  const Grid& grid = problem.grid;
  const auto in_cells = [&](const Point& point) {
    return Point{(point.x - grid.west_edge) / grid.cell_width,
                 (point.y - grid.south_edge()) / grid.cell_width};
  };
  // In pairs: each face as the cells on its two sides have it.
  std::vector<Face> sides;
  std::vector<std::int64_t> cells;
  // A side of the cell that has the vertex (x, y) at its south-west.
  const auto add = [&](int x, int y, int side, int sign) {
    const bool on_grid = x >= 0 && x < grid.columns && y >= 0 && y < grid.rows;
    cells.push_back(on_grid ? std::int64_t{grid.rows - 1 - y} * grid.columns + x : -1);
    sides.push_back({cells.back(), side, sign});
  };
  for (std::size_t leg = 1; leg < path.size(); ++leg) {
    const std::vector<Vertex> vertices = vertices_along(in_cells(path[leg - 1]), in_cells(path[leg]));
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      const Vertex from = vertices[i - 1];
      const Vertex to = vertices[i];
      const int x = std::min(from.x, to.x);
      const int y = std::min(from.y, to.y);
      // The right is east on the way north, and south on the way east.
      if (const int sign = to.y - from.y; sign != 0) {
        add(x - 1, y, east, sign);
        add(x, y, west, -sign);
      } else {
        add(x, y, south, to.x - from.x);
        add(x, y - 1, north, from.x - to.x);
      }
    }
  }
  const Array beds = problem.beds_at(cells);
  std::vector<Face> faces;
  for (std::size_t pair = 0; pair < sides.size(); pair += 2) {
    const std::size_t chosen = std::isnan(beds[pair]) ? pair + 1 : pair;
    if (!std::isnan(beds[chosen])) faces.push_back(sides[chosen]);
  }
  return faces;
}

}  // namespace slackwater::plane
