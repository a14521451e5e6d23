// One map of a result, for a GIS.
#pragma once

#include <optional>

#include "core/raster/grid.hpp"
#include "core/store/catalogue.hpp"
#include "slackwater/result.hpp"

namespace slackwater {

struct MapChoice {
  std::string name;  // of a variable
  std::string time;  // as for `frame_at`
  std::optional<std::size_t> member;
  std::optional<double> least_depth;  // shallower cells are left without data
};

struct StoredMap {
  Grid grid;
  Array values;
  std::string name, units;
  std::string description;  // with the time and the member
};

// Its errors name the options of `slackwater export`.
StoredMap stored_map(const Result& result, const Catalogue& catalogue, const MapChoice& choice);

}  // namespace slackwater
