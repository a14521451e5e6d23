// The cross-sections of a line's cells, as the host hands them to the engine. No Kokkos type shows here.
#pragma once

#include <array>
#include <vector>

#include "kernels/physics/conditions.hpp"
#include "kernels/physics/reach/weir_shape.hpp"
#include "kernels/physics/reach/wetted.hpp"

namespace slackwater {

// A line of any other shape than a unit width is a reach.
enum class SectionShape { unit_width, trapezoid, tabulated };

// All members share these.
struct SectionTables {
  TableShape shape;
  std::vector<Rung> rungs;
};

// Three numbers a cell: the first arguments of a Trapezoid, or the last of a Tabulated.
struct CellSections {
  std::array<std::vector<double>, 3> values;

  void add_trapezoid(double width, double side_slope);
  void add_blend(int table, double along, double across);
  // As the kernels find it. `tables` is null for trapezoids.
  Wetted<double> at(std::size_t cell, double depth, Drag law, const SectionTables* tables) const;
};

}  // namespace slackwater
