// Recipes that every model of shallow water has.
#pragma once

#include <cmath>

#include "core/store/catalogue.hpp"
#include "core/store/member_state.hpp"

namespace slackwater {

inline Recipe velocity_from(std::string discharge, double dry_depth) {
  return from_cells(std::move(discharge), "depth",
                    [dry_depth](double q, double h) { return h <= dry_depth ? 0 : q / h; });
}

// Cells outside the domain are NaN.
inline Recipe volume_of_depth(double cell_size) {
  return {{"depth"}, [cell_size](const Recipe::Inputs& inputs) {
            Sum sum;
            for (const double depth : *inputs[0]) {
              if (!std::isnan(depth)) sum.add(depth);
            }
            return Array{sum.value * cell_size};
          }};
}

}  // namespace slackwater
