#include "core/store/csv_export.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/input/table/dates.hpp"
#include "core/input/table/text.hpp"
#include "core/store/stored_frame.hpp"

namespace slackwater {
namespace {

// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
std::string as_text(const std::string& cell) {
  const std::size_t first = cell.find_first_not_of(' ');
  std::string safe = cell.find_first_of("=+-@\t\r\n") == first ? "'" + cell : cell;
  if (safe.find_first_of(",;\"\t\r\n") == std::string::npos) return safe;
  std::string quoted = "\"";
  for (const char c : safe) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

// A failed member's values are NaN, which a spreadsheet knows as an empty cell.
std::string cell_of(double value) { return std::isnan(value) ? "" : fmt::format("{}", value); }

// A column for each axis, with its value in every cell.
std::vector<Array> coordinates_of(const Result& result, const std::vector<std::string>& axes) {
  std::vector<Array> columns;
  std::size_t cells = 1;
  for (const std::string& axis : axes) cells *= columns.emplace_back(result.values(axis)).size();
  std::size_t stride = cells;
  for (Array& column : columns) {
    const Array along = std::exchange(column, Array(cells));
    if (cells > 0) stride /= along.size();
    for (std::size_t cell = 0; cell < cells; ++cell) column[cell] = along[cell / stride % along.size()];
  }
  return columns;
}

// A row for each cell: its place, the constants there, and these variables. `frame` is for those that have
// one.
void export_cells(const Result& result, const Catalogue& catalogue, std::vector<const Variable*> variables,
                  std::size_t frame, const MemberSelection& members, std::ostream& out) {
  const std::vector<std::string> axes = variables.front()->axes;
  auto place = variables.begin();
  for (const Variable* constant : catalogue.with(Role::constant)) {
    if (constant->axes == axes) place = variables.insert(place, constant) + 1;
  }
  std::vector<std::string> headings = axes;
  for (const Variable* variable : variables) headings.push_back(variable->name);
  std::vector<Array> columns = coordinates_of(result, axes);
  // A map is stored by y, then x, but other programs expect x first.
  if (catalogue.is_map(*variables.back())) {
    std::swap(headings[0], headings[1]);
    std::swap(columns[0], columns[1]);
  }
  const std::size_t cells = axes.empty() ? 1 : columns.front().size();
  out << members.heading() << fmt::format("{}\n", fmt::join(headings, ","));
  for (std::size_t m = members.first; m < members.end; ++m) {
    Snapshot snapshot = stored_frame(result, catalogue, m, frame);
    columns.resize(axes.size());
    for (const Variable* variable : variables) columns.push_back(snapshot.values(*variable));
    for (std::size_t cell = 0; cell < cells && out; ++cell) {
      out << members.label(m);
      for (const Array& column : columns)
        out << (column.empty() ? "" : cell_of(column[cell])) << (&column == &columns.back() ? '\n' : ',');
    }
  }
}

// `group` is "gauges" or "sections".
void export_samples(const Result& result, const std::string& group,
                    const std::vector<const Variable*>& wanted, std::optional<std::size_t> member,
                    std::ostream& out) {
  if (!result.has(group))
    throw InputError(
        fmt::format("the result has no {0}. Add output.{0} to the case, and run it again.", group));
  const MemberSelection members(result, member);
  const std::vector<std::string> names = result.texts(group + "/name");
  const std::vector<double> times = result.values(group + "/time");
  const std::optional<double> epoch = epoch_of(result);
  std::vector<const Variable*> variables;
  for (const Variable* variable : wanted) {
    if (result.has(variable->name)) variables.push_back(variable);
  }
  out << members.heading() << "time";
  for (const std::string& name : names) {
    for (const Variable* variable : variables) out << ',' << as_text(name + " " + variable->short_name());
  }
  out << (epoch ? ",date\n" : "\n");
  constexpr std::size_t piece = 1 << 10;
  for (std::size_t m = members.first; m < members.end; ++m) {
    for (std::size_t first = 0; first < times.size() && out; first += piece) {
      const std::size_t rows = std::min(piece, times.size() - first);
      std::vector<Array> records;
      records.reserve(variables.size());
      for (const Variable* variable : variables)
        records.push_back(result.values(variable->name, members.index(m, {first}), rows));
      for (std::size_t row = 0; row < rows; ++row) {
        out << members.label(m) << cell_of(times[first + row]);
        for (std::size_t i = row * names.size(); i < (row + 1) * names.size(); ++i) {
          for (const Array& record : records) out << ',' << cell_of(record.at(i));
        }
        out << (epoch ? "," + format_date(*epoch + times[first + row]) : "") << '\n';
      }
    }
  }
}

}  // namespace

MemberSelection::MemberSelection(const Result& result, std::optional<std::size_t> member)
    : ensemble(result.has("member")), numbered(ensemble && !member) {
  if (ensemble) end = result.shape("member").at(0);
  if (!member) return;
  if (*member >= end)
    throw InputError(fmt::format("--member {}: the result has members 0 to {}.", *member, end - 1));
  first = *member;
  end = first + 1;
}

std::vector<std::size_t> MemberSelection::index(std::size_t member, std::vector<std::size_t> rest) const {
  if (ensemble) rest.insert(rest.begin(), member);
  return rest;
}

std::size_t chosen_frame(const Result& result, const std::string& time) {
  try {
    return frame_at(result, time);
  } catch (const InputError& error) {
    throw time.empty() ? error : InputError(fmt::format("--time {}: {}", quoted_excerpt(time), error.what()));
  }
}

void export_frame(const Result& result, const Catalogue& catalogue, const std::string& time,
                  std::optional<std::size_t> member, std::ostream& out) {
  const MemberSelection members(result, member);
  std::vector<const Variable*> variables;
  for (const Variable* variable : catalogue.with(Role::frame)) {
    if (variable->is_default || result.has(variable->name)) variables.push_back(variable);
  }
  export_cells(result, catalogue, variables, chosen_frame(result, time), members, out);
}

void export_maxima(const Result& result, const Catalogue& catalogue, std::optional<std::size_t> member,
                   std::ostream& out) {
  const std::vector<const Variable*> maxima = catalogue.with(Role::maximum);
  if (maxima.empty()) throw InputError("the result has no maxima.");
  export_cells(result, catalogue, maxima, 0, MemberSelection(result, member), out);
}

void export_gauges(const Result& result, const Catalogue& catalogue, std::optional<std::size_t> member,
                   std::ostream& out) {
  export_samples(result, "gauges", catalogue.with(Role::gauge), member, out);
}

void export_sections(const Result& result, const Catalogue& catalogue, std::optional<std::size_t> member,
                     std::ostream& out) {
  const std::vector<const Variable*> variables = catalogue.with(Role::section);
  if (variables.empty())
    throw InputError("the result is of a line, which has no sections that record a discharge. Use --gauges.");
  export_samples(result, "sections", variables, member, out);
}

void export_balance(const Result& result, const Catalogue& catalogue, std::optional<std::size_t> member,
                    std::ostream& out) {
  const MemberSelection members(result, member);
  const Array times = result.values("time");
  const std::optional<double> epoch = epoch_of(result);
  std::vector<const Variable*> terms;
  for (const Variable* term : catalogue.with(Role::balance)) {
    if (result.has(term->name)) terms.push_back(term);
  }
  out << members.heading() << "time";
  for (const Variable* term : terms) out << ',' << term->short_name();
  out << (epoch ? ",date\n" : "\n");
  for (std::size_t m = members.first; m < members.end; ++m) {
    std::vector<Array> columns;
    columns.reserve(terms.size());
    for (const Variable* term : terms) columns.push_back(result.values(term->name, members.index(m, {})));
    for (std::size_t frame = 0; frame < times.size() && out; ++frame) {
      out << members.label(m) << cell_of(times[frame]);
      for (const Array& column : columns) out << ',' << cell_of(column.at(frame));
      out << (epoch ? "," + format_date(*epoch + times[frame]) : "") << '\n';
    }
  }
}

void export_map(const StoredMap& map, std::ostream& out) {
  out << "x,y," << map.name << '\n';
  const Grid& grid = map.grid;
  for (std::int64_t cell = 0; cell < grid.cells() && out; ++cell)
    out << fmt::format("{},{},{}\n", grid.x_of(cell % grid.columns), grid.y_of(cell / grid.columns),
                       cell_of(map.values[cell]));
}

}  // namespace slackwater
