// Points and regions as a case gives them, and the refusal of those that miss the domain.
#pragma once

#include "core/plane/case/region.hpp"

namespace slackwater::plane {

Point read_point(const Node& node);
// From the "polygon", "circle" or "point" of a zone or source. None if it has no such key.
std::optional<Region> read_region(const Node& owner, Values& values, const Grid& grid);
// From GeoJSON, or rows of x and y. `crs` is the domain's.
std::vector<Polygon> read_polygon_file(const Node& node, Values& values, const std::string& crs);

// For messages: "x from 0 to 10 and y from 0 to 5", and "(1.5, 2.5)".
std::string extent_text(const Extent& extent);
std::string centre_text(const Grid& grid, std::int64_t cell);

// Whether these would be a longitude and latitude, on a grid that is far from such numbers.
bool looks_like_degrees(const Extent& extent, const Grid& grid);
InputError off_the_grid(const Node& node, const Extent& extent, const Grid& grid);
// Refuses a point off the grid.
std::int64_t require_cell(const Node& node, Point point, const Grid& grid);
// And one on NODATA. All ranks call this together, once a bed is read.
std::int64_t require_inside(const Node& node, Point point, const PlaneProblem& problem);

}  // namespace slackwater::plane
