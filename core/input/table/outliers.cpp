// Values that may be the marks of gaps.
#include <algorithm>
#include <cmath>
#include <functional>

#include "core/input/table/numbers.hpp"
#include "core/input/table/patterns.hpp"

namespace slackwater {
namespace {

// A record may use a few marks at once, each of which would hide the others.
constexpr std::size_t most_marks_a_side = 2;

bool is_filled(const Reading& reading, double value) {
  return reading.options.gaps == Gaps::fill && reading.gaps.count > 0 && value == reading.options.fill;
}

// The most extreme of the distinct values, in order.
template <class Beyond>
std::vector<double> extremes(const Reading& reading, const Beyond& beyond) {
  std::vector<double> found;
  for (const double value : reading.table.values) {
    if (found.size() > most_marks_a_side && !beyond(value, found.back())) continue;
    if (is_filled(reading, value)) continue;
    const auto place = std::lower_bound(found.begin(), found.end(), value, beyond);
    if (place == found.end() || *place != value) found.insert(place, value);
    if (found.size() > most_marks_a_side + 1) found.pop_back();
  }
  return found;
}

// A design flood rises from a constant flow, and a wadi from none, so neither sets a scale.
bool is_unnatural_flow(double value, double least, double most) {
  const double range = most - least;
  const double distance = std::max(value - most, least - value);
  if (range == 0 || least == 0 || most == 0) return false;
  if (least < 0 && most > 0) return distance > 100 * range;
  if (value * most < 0) return distance > 5 * range && std::abs(value) >= 1;
  return std::abs(value) > 100 * std::max(-least, most);
}

// Whether a value that is spelled like any other lies further from the rest than nature allows.
bool is_unnatural(double value, double least, double most, const Reading& reading) {
  const TableUse& use = reading.options.use;
  const bool few_rows = reading.lines.size() < 12;
  const double range = most - least;
  const double distance = std::max(value - most, least - value);
  const double metres = distance * std::abs(use.scale.value_or(1));
  switch (use.measure) {
    case Measure::level:
      if (range == 0) return metres > 20;
      // A few rows may sketch a flood of some metres, but water does not drop so and return.
      return distance > 5 * range && metres > (value > most && few_rows ? 8 : 3);
    case Measure::bed:  // a dam may be a single point
      return distance > 10 * range && metres > 100;
    case Measure::rain:
      return false;
    case Measure::discharge:
      // A storm may pass within one row, so a rise counts only beyond a great river's flood, in m2/s or m3/s.
      if (value * least > 0 && value * most > 0 &&
          std::abs(value * use.scale.value_or(1)) < (use.whole_discharge ? 2000 : 20))
        return false;
      [[fallthrough]];
    default:
      return is_unnatural_flow(value, least, most);
  }
}

bool is_far_mark(double value, double least, double most, Measure measure) {
  const double distance = std::max(value - most, least - value);
  const bool bed = measure == Measure::bed;
  // A drawn table or a channel's bed may well hold -9.
  if (!resembles_gap_number(value) || (std::abs(value) < 50 && (bed || least == most))) return false;
  const bool alone_below_zero = value < 0 && least >= 0 && !bed;
  return distance > std::abs(value) / 2 && (alone_below_zero || distance > 3 * (most - least));
}

// A flood or a shower rises to its peak and recedes from it, where a mark stands among ordinary rows.
bool is_peak(const Reading& reading, std::size_t row, bool mark) {
  const Measure measure = reading.options.use.measure;
  if (measure != Measure::discharge && measure != Measure::rain) return false;
  const std::vector<double>& values = reading.table.values;
  const auto is_limb = [&](std::size_t near, std::size_t far) {
    const double share = values[near] / values[row];
    return share > (mark ? 0.05 : 0.001) && share != 1 && share > 1.5 * values[far] / values[row];
  };
  const bool rises = row > 1 && is_limb(row - 1, row - 2);
  const bool recedes = row + 2 < values.size() && is_limb(row + 1, row + 2);
  return mark ? rises && recedes : rises || recedes;
}

// Whether a row looks drawn on purpose: one side of a jump or of a plateau, or the start of a ramp.
bool is_drawn(const Reading& reading, std::size_t row, double least, double most) {
  const std::vector<double>& keys = reading.table.keys;
  const std::vector<double>& values = reading.table.values;
  const bool inner = row > 0 && row + 1 < keys.size();
  if ((row > 0 && keys[row - 1] == keys[row]) || (row + 1 < keys.size() && keys[row + 1] == keys[row]))
    return true;
  if (!inner) return least == most;
  const bool plateau = values[row - 1] == values[row] && values[row + 1] == values[row];
  // A gate or a pump makes a plateau, but does not lift the water by 100 m.
  const TableUse& use = reading.options.use;
  const double metres = std::max(values[row] - most, least - values[row]) * std::abs(use.scale.value_or(1));
  return plateau && (least == most || use.measure != Measure::level || metres < 100);
}

// The rows outside [least, most], if they are few or are all marks.
std::optional<Outliers> rows_outside(const Reading& reading, double least, double most, bool marks) {
  const std::vector<double>& values = reading.table.values;
  Outliers found{0, 0, least, most};
  std::size_t outside = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if ((values[i] >= least && values[i] <= most) || is_filled(reading, values[i])) continue;
    ++outside;
    if (is_peak(reading, i, marks) || (!marks && is_drawn(reading, i, least, most))) return std::nullopt;
    if (reading.matters_around(i) && found.count++ == 0) found.row = i;
  }
  const bool few = marks ? values.size() - outside >= 2 : 4 * outside <= values.size();
  return few && found.count > 0 ? std::optional(found) : std::nullopt;
}

}  // namespace

std::optional<Outliers> find_outliers(const Reading& reading) {
  const TableUse& use = reading.options.use;
  if (use.measure == Measure::outflow) return std::nullopt;  // it may rise as steeply as it likes
  const std::vector<double> highs = extremes(reading, std::greater<>());
  const std::vector<double> lows = extremes(reading, std::less<>());
  for (std::size_t high = highs.size(); high-- > 0;) {
    for (std::size_t low = lows.size(); low-- > 0;) {
      const double most = highs[high];
      const double least = lows[low];
      if (high + low == 0 || most < least) continue;
      std::vector<double> suspects(highs.begin(), highs.begin() + static_cast<std::ptrdiff_t>(high));
      suspects.insert(suspects.end(), lows.begin(), lows.begin() + static_cast<std::ptrdiff_t>(low));
      const auto mark = [&](double value) { return is_far_mark(value, least, most, use.measure); };
      const auto suspect = [&](double value) {
        return mark(value) || is_unnatural(value, least, most, reading);
      };
      if (!std::all_of(suspects.begin(), suspects.end(), suspect)) continue;
      const bool marks = std::all_of(suspects.begin(), suspects.end(), mark);
      if (const auto found = rows_outside(reading, least, most, marks)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace slackwater
