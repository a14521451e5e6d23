// Checks of the values, and of the rows as a whole.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/input/table/doubt.hpp"
#include "core/input/table/numbers.hpp"
#include "core/input/table/patterns.hpp"
#include "core/input/table/preamble.hpp"
#include "core/input/table/text.hpp"

namespace slackwater {
namespace {

std::string spoken_duration(double seconds) {
  if (seconds >= 3 * seconds_a_day) return fmt::format("{:.4g} days", seconds / seconds_a_day);
  if (seconds >= 3600) return fmt::format("{:.4g} h", seconds / 3600);
  return seconds >= 120 ? fmt::format("{:.4g} min", seconds / 60) : fmt::format("{:.4g} s", seconds);
}

std::string how_many_more(std::size_t count) {
  return count > 1 ? fmt::format(" (and {} more)", count - 1) : "";
}

Verdict choice_of_column(const Reading& reading) {
  if (find_column(reading.sheet, reading.options.value) != KeyLayout::none) return {};
  const Rows first = reading.sheet.top().front();
  bool others = false;
  for (std::size_t i = reading.value_column + 1; i < first.cells().size(); ++i)
    others = others || (!reading.key.uses(i) && is_value(first.cell(i)));
  if (!others) return {};
  const auto& names = reading.sheet.names();
  const auto marked = [](std::string_view cell) {
    return cell.find_first_of(".,") != std::string_view::npos;
  };
  const bool unnamed_first = !names.empty() && names.front().empty() && reading.key.column == 0;
  if (unnamed_first || (names.empty() && std::none_of(first.cells().begin(), first.cells().end(), marked))) {
    throw reading.sheet.error(
        first.line(),
        "it is unclear which of these columns hold the key and the values. Set \"column\", "
        "and \"x_column\" or \"time_column\" if the key is not first.");
  }
  return doubt_at(
      first.line(), "of several columns, number {} {}is used. Set \"column\" to choose.",
      reading.value_column + 1,
      reading.value_column < names.size() ? quoted_excerpt(names[reading.value_column]) + " " : "");
}

bool suits_measure(const Unit& unit, Measure measure) {
  using Kind = Unit::Kind;
  if (measure == Measure::level || measure == Measure::bed)
    return unit.kind == Kind::length && unit.factor < 1000;
  if (measure == Measure::rain) return unit.kind == Kind::speed || unit.kind == Kind::length;
  if (measure == Measure::other) return unit.kind != Kind::time && unit.kind != Kind::length;
  return unit.kind == Kind::flow || unit.kind == Kind::flow_per_width;
}

// Where the rows themselves may give a unit: behind a value, or in a column for it.
std::vector<Excerpt> unit_cells(const Reading& reading) {
  std::vector<Excerpt> cells;
  if (const auto flagged = parse_flagged(reading.flags.first.text, reading.decimal))
    cells.push_back({reading.flags.first.line, flagged->flag});
  const std::vector<std::string>& names = reading.sheet.names();
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (!is_one_of(lower(names[column]), "unit units unit_of_measure uom einheit")) continue;
    const Rows first = reading.sheet.top().front();
    cells.push_back({first.line(), first.cell(column)});
  }
  return cells;
}

Verdict unit_of_values(const Reading& reading) {
  const TableUse& use = reading.options.use;
  if (use.scale) return {};
  const auto suits = [&](const Unit& unit) { return suits_measure(unit, use.measure); };
  const Subject subject = use.measure == Measure::rain ? Subject::rain : Subject::value;
  auto found = declared_unit(reading.sheet, reading.value_column, subject, suits);
  for (const Excerpt& cell : unit_cells(reading)) {
    const std::vector<Unit> units = units_in(cell.text);
    if (!found && !units.empty() && suits(units.front())) found = DeclaredUnit{cell.line, units.front()};
  }
  if (!found) return {};
  const Unit& unit = found->unit;
  const bool other_width = unit.kind == (use.whole_discharge ? Unit::Kind::flow_per_width : Unit::Kind::flow);
  if (unit.factor == 1 && !other_width) return {};
  const bool totals = use.measure == Measure::rain && unit.kind == Unit::Kind::length;
  const char* read_as = use.measure == Measure::rain || unit.kind == Unit::Kind::speed ? "m/s"
                        : unit.kind == Unit::Kind::length                              ? "metres"
                        : use.whole_discharge                                          ? "m3/s"
                                                                                       : "m2/s";
  return doubt_at(
      found->line,
      "the values are given in {}, but read as {}. Set \"scale\" to {:.6g}{}, or to 1 if that is meant.",
      quoted_excerpt(unit.name), read_as, unit.factor,
      other_width ? use.whole_discharge ? " times the width in m" : " divided by the width in m"
      : totals    ? R"( divided by the seconds between rows, with "interpolation": "hold")"
                  : "");
}

Verdict codes_taken_for_gaps(const Reading& reading) {
  const auto& [count, first] = reading.codes;
  if (count == 0) return {};
  return doubt_at(
      first.line,
      "{}{} is not a number, and is taken for a gap. Correct it, or list it in \"missing\" if that is meant.",
      quoted_excerpt(first.text), how_many_more(count));
}

Verdict flagged_values(const Reading& reading) {
  const auto& [count, first] = reading.flags;
  const auto flagged = parse_flagged(first.text, reading.decimal);
  if (!flagged) return {};
  return doubt_at(first.line,
                  "{}{} has a flag, and is read as {:.10g}. Remove the flag, or list {} in \"missing\" to "
                  "make such values gaps.",
                  quoted_excerpt(first.text), how_many_more(count), flagged->value,
                  quoted_excerpt(flagged->flag));
}

Verdict nothing_but_gaps(const Reading& reading) {
  if (reading.options.gaps != Gaps::fill || reading.gaps.count < reading.lines.size()) return {};
  return doubt_at(reading.gaps.first.line,
                  "every value in {} is a gap, and is read as {:g}. Check \"column\".",
                  reading.sheet.title(reading.value_column), reading.options.fill);
}

Verdict unlisted_gap_mark(const Reading& reading) {
  const auto& missing = reading.options.missing;
  if (missing && missing->empty()) return {};
  const std::vector<double>& values = reading.table.values;
  constexpr const char* remedy =
      R"(If it marks a gap, list it in "missing" and set "gaps"; if not, set "missing" to [].)";
  if (const auto found = find_outliers(reading)) {
    return doubt_at(reading.lines[found->row],
                    "the value {:.10g}{} lies far outside the rest, which are from {:.6g} to {:.6g}. {}",
                    values[found->row], how_many_more(found->count), found->least, found->most, remedy);
  }
  for (const GapMark& mark : missing ? std::vector<GapMark>() : declared_gap_marks(reading.sheet)) {
    const auto value = std::find(values.begin(), values.end(), mark.value);
    if (mark.certain || value == values.end()) continue;
    return doubt_at(reading.lines[value - values.begin()],
                    "{:.10g} is read as a value, but line {} seems to give it as the mark of a gap. {}",
                    mark.value, mark.line, remedy);
  }
  return {};
}

Verdict absent_rows(const Reading& reading) {
  const std::string& interpolation = reading.options.use.interpolation;
  if (!reading.options.timed || interpolation == "linear") return {};
  const auto holes = find_holes(reading);
  if (!holes) return {};
  const double length = reading.key_in_case(holes->row) - reading.key_in_case(holes->row - 1);
  const double step = holes->step * (reading.table.dated ? 1 : reading.options.use.key_scale.value_or(1));
  const char* bridge = interpolation == "hold" ? "The row before it is held across it. Add the rows."
                                               : "One curve spans it. Add the rows.";
  if (interpolation.empty())
    bridge =
        R"(A straight line spans it. Add the rows, or set "interpolation" to "linear" if that is meant.)";
  return doubt_at(reading.lines[holes->row], "a hole of {}{} ends at {}, in a record with a row every {}. {}",
                  spoken_duration(length), how_many_more(holes->count), spoken_key(reading, holes->row),
                  spoken_duration(step), bridge);
}

Verdict stations_in_turn(const Reading& reading) {
  const auto column = reading.options.timed ? find_alternating_stations(reading) : std::nullopt;
  if (!column || find_repeats(reading)) return {};  // repeats have had their warning
  return doubt_at(reading.lines[1],
                  "{} alternates, and the values make a sawtooth, from {:.6g} to {:.6g} here. If these are "
                  "several series, keep the rows of one.",
                  reading.sheet.title(*column), reading.table.values[0], reading.table.values[1]);
}

Verdict text_below(const Reading& reading) {
  const auto& [count, first] = reading.footer;
  if (count == 0) return {};
  return doubt_at(first.line,
                  "the text from here on is ignored, starting with {}. Delete it, or start its lines with #.",
                  quoted_excerpt(first.text));
}

}  // namespace

void refuse_unclear_columns(const Reading& reading) { choice_of_column(reading); }

std::vector<std::string> doubts_of_values(const Reading& reading) {
  constexpr std::array checks{choice_of_column, unit_of_values,   codes_taken_for_gaps,
                              flagged_values,   nothing_but_gaps, unlisted_gap_mark,
                              absent_rows,      stations_in_turn, text_below};
  return doubts_from(checks, reading);
}

}  // namespace slackwater
