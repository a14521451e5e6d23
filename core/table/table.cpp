#include "core/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/table/numbers.hpp"
#include "core/table/text.hpp"

namespace slackwater {
namespace {

InputError not_a_number(const Sheet& sheet, const Rows& row, std::size_t column,
                        const char* option = "\"column\"") {
  const std::string_view cell = row.cell(column);
  const bool other_mark = parse_number(cell, '.') || parse_number(cell, ',');
  return sheet.error(
      row.line(),
      fmt::format("{} in column {} {}", quoted_excerpt(cell), column + 1,
                  other_mark
                      ? "has another decimal mark than the rest. Correct it, or set \"decimal\"."
                      : fmt::format("is not a number. Correct it, or set {} or \"skip_rows\".", option)));
}

class TableReader {
 public:
  TableReader(const Sheet& sheet, const TableOptions& options, std::vector<std::string>& warnings)
      : sheet_(sheet), options_(options), warnings_(warnings) {
    Rows first = sheet.data();
    first.next();
    key_ = resolve(options.key.empty() ? Column{} : options.key.front(), default_key(first));
    const std::string_view key = first.cell(key_);
    table_.dated =
        options.timed && (parse_date(key, DateOrder::day_first) || parse_date(key, DateOrder::month_first));
    clock_apart_ = table_.dated && parse_clock(first.cell(key_ + 1));
    const std::size_t after_key = key_ + (clock_apart_ ? 2 : 1);
    value_ = resolve(options.value, after_key);
    if (clock_apart_ && value_ == key_ + 1) value_ = after_key;
    if (value_ == key_ || value_ >= std::max(sheet.columns(), sheet.names().size())) {
      throw sheet.error(
          first.line(),
          fmt::format("column {} holds no values: the table has {} columns, and column {} is its "
                      "key. Set \"column\" or {}.",
                      value_ + 1, sheet.columns(), key_ + 1, key_option()));
    }
    if (options.value.name.empty() && options.value.number == 0) check_default_column(first);
    decimal_ = sheet.decimal_for({key_, value_});
    order_ = table_.dated ? date_order() : DateOrder::year_first_only;
  }

  Table read() {
    std::vector<std::size_t> lines;
    std::optional<InputError> text_row;  // an error if data follows, and a footer otherwise
    std::size_t text_line = 0;
    for (Rows row = sheet_.data(); row.next();) {
      if (row.comment()) continue;
      const std::optional<double> key = key_of(row);
      if (!key) {
        const std::string_view cell = row.cell(key_);
        const bool meant_as_data =
            (is_gap_word(cell) || cell.find_first_of("0123456789") < 2) && is_value(row.cell(value_));
        if (meant_as_data) throw bad_key(row);
        if (!text_row) text_line = row.line();
        if (!text_row) text_row = bad_key(row);
        continue;
      }
      if (text_row) throw InputError(*text_row);
      sheet_.check_width(row);
      if (const std::optional<double> value = value_of(row)) {
        table_.keys.push_back(*key);
        table_.values.push_back(*value);
        lines.push_back(row.line());
      }
    }
    if (table_.keys.empty())
      throw text_row ? *text_row : sheet_.error(1, "every value is a gap. Check \"column\".");
    if (text_row) warnings_.push_back(sheet_.where(text_line) + ": the text from here on is ignored.");
    if (const auto row = table_.sort_out()) {
      throw sheet_.error(lines[*row],
                         fmt::format("column {} is out of order here. It must rise or fall throughout, and "
                                     "may repeat a value once for a jump. Sort the rows.",
                                     key_ + 1));
    }
    return std::move(table_);
  }

 private:
  std::size_t resolve(const Column& column, std::size_t otherwise) const {
    if (!column.name.empty()) return sheet_.column_named(column.name);
    return column.number > 0 ? column.number - 1 : otherwise;
  }

  // The first column in use; but of just two, the one that the values are not named in.
  std::size_t default_key(const Rows& first) const {
    std::size_t margin = 0;
    while (first.cell(margin).empty()) ++margin;
    const bool swapped = !options_.value.name.empty() && sheet_.columns() == margin + 2 &&
                         sheet_.column_named(options_.value.name) == margin;
    return swapped ? margin + 1 : margin;
  }

  const char* key_option() const {
    return options_.timed ? R"("time_column")" : R"("x_column" ("level_column" in a rating curve))";
  }

  void check_default_column(const Rows& first) {
    if (!std::any_of(
            first.cells().begin() + static_cast<std::ptrdiff_t>(std::min(value_ + 1, first.cells().size())),
            first.cells().end(), is_value)) {
      return;
    }
    const auto& names = sheet_.names();
    const auto marked = [](std::string_view cell) {
      return cell.find_first_of(".,") != std::string_view::npos;
    };
    const bool unnamed_first = !names.empty() && names.front().empty() && key_ == 0;
    if (unnamed_first ||
        (names.empty() && std::none_of(first.cells().begin(), first.cells().end(), marked))) {
      throw sheet_.error(first.line(),
                         "it is unclear which of these columns hold the key and the values. Set \"column\", "
                         "and \"x_column\" or \"time_column\" if the key is not first.");
    }
    warnings_.push_back(fmt::format("{}: of several columns, number {} {}is used. Set \"column\" to choose.",
                                    sheet_.where(first.line()), value_ + 1,
                                    value_ < names.size() ? quoted_excerpt(names[value_]) + " " : ""));
  }

  DateOrder date_order() const {
    if (options_.dialect.date_order != DateOrder::year_first_only) return options_.dialect.date_order;
    std::optional<InputError> doubt;
    for (Rows row = sheet_.data(); row.next();) {
      const std::string_view cell = row.cell(key_);
      if (parse_date(cell, DateOrder::year_first_only)) return DateOrder::year_first_only;
      const auto day_first = parse_date(cell, DateOrder::day_first);
      const auto month_first = parse_date(cell, DateOrder::month_first);
      // Nobody writes the month first with points.
      if (day_first && (!month_first || cell.find('.') < 3)) return DateOrder::day_first;
      if (month_first && !day_first) return DateOrder::month_first;
      if (day_first != month_first && !doubt) {
        doubt = sheet_.error(
            row.line(),
            fmt::format("{} may have the day or the month first. Set \"date_order\" to \"dmy\" or \"mdy\".",
                        quoted_excerpt(cell)));
      }
    }
    if (doubt) throw InputError(*doubt);
    return DateOrder::day_first;
  }

  std::optional<double> key_of(const Rows& row) const {
    const std::string_view cell = row.cell(key_);
    if (!table_.dated) {
      const auto number = parse_number(cell, decimal_);
      return number || !options_.timed ? number : parse_clock(cell);
    }
    if (!clock_apart_) return parse_date(cell, order_);
    return parse_date(fmt::format("{} {}", cell, row.cell(key_ + 1)), order_);
  }

  InputError bad_key(const Rows& row) const {
    if (!table_.dated) return not_a_number(sheet_, row, key_, key_option());
    return sheet_.error(
        row.line(),
        fmt::format("{} is not a date like the others. Correct it, or set \"date_order\" or \"skip_rows\".",
                    quoted_excerpt(row.cell(key_))));
  }

  std::optional<double> value_of(const Rows& row) const {
    const std::string_view cell = row.cell(value_);
    const std::optional<double> value = parse_number(cell, decimal_);
    if (!value && !is_gap_word(cell)) throw not_a_number(sheet_, row, value_);
    const auto& missing = options_.missing;
    if (value &&
        !(missing ? std::count(missing->begin(), missing->end(), *value) > 0 : is_gap_number(*value)))
      return value;
    if (options_.gaps == Gaps::fill) return options_.fill;
    if (options_.gaps == Gaps::interpolate) return std::nullopt;
    throw sheet_.error(
        row.line(),
        fmt::format("column {} has a gap ({}). Set \"gaps\" to \"interpolate\", or to the number that "
                    "a gap stands for{}.",
                    value_ + 1, cell.empty() ? "an empty cell" : quoted_excerpt(cell),
                    value ? "; or set \"missing\" to [] if this is a real value" : ""));
  }

  const Sheet& sheet_;
  const TableOptions& options_;
  std::vector<std::string>& warnings_;
  std::size_t key_ = 0;
  std::size_t value_ = 0;
  bool clock_apart_ = false;  // the time of day has a column of its own
  char decimal_ = '.';
  DateOrder order_ = DateOrder::year_first_only;
  Table table_;
};

}  // namespace

double Table::at(double key, bool before) const {
  const auto next = before ? std::lower_bound(keys.begin(), keys.end(), key)
                           : std::upper_bound(keys.begin(), keys.end(), key);
  if (next == keys.begin()) return values.front();
  if (next == keys.end()) return values.back();
  const auto i = static_cast<std::size_t>(next - keys.begin());
  if (key == keys[i]) return values[i];
  return values[i - 1] + (values[i] - values[i - 1]) * ((key - keys[i - 1]) / (keys[i] - keys[i - 1]));
}

std::optional<std::size_t> Table::sort_out() {
  const auto turn = std::adjacent_find(keys.begin(), keys.end(), std::not_equal_to<>());
  const bool falling = turn != keys.end() && *(turn + 1) < *turn;
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const bool third_value =
        i > 1 && keys[i] == keys[i - 2] && values[i] != values[i - 1] && values[i - 1] != values[i - 2];
    if (third_value || (falling ? keys[i] > keys[i - 1] : keys[i] < keys[i - 1])) return i;
  }
  if (falling) {
    std::reverse(keys.begin(), keys.end());
    std::reverse(values.begin(), values.end());
  }
  return std::nullopt;
}

double TableUse::key_in_case(double key, bool dated) const {
  const double scaled = dated ? key - epoch.value_or(0) : key * key_scale.value_or(1);
  return key_offset ? scaled + *key_offset : scaled;
}

Table read_table(std::string bytes, const std::string& origin, const TableOptions& options,
                 std::vector<std::string>& warnings) {
  const Sheet sheet(std::move(bytes), origin, options.dialect, 2);
  return TableReader(sheet, options, warnings).read();
}

NamedColumns read_named_columns(std::string bytes, const std::string& origin, const Dialect& dialect) {
  const Sheet sheet(std::move(bytes), origin, dialect, 1);
  if (sheet.names().size() < sheet.columns())
    throw sheet.error(1, "a header must name every column. Add one.");
  NamedColumns columns;
  std::vector<std::size_t> all;
  for (const std::string& name : sheet.names()) {
    all.push_back(columns.size());
    columns.push_back({name, {}});
  }
  const char decimal = sheet.decimal_for(all);
  for (Rows row = sheet.data(); row.next();) {
    if (row.comment()) continue;
    sheet.check_width(row);
    for (const std::size_t i : all) {
      const std::optional<double> value = parse_number(row.cell(i), decimal);
      if (value ? is_gap_number(*value) && *value < 0 : is_gap_word(row.cell(i))) {
        throw sheet.error(
            row.line(),
            fmt::format("column {} has a gap. Give every member a value, or delete the row.", i + 1));
      }
      if (!value) throw not_a_number(sheet, row, i);
      columns[i].second.push_back(*value);
    }
  }
  return columns;
}

}  // namespace slackwater
