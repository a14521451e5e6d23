#include "core/table/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/table/numbers.hpp"
#include "core/table/text.hpp"

namespace slackwater {
namespace {

constexpr std::size_t sampled_rows = 200;
constexpr std::size_t most_title_rows = 2000;

struct Shape {
  std::size_t first_value = 0, values = 0, words = 0;

  explicit Shape(const Rows& row) {
    for (std::size_t i = 0; i < row.cells().size() && !row.comment(); ++i) {
      if (is_value(row.cell(i))) {
        if (values++ == 0) first_value = i;
      } else if (!is_gap_word(row.cell(i))) {
        ++words;
      }
    }
  }
};

// Calls `visit(row, shape)` for the rows at the top of a file, until enough of them hold data.
template <class Visit>
void sample(Rows rows, std::size_t least_columns, const Visit& visit) {
  std::size_t data = 0;
  for (std::size_t seen = 0; seen < most_title_rows && data < sampled_rows && rows.next(); ++seen) {
    const Shape shape(rows);
    data += shape.values >= least_columns ? 1 : 0;
    visit(rows, shape);
  }
}

std::size_t commonest(const std::map<std::size_t, std::size_t>& counts) {
  const auto rarer = [](const auto& a, const auto& b) { return a.second < b.second; };
  return std::max_element(counts.begin(), counts.end(), rarer)->first;
}

// "Level (m)" and "level" name the same column.
std::string bare(const std::string& name) {
  return lower(trim(std::string_view(name).substr(0, name.find_first_of("(["))));
}

}  // namespace

bool is_value(std::string_view cell) {
  return parse_number(cell, '.') || parse_number(cell, ',') || parse_clock(cell) ||
         parse_date(cell, DateOrder::day_first) || parse_date(cell, DateOrder::month_first);
}

Sheet::Sheet(std::string bytes, std::string origin, const Dialect& dialect, std::size_t least_columns)
    : text_(decode(std::move(bytes), dialect.encoding, origin)),
      origin_(std::move(origin)),
      dialect_(dialect),
      least_columns_(least_columns),
      first_line_(dialect.skip_rows + 1) {
  choose_separator();
  find_data();
}

Rows Sheet::data() const {
  Rows rows(text_, separator_);
  rows.skip_lines(first_line_ - 1);
  return rows;
}

// The separator that gives most rows of data wins; then the one that leaves fewest cells unread.
void Sheet::choose_separator() {
  std::string candidates = "\t;| ,";
  if (text_.size() > 4 && lower(text_.substr(0, 4)) == "sep=") candidates = text_.substr(4, 1);
  if (dialect_.separator != 0) candidates = std::string(1, dialect_.separator);
  std::pair<long, long> best{-1, 0};
  char winner = candidates.front();
  for (const char candidate : candidates) {
    separator_ = candidate;
    std::pair<long, long> score{0, 0};
    sample(data(), least_columns_, [&](const Rows& /*row*/, const Shape& shape) {
      if (shape.values >= least_columns_)
        score = {score.first + 1, score.second - static_cast<long>(shape.words)};
      // "1,2" could be one number, but not under a header that this separator splits.
      if (least_columns_ == 1 && shape.values == 0 && shape.words > 1 && candidate != ' ') ++score.second;
    });
    if (score > best) winner = candidate;
    best = std::max(best, score);
  }
  separator_ = winner;
}

void Sheet::find_data() {
  std::map<std::size_t, std::size_t> starts;
  std::map<std::size_t, std::size_t> widths;
  sample(data(), least_columns_, [&](const Rows& row, const Shape& shape) {
    if (shape.values < least_columns_) return;
    ++starts[shape.first_value];
    ++widths[row.cells().size()];
  });
  if (starts.empty()) {
    throw InputError(
        fmt::format("{}: no row holds {}. Check the file, or set \"separator\" and \"skip_rows\".", origin_,
                    least_columns_ > 1 ? "two numbers" : "a number"));
  }
  const std::size_t key = commonest(starts);
  columns_ = commonest(widths);

  // Rows that start like data and lead up to it are data too, so that a gap in them is reported.
  std::size_t start = 0;
  Rows row = data();
  while (row.next()) {
    const Shape shape(row);
    const bool keyed = shape.values > 0 && shape.first_value == key &&
                       (row.cells().size() <= columns_ || shape.words == 0 ||
                        (separator_ != ' ' && shape.values >= least_columns_));
    if (keyed && start == 0) start = row.line();
    if (keyed && shape.values >= least_columns_) break;
    if (keyed || (row.comment() && start > 0)) continue;
    start = 0;
    if (headers_.size() < most_title_rows) add_header(row);
  }
  if (start == 0) throw error(first_line_, "no table starts here. Set \"separator\" and \"skip_rows\".");
  first_line_ = start;

  // Between blanks, "2024-02-01 06:30" is two cells under one name.
  if (separator_ == ' ' && !parse_clock(row.cell(0)) && parse_clock(row.cell(1))) {
    for (auto& header : headers_) {
      if (header.size() + 1 == columns_) header.insert(header.begin() + 1, "");
    }
  }
  const auto misfit = [&](const auto& header) {
    return separator_ == ' ' ? header.size() != columns_ : header.size() < least_columns_;
  };
  headers_.erase(std::remove_if(headers_.begin(), headers_.end(), misfit), headers_.end());
}

void Sheet::add_header(const Rows& row) {
  std::vector<std::string> names;
  for (const std::string_view cell : row.cells()) {
    const bool unit =
        separator_ == ' ' && !names.empty() && !cell.empty() && (cell.front() == '(' || cell.front() == '[');
    if (unit) {
      names.back().append(" ").append(cell);
    } else {
      names.emplace_back(cell);
    }
  }
  headers_.push_back(std::move(names));
}

const std::vector<std::string>& Sheet::names() const {
  static const std::vector<std::string> none;
  // Of the widest rows just above the data, the first has the names and any other has units.
  const std::vector<std::string>* names = &none;
  for (auto header = headers_.rbegin(); header != headers_.rend() && header - headers_.rbegin() < 2;
       ++header) {
    if (header->size() >= names->size() && (names->empty() || least_columns_ > 1)) names = &*header;
  }
  return *names;
}

std::size_t Sheet::column_named(const std::string& name) const {
  for (const bool exact : {true, false}) {
    for (auto header = headers_.rbegin(); header != headers_.rend(); ++header) {
      const auto matches = [&](const std::string& cell) {
        return exact ? cell == name : lower(cell) == lower(trim(name)) || bare(cell) == lower(trim(name));
      };
      const auto count = std::count_if(header->begin(), header->end(), matches);
      if (count == 1) return std::find_if(header->begin(), header->end(), matches) - header->begin();
      if (count > 1) {
        throw InputError(fmt::format("{}: {} columns are named {}. Give \"column\" as a number.", origin_,
                                     count, quoted_excerpt(name)));
      }
    }
  }
  throw InputError(fmt::format(
      "{}: no column is named {}. {} A column may also be given by its number, from 1; a name "
      "with garbled letters needs \"encoding\".",
      origin_, quoted_excerpt(name), names().empty() ? "No header fits the data." : suggest(name, names())));
}

char Sheet::decimal_for(const std::vector<std::size_t>& columns) const {
  if (dialect_.decimal != 0) return dialect_.decimal;
  std::size_t doubtful_line = 0;
  std::string_view doubtful;
  std::map<std::size_t, std::size_t> longest_unmarked;
  std::size_t doubtful_column = 0;
  for (Rows row = data(); row.next();) {
    for (std::size_t i = 0; i < row.cells().size() && !row.comment(); ++i) {
      const std::string_view cell = row.cell(i);
      const bool used = std::find(columns.begin(), columns.end(), i) != columns.end();
      if (cell.find_first_of(".,") == std::string_view::npos) {
        if (used && parse_number(cell, '.')) longest_unmarked[i] = std::max(longest_unmarked[i], cell.size());
        continue;
      }
      const bool point = parse_number(cell, '.').has_value();
      if (point != parse_number(cell, ',').has_value()) return point ? '.' : ',';
      if (point && used &&
          (doubtful.empty() ||
           (doubtful.find(',') == std::string_view::npos && cell.find(',') != std::string_view::npos))) {
        doubtful = cell;
        doubtful_line = row.line();
        doubtful_column = i;
      }
    }
  }
  // Only numbers like 1.234 and 1,234 are left. Semicolons go with decimal commas, so there a point
  // may group thousands, and elsewhere a comma may.
  const bool comma = doubtful.find(',') != std::string_view::npos;
  const std::size_t unmarked = longest_unmarked[doubtful_column];
  if (doubtful.empty() || (!comma && (separator_ != ';' || unmarked == 0))) return '.';
  if (comma && separator_ == ';' && unmarked < 3) return ',';
  throw error(doubtful_line,
              fmt::format("{} may have decimals or thousands. Set \"decimal\" to \".\" or \",\".",
                          quoted_excerpt(doubtful)));
}

void Sheet::check_width(const Rows& row) const {
  if (separator_ != ' ' && separator_ != ',') return;
  const auto values = [&](std::size_t from) {
    return from < row.cells().size() &&
           std::any_of(row.cells().begin() + static_cast<std::ptrdiff_t>(from), row.cells().end(), is_value);
  };
  const std::size_t width = row.cells().size();
  const std::size_t expected = separator_ == ',' && !names().empty() ? names().size() : columns_;
  if (values(expected) || (separator_ == ' ' && width < columns_ && width > 1)) {
    throw error(row.line(),
                fmt::format("this row has {} cells where {} are expected, so its columns are unclear. Fill "
                            "empty cells, remove separators inside numbers, or set \"separator\".",
                            width, expected));
  }
}

std::string Sheet::where(std::size_t line) const { return fmt::format("{}, line {}", origin_, line); }

InputError Sheet::error(std::size_t line, const std::string& cause) const {
  return InputError(where(line) + ": " + cause);
}

}  // namespace slackwater
