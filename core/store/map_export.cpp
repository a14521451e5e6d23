#include "core/store/map_export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/input/table/dates.hpp"
#include "core/input/table/decimal.hpp"
#include "core/input/table/text.hpp"
#include "core/store/csv_export.hpp"
#include "core/store/stored_frame.hpp"

namespace slackwater {
namespace {

const Variable& chosen_map(const Catalogue& catalogue, const std::string& name) {
  if (!catalogue.mapping)
    throw InputError("the result is of a line, which has no maps. Export it as CSV, without --map.");
  std::vector<std::string> names;
  for (const Variable& variable : catalogue.variables) {
    if (!catalogue.is_map(variable) || variable.role == Role::state) continue;
    if (variable.name == name) return variable;
    names.push_back(variable.name);
  }
  if (name.empty())
    throw InputError("a GeoTIFF holds one map, so choose it with --map. " + suggest("?", names));
  throw InputError(
      fmt::format("--map {}: there is no such map. {}", quoted_excerpt(name), suggest(name, names)));
}

Grid grid_of_result(const Result& result) {
  const Array x = result.values("x"), y = result.values("y");
  const std::optional<Decimal> width = leading_decimal(result.attribute("cell_width"));
  if (x.empty() || y.empty() || !width || !(width->value > 0))
    throw InputError("the result's grid is damaged. Run the case again.");
  const double half = width->value / 2;
  return {static_cast<int>(x.size()),
          static_cast<int>(y.size()),
          x.front() - half,
          y.front() + half,
          width->value,
          result.crs()};
}

Array values_of_map(Snapshot& snapshot, const Variable& variable) {
  Array values = snapshot.values(variable);
  if (values.empty())
    throw InputError(
        fmt::format("the result lacks {}. Add it to output.fields, and run the case again.", variable.name));
  return values;
}

}  // namespace

StoredMap stored_map(const Result& result, const Catalogue& catalogue, const MapChoice& choice) {
  const Variable& variable = chosen_map(catalogue, choice.name);
  const bool is_frame = variable.role == Role::frame;
  if (!is_frame && !choice.time.empty())
    throw InputError(fmt::format("--time: {} holds for the whole run. Leave the time out.", variable.name));
  const MemberSelection members(result, choice.member);
  const bool is_shared = variable.role == Role::constant && !choice.least_depth &&
                         result.shape(variable.name).size() == variable.axes.size();
  if (members.end - members.first > 1 && !is_shared)
    throw InputError(
        fmt::format("a map is of one member. Choose it with --member, from 0 to {}.", members.end - 1));
  const std::size_t frame = is_frame ? chosen_frame(result, choice.time) : 0;
  Snapshot snapshot = stored_frame(result, catalogue, members.first, frame);
  StoredMap map{grid_of_result(result), values_of_map(snapshot, variable), variable.name, variable.units,
                variable.meaning};
  if (choice.least_depth) {
    const Array depths = values_of_map(snapshot, catalogue.at(is_frame ? "depth" : "max_depth"));
    for (std::size_t cell = 0; cell < depths.size(); ++cell) {
      if (depths[cell] < *choice.least_depth) map.values[cell] = NAN;
    }
  }
  if (is_frame) {
    const double time = result.values("time").at(frame);
    const std::optional<double> epoch = epoch_of(result);
    map.description += epoch ? ", at " + format_date(*epoch + time) : fmt::format(", at t = {:.10g} s", time);
  }
  if (members.ensemble && choice.member) map.description += fmt::format(", in member {}", members.first);
  return map;
}

}  // namespace slackwater
