#include "core/plane/case/places.hpp"

#include <fmt/format.h>

#include "core/raster/raster.hpp"

namespace slackwater::plane {
namespace {

std::vector<Polygon> read_polygons(const Node& node, Values& values, const Grid& grid) {
  if (node.json().is_object()) return read_polygon_file(node, values, grid.crs);
  if (!node.json().is_array() || node.list_size() < 3)
    throw node.error(R"(this must be three or more points, as [[x, y], ...], or {"file": ...}.)");
  Ring ring;
  for (std::size_t i = 0; i < node.list_size(); ++i) ring.push_back(read_point(node.item(i)));
  return {{ring}};
}

Point mean_of_corners(const Ring& ring) {
  const bool closed = ring.front().x == ring.back().x && ring.front().y == ring.back().y;
  const std::size_t corners = ring.size() - (closed ? 1 : 0);
  Point sum{0, 0};
  for (std::size_t i = 0; i < corners; ++i) sum = {sum.x + ring[i].x, sum.y + ring[i].y};
  return {sum.x / static_cast<double>(corners), sum.y / static_cast<double>(corners)};
}

}  // namespace

Point read_point(const Node& node) {
  if (!node.json().is_array() || node.list_size() != 2) throw node.error("a point in a plane is [x, y].");
  return {node.item(0).number(), node.item(1).number()};
}

std::optional<Region> read_region(const Node& owner, Values& values, const Grid& grid) {
  const std::string form = owner.one_of({"polygon", "circle", "point"});
  if (form.empty()) return {};
  const Node node = owner[form];
  if (form == "point") return Region{{}, read_point(node), 0};
  if (form == "circle") {
    const std::vector<double> numbers = node.numbers();
    if (numbers.size() != 3 || numbers[2] <= 0)
      throw node.error("a circle is [x, y, radius], with a radius greater than 0.");
    return Region{{}, {numbers[0], numbers[1]}, numbers[2]};
  }
  Region region{read_polygons(node, values, grid)};
  region.centre = mean_of_corners(region.polygons.front().front());
  return region;
}

std::string extent_text(const Extent& extent) {
  return fmt::format("x from {:.10g} to {:.10g} and y from {:.10g} to {:.10g}", extent.x.low, extent.x.high,
                     extent.y.low, extent.y.high);
}

std::string centre_text(const Grid& grid, std::int64_t cell) {
  return fmt::format("({:.10g}, {:.10g})", grid.x_of(cell % grid.columns), grid.y_of(cell / grid.columns));
}

bool looks_like_degrees(const Extent& extent, const Grid& grid) {
  constexpr Interval near_origin{-1e4, 1e4};
  return extent.x.magnitude() <= 360 && extent.y.magnitude() <= 90 &&
         !Extent::of(grid).meets({near_origin, near_origin});
}

InputError off_the_grid(const Node& node, const Extent& extent, const Grid& grid) {
  const char* cure = "Give it in the domain's coordinates.";
  if (looks_like_degrees(extent, grid)) {
    cure = "Give it in those coordinates, not as longitude and latitude, nor from the domain's corner.";
  } else if (Extent::of(grid).meets({extent.y, extent.x})) {
    cure = "Give x first and then y, in the domain's coordinates.";
  }
  return node.error(fmt::format("this is outside the domain, which has {}{}. {}",
                                extent_text(Extent::of(grid)),
                                grid.crs.empty() ? "" : ", in " + name_of_crs(grid.crs), cure));
}

std::int64_t require_cell(const Node& node, Point point, const Grid& grid) {
  const auto cell = cell_holding(grid, point);
  if (!cell) throw off_the_grid(node, {{point.x, point.x}, {point.y, point.y}}, grid);
  return *cell;
}

std::int64_t require_inside(const Node& node, Point point, const PlaneProblem& problem) {
  const Grid& grid = problem.grid;
  const std::int64_t cell = require_cell(node, point, grid);
  if (!std::isnan(problem.beds_at({cell}).front())) return cell;
  throw node.error(
      fmt::format("this is on NODATA, in the cell at {}, and so outside the domain. The grid has {}. Move it "
                  "to a cell that has a bed.",
                  centre_text(grid, cell), extent_text(Extent::of(grid))));
}

}  // namespace slackwater::plane
