// Recipes that every model of shallow water has.
#pragma once

#include "core/store/catalogue.hpp"

namespace slackwater {

inline Recipe velocity_from(std::string discharge, double dry_depth) {
  return from_cells(std::move(discharge), "depth",
                    [dry_depth](double q, double h) { return h <= dry_depth ? 0 : q / h; });
}

}  // namespace slackwater
