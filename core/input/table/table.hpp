// Columns of numbers from a saved spreadsheet.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/input/table/sheet.hpp"

namespace slackwater {

// Linear between rows. Keys never fall; one that repeats is a jump.
struct Table {
  std::vector<double> keys, values;
  bool dated = false;  // keys are seconds since 1970

  // At a jump, the value after it, or with `before` the one before. Constant beyond both ends.
  double at(double key, bool before = false) const;
  // Puts falling keys in order. Returns the first row that is out of order, if any.
  std::optional<std::size_t> sort_out();
};

// A name, or a number from 1, or neither for the default.
struct Column {
  std::string name;
  std::size_t number = 0;
};

enum class Gaps { error, interpolate, fill };

// What the values stand for. A level is also a depth, and an outflow is a rating curve's.
enum class Measure { other, level, bed, discharge, outflow, rain };

// What the case does with a table. The reader judges the file by it, and scales nothing.
struct TableUse {
  Measure measure = Measure::other;
  bool whole_discharge = false;  // in m3/s, rather than m2/s
  std::optional<double> scale, key_scale, key_offset;
  std::string interpolation;                        // empty unless the case gives it
  std::optional<double> epoch;                      // the date of time.start
  std::optional<double> start_zone;                 // its seconds ahead of UTC, if it has a zone
  std::optional<std::pair<double, double>> needed;  // the keys that the run asks for, in s or m

  double key_in_case(double key, bool dated) const;
};

struct TableOptions {
  Dialect dialect;
  std::vector<Column> key;  // several for a date in parts, from the year down
  Column value;
  bool timed = false;  // keys may be dates or clock times
  Gaps gaps = Gaps::error;
  double fill = 0;
  std::optional<std::vector<double>> missing;  // in place of -9999 and its relatives
  std::vector<std::string> missing_words;      // codes and flags that mark a gap
  TableUse use;
};

Table read_table(std::string bytes, const std::string& origin, const TableOptions& options,
                 std::vector<std::string>& warnings);

using NamedColumns = std::vector<std::pair<std::string, std::vector<double>>>;
// Leaves out columns of text, but refuses one that is named like one of the `parameters`.
NamedColumns read_named_columns(std::string bytes, const std::string& origin, const Dialect& dialect,
                                const std::vector<std::string>& parameters = {});

}  // namespace slackwater
