// The shape of a saved spreadsheet: its separator, decimal mark, header and first row of data.
#pragma once

#include <string>
#include <vector>

#include "core/table/dates.hpp"
#include "core/table/rows.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {

// What the user has stated. Zero or empty leaves a choice to the evidence in the file.
struct Dialect {
  char separator = 0;
  char decimal = 0;
  std::string encoding;
  DateOrder date_order = DateOrder::year_first_only;
  std::size_t skip_rows = 0;
};

class Sheet {
 public:
  // A row of data has at least `least_columns` numbers or dates.
  Sheet(std::string bytes, std::string origin, const Dialect& dialect, std::size_t least_columns);
  Sheet(const Sheet&) = delete;
  Sheet& operator=(const Sheet&) = delete;

  // Stands before the first row of data.
  Rows data() const;
  char separator() const { return separator_; }
  std::size_t columns() const { return columns_; }
  // Empty if there is no header.
  const std::vector<std::string>& names() const;
  std::size_t column_named(const std::string& name) const;
  // The decimal mark for numbers in these columns.
  char decimal_for(const std::vector<std::size_t>& columns) const;
  // Refuses a row whose cells may have slipped into other columns.
  void check_width(const Rows& row) const;

  std::string where(std::size_t line) const;
  InputError error(std::size_t line, const std::string& cause) const;

 private:
  void choose_separator();
  void find_data();
  void add_header(const Rows& row);

  std::string text_, origin_;
  Dialect dialect_;
  std::size_t least_columns_;
  char separator_ = ',';
  std::size_t first_line_ = 0;
  std::size_t columns_ = 0;
  std::vector<std::vector<std::string>> headers_;  // every row above the data
};

// A number, a date or a clock time, in any spelling.
bool is_value(std::string_view cell);

}  // namespace slackwater
