#include "kernels/line/reach/sections.hpp"

#include "kernels/physics/reach/tabulated.hpp"
#include "kernels/physics/reach/trapezoid.hpp"

namespace slackwater {

void CellSections::add_trapezoid(double width, double side_slope) {
  values[0].push_back(width);
  values[1].push_back(side_slope);
  values[2].push_back(2 * sqrt(1 + side_slope * side_slope));
}

void CellSections::add_blend(int table, double along, double across) {
  values[0].push_back(table);
  values[1].push_back(along);
  values[2].push_back(across);
}

Wetted<double> CellSections::at(std::size_t cell, double depth, Drag law, const SectionTables* tables) const {
  const double first = values[0][cell], second = values[1][cell], third = values[2][cell];
  if (tables == nullptr) return Trapezoid<double>{first, second, third, law}.at(depth);
  const auto* numbers = reinterpret_cast<const double*>(tables->rungs.data());
  return Tabulated<double>(numbers, tables->shape, first, second, third).at(depth);
}

}  // namespace slackwater
