// The tables of a case: points, or a file and its options.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/input/schema.hpp"
#include "core/input/table/numbers.hpp"
#include "core/input/table/text.hpp"
#include "core/input/values.hpp"

namespace slackwater {
namespace {

constexpr std::array<const char*, 3> key_columns{"x_column", "time_column", "level_column"};

const Json& definition(const char* name) { return shared_definitions().at(name); }

std::vector<Column> read_key_columns(const Node& node, TableKey key) {
  if (key != TableKey::time || !node.json().is_array()) return {read_column(node)};
  if (node.list_size() == 0) throw node.error("this must list the columns of the date, from the year down.");
  std::vector<Column> columns;
  for (std::size_t i = 0; i < node.list_size(); ++i) columns.push_back(read_column(node.item(i)));
  return columns;
}

// Words add to the usual numbers, and numbers replace them.
void read_missing(const Node& node, TableOptions& options) {
  std::vector<double> numbers;
  for (std::size_t i = 0; i < node.list_size(); ++i) {
    const Node mark = node.item(i);
    if (!mark.json().is_string() || parse_number(mark.text(), '.')) {
      numbers.push_back(mark.number());
    } else {
      options.missing_words.push_back(mark.text());
    }
  }
  if (!numbers.empty() || options.missing_words.empty()) options.missing = numbers;
}

TableOptions read_options(const Node& node, TableKey key) {
  const char* key_column = key_columns[static_cast<int>(key)];
  for (const char* other : key_columns) {
    if (other != key_column && node.has(other))
      throw node[other].error(fmt::format("the key of this table is \"{}\".", key_column));
  }
  TableOptions options;
  options.dialect = read_dialect(node);
  if (node.has(key_column)) options.key = read_key_columns(node[key_column], key);
  if (node.has("column")) options.value = read_column(node["column"]);
  options.timed = key == TableKey::time;
  if (node.has("gaps") && node["gaps"].json().is_number()) {
    options.gaps = Gaps::fill;
    options.fill = node["gaps"].number();
  } else if (node.has("gaps")) {
    options.gaps = node["gaps"].choice({"error", "interpolate"}) == 0 ? Gaps::error : Gaps::interpolate;
  }
  if (node.has("missing")) read_missing(node["missing"], options);
  return options;
}

// By the key that the table stands under.
Measure measure_of(const Node& node) {
  const std::string name = node.path().substr(node.path().rfind('.') + 1);
  if (name == "level" || name == "depth") return Measure::level;
  if (name == "discharge" || name == "inflow") return Measure::discharge;
  if (name == "rating_curve") return Measure::outflow;
  if (name == "rain") return Measure::rain;
  return name == "bed" ? Measure::bed : Measure::other;
}

TableUse read_use(const Node& node, std::optional<Interval> needed, const CommonCase& setup) {
  TableUse use;
  use.measure = measure_of(node);
  if (node.has("scale")) use.scale = node["scale"].number();
  if (node.has("key_scale")) use.key_scale = node["key_scale"].positive();
  if (node.has("key_offset")) use.key_offset = node["key_offset"].number();
  if (node.has("interpolation") && node["interpolation"].json().is_string())
    use.interpolation = node["interpolation"].text();
  use.whole_discharge = setup.has_whole_discharges;
  use.epoch = setup.time.epoch;
  use.start_zone = setup.time.zone;
  if (needed) use.needed = {needed->low, needed->high};
  return use;
}

}  // namespace

Column read_column(const Node& node) {
  if (node.json().is_string() && !node.text().empty()) return {node.text(), 0};
  return {"", static_cast<std::size_t>(node.integer(1, limits::table_columns))};
}

Dialect read_dialect(const Node& node) {
  Dialect dialect;
  if (node.has("separator")) {
    const std::string separator = node["separator"].text();
    if (separator.size() != 1 || separator.find_first_of("\r\n\"'") == 0) {
      throw node["separator"].error(R"(this must be one character, such as ";", "\t" or " ".)");
    }
    dialect.separator = separator.front();
  }
  if (node.has("decimal")) dialect.decimal = node["decimal"].choice({".", ","}) == 0 ? '.' : ',';
  if (node.has("encoding")) dialect.encoding = node["encoding"].text();
  if (node.has("skip_rows")) dialect.skip_rows = node["skip_rows"].integer(0, limits::cells);
  if (node.has("date_order")) {
    dialect.date_order =
        node["date_order"].choice({"dmy", "mdy"}) == 0 ? DateOrder::day_first : DateOrder::month_first;
  }
  return dialect;
}

std::shared_ptr<const Table> Values::table(const Node& node, TableKey key, std::optional<Interval> needed) {
  auto& table = tables_[node.path()];
  if (table) return table;
  Json either = definition("file");
  either["properties"].update(definition("points").at("properties"));
  node.conform(either);
  const std::string form = node.one_of({"points", "file"});
  if (form.empty()) throw node.error(R"(a table needs "points" or "file".)");
  if (key != TableKey::time && node.has("interpolation")) {
    throw node["interpolation"].error(
        "only a series in time takes this key. A field or a rating curve is always linear. Remove it.");
  }
  table = std::make_shared<const Table>(form == "file" ? table_from_file(node, key, needed)
                                                       : table_from_points(node, key));
  return table;
}

Table Values::table_from_points(const Node& node, TableKey key) const {
  node.conform(definition("points"));
  const Node points = node["points"];
  if (points.list_size() == 0) throw points.error("a table needs at least one row.");
  Table table;
  for (std::size_t i = 0; i < points.list_size(); ++i) {
    const Node row = points.item(i);
    if (row.list_size() != 2) throw row.error("a row is a pair of numbers.");
    table.keys.push_back(key == TableKey::time ? read_moment(row.item(0), setup_.time)
                                               : row.item(0).number());
    table.values.push_back(row.item(1).number());
  }
  if (node.has("key_offset")) {
    const double offset = node["key_offset"].number();
    for (double& shifted : table.keys) shifted += offset;
  }
  if (const auto row = table.sort_out())
    throw points.item(*row).error("this row is out of order. Sort the rows.");
  return table;
}

std::filesystem::path Values::path_of(const Node& file) const {
  std::string name = file.text();
  std::error_code ignored;
  if (!std::filesystem::exists(folder_ / name, ignored)) std::replace(name.begin(), name.end(), '\\', '/');
  std::filesystem::path path = folder_ / name;
  if (std::filesystem::is_character_file(path, ignored)) throw file.error("this is a device. Name a file.");
  return path;
}

std::pair<std::string, std::string> Values::bytes_and_name(const Node& file, std::uintmax_t limit) {
  const std::filesystem::path path = path_of(file);
  setup_.input_files.push_back(path);
  try {
    return {read_bytes(path, limit), path.string()};
  } catch (const InputError& error) {
    throw file.error(error.what());
  }
}

Table Values::table_from_file(const Node& node, TableKey key, std::optional<Interval> needed) {
  TableOptions options = read_options(node, key);
  options.use = read_use(node, needed, setup_);
  auto [bytes, name] = bytes_and_name(node["file"]);
  Table table;
  std::vector<std::string> warnings;
  try {
    table = read_table(std::move(bytes), name, options, warnings);
  } catch (const InputError& error) {
    throw InputError(node.path() + ": " + error.what());
  }
  for (const std::string& warning : warnings) setup_.warnings.push_back(node.path() + ": " + warning);
  if (table.dated && !setup_.time.epoch) {
    throw node.error(fmt::format("this table has dates, so time.start must be a date too, such as \"{}\".",
                                 format_date(table.keys.front())));
  }
  if (table.dated && node.has("key_scale"))
    throw node["key_scale"].error("dates cannot be scaled. Remove this key.");
  const double scale = options.use.scale.value_or(1);
  const double offset = node.has("offset") ? node["offset"].number() : 0;
  for (std::size_t i = 0; i < table.keys.size(); ++i) {
    table.keys[i] = options.use.key_in_case(table.keys[i], table.dated);
    table.values[i] = table.values[i] * scale + offset;
    if (!(std::max(std::abs(table.keys[i]), std::abs(table.values[i])) <= limits::magnitude)) {
      throw node.error(
          fmt::format("the row ({:g}, {:g}) is too large. Check the units.", table.keys[i], table.values[i]));
    }
  }
  return table;
}

NamedColumns Values::named_columns(const Node& node) {
  node.conform(definition("members"));
  const Dialect dialect = read_dialect(node);
  auto [bytes, name] = bytes_and_name(node["file"]);
  return read_named_columns(std::move(bytes), name, dialect, parameter_names_);
}

}  // namespace slackwater
