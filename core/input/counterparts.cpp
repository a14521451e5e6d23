#include "core/input/counterparts.hpp"

#include <fmt/format.h>

namespace slackwater {
namespace {

struct Counterpart {
  std::vector<const char*> paths;
  const char* advice;
};

std::vector<Key> foreign_keys(const char* lead, const std::vector<Counterpart>& counterparts) {
  std::vector<Key> keys;
  for (const auto& [paths, advice] : counterparts) {
    for (const char* path : paths) keys.push_back(Key::foreign(path, fmt::format("{} {}", lead, advice)));
  }
  return keys;
}

}  // namespace

std::vector<Key> keys_foreign_to_line() {
  return foreign_keys(
      R"(this key is for a plane, and the case is a line, since its domain has no "y" or "raster".)",
      {{{"boundaries.west"}, R"(A line has "left".)"},
       {{"boundaries.east"}, R"(A line has "right".)"},
       {{"boundaries.south", "boundaries.north", "boundaries.nodata"}, R"(A line has "left" and "right".)"},
       {{"boundaries.*.inflow"}, R"(A line has "discharge", in m2/s and positive along x.)"},
       {{"initial.velocity_x", "initial.velocity_y"}, R"(A line has "velocity".)"},
       {{"initial.discharge_x", "initial.discharge_y"}, R"(A line has "discharge".)"},
       {{"sources.*.polygon", "sources.*.circle", "sources.*.point"}, R"(A line has "x": [from, to].)"},
       {{"sources.*.infiltration"}, R"(A line has negative "rain".)"},
       {{"bed.raster", "initial.*.raster", "friction.*.raster"}, R"(A line has a table, as {"file": ...}.)"},
       {{"bed.zones", "initial.*.zones", "friction.*.zones"}, "A line has formulas, such as x < 50 ? 1 : 0."},
       {{"output.sections"}, R"(On a line, "gauges" record the discharge.)"},
       {{"domain.coarsen"}, R"(On a line, lower "cells".)"},
       {{"domain.crs", "boundaries.*.span", "wind", "coriolis", "density"},
        "A line has no counterpart. Remove it, or make the case a plane."}});
}

std::vector<Key> keys_foreign_to_plane() {
  return foreign_keys(
      R"(this key is for a line, and the case is a plane, since its domain has "y" or "raster".)",
      {{{"boundaries.left"}, R"(A plane has "west".)"},
       {{"boundaries.right"}, R"(A plane has "east".)"},
       {{"boundaries.*.discharge", "boundaries.*.*.discharge"},
        R"(A plane has "inflow", in m3/s into the domain.)"},
       {{"boundaries.*.depth", "boundaries.*.*.depth"}, R"(A plane has "level".)"},
       {{"boundaries.*.rating_curve", "boundaries.*.*.rating_curve"},
        R"(A plane has "normal_depth" and "level".)"},
       {{"initial.velocity"}, R"(A plane has "velocity_x" and "velocity_y".)"},
       {{"initial.discharge"}, R"(A plane has "discharge_x" and "discharge_y".)"},
       {{"initial.steady", "initial.=steady"},
        R"(Give "level" or "depth", and run until the flow has settled.)"},
       {{"initial.result"}, R"(Export the earlier level as a GeoTIFF, and give "level": {"raster": FILE}.)"},
       {{"sources.*.x"}, R"(A plane has "polygon", "circle" and "point".)"}});
}

}  // namespace slackwater
