#include "core/case/values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/case/schema.hpp"
#include "core/limits.hpp"
#include "core/table/text.hpp"

namespace slackwater {
namespace {

constexpr std::array<const char*, 3> key_columns{"x_column", "time_column", "level_column"};

const Json& definition(const char* name) { return case_schema().at("definitions").at(name); }

Column read_column(const Node& table, const char* key) {
  if (!table.has(key)) return {};
  const Node node = table[key];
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

TableOptions read_options(const Node& node, Values::Key key) {
  const char* key_column = key_columns[static_cast<int>(key)];
  for (const char* other : key_columns) {
    if (other != key_column && node.has(other))
      throw node[other].error(fmt::format("the key of this table is \"{}\".", key_column));
  }
  TableOptions options;
  options.dialect = read_dialect(node);
  options.key = read_column(node, key_column);
  options.value = read_column(node, "column");
  options.timed = key == Values::Key::time;
  if (node.has("gaps") && node["gaps"].json().is_number()) {
    options.gaps = Gaps::fill;
    options.fill = node["gaps"].number();
  } else if (node.has("gaps")) {
    options.gaps = node["gaps"].choice({"error", "interpolate"}) == 0 ? Gaps::error : Gaps::interpolate;
  }
  if (node.has("missing")) options.missing = node["missing"].numbers();
  return options;
}

void require_usable(const Node& node, double value, const char* argument, double at) {
  if (std::abs(value) <= limits::magnitude) return;
  throw node.error(
      fmt::format("this gives {} at {} = {:g}, where a finite number is needed. Guard it with a ? b : c.",
                  std::isnan(value) ? "NaN" : fmt::format("{:g}", value), argument, at));
}

bool covers(const Table& table, double from, double to) {
  const double slack = 1e-9 * (to - from) + 1e-14 * std::abs(to);
  return table.keys.size() == 1 || (table.keys.front() <= from + slack && table.keys.back() >= to - slack);
}

}  // namespace

double read_moment(const Node& node, const Timing& time) {
  if (!node.json().is_string()) return node.number();
  const auto date = parse_date(trim(node.text()), DateOrder::year_first_only);
  if (!date) throw node.error("this must be a number of seconds, or a date such as \"2024-02-01 06:30\".");
  if (!time.epoch) throw node.error("a date needs time.start to be a date too.");
  return *date - *time.epoch;
}

void Values::set_parameter(const std::string& name, double value) {
  const auto index = static_cast<std::size_t>(
      std::find(parameter_names_.begin(), parameter_names_.end(), name) - parameter_names_.begin());
  if (index == parameter_names_.size()) parameter_names_.push_back(name);
  parameter_values_.resize(parameter_names_.size());
  parameter_values_[index] = value;
}

std::vector<double> Values::variables(std::size_t arguments) const {
  std::vector<double> values(arguments);
  values.push_back(problem_.gravity);
  values.insert(values.end(), parameter_values_.begin(), parameter_values_.end());
  return values;
}

std::shared_ptr<const Formula> Values::formula(const Node& node, std::vector<std::string> names) {
  auto& formula = formulas_[node.path()];
  if (formula) return formula;
  names.emplace_back("g");
  names.insert(names.end(), parameter_names_.begin(), parameter_names_.end());
  const std::string& text = node.text();
  try {
    formula = std::make_shared<const Formula>(text, names);
  } catch (const InputError& error) {
    const bool file_name =
        lower(text).find(".csv") != std::string::npos || lower(text).find(".txt") != std::string::npos;
    throw node.error(file_name ? R"(a file is written as {"file": "name.csv"}.)" : error.what());
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (formula->uses(i)) used_.insert(names[i]);
  }
  return formula;
}

std::vector<double> Values::field(const Node& node, const std::vector<double>* bed) {
  const Domain& domain = problem_.domain;
  if (node.json().is_array()) {
    if (node.list_size() == static_cast<std::size_t>(domain.cells)) return node.numbers();
    throw node.error(fmt::format(
        R"(this has {} values for {} cells. Give one for each cell, or use {{"points": [[x, value], ...]}}.)",
        node.list_size(), domain.cells));
  }
  std::vector<double> values(domain.cells);
  if (node.json().is_string()) {
    using Names = std::vector<std::string>;
    const auto expression = formula(node, bed != nullptr ? Names{"x", "z"} : Names{"x"});
    const std::vector<double> constants = variables(bed != nullptr ? 2 : 1);
    std::vector<double>& arguments = expression->variables();
    std::copy(constants.begin(), constants.end(), arguments.begin());
    for (std::int64_t i = 0; i < domain.cells; ++i) {
      arguments[0] = domain.centre(i);
      if (bed != nullptr) arguments[1] = (*bed)[i];
      values[i] = expression->evaluate();
      require_usable(node, values[i], "x", arguments[0]);
    }
  } else if (node.json().is_object()) {
    const auto rows = table(node, Key::x);
    if (!covers(*rows, domain.centre(0), domain.centre(domain.cells - 1))) {
      throw node.error(fmt::format(
          "the table covers x from {:.10g} to {:.10g}, but the domain is {:.10g} to {:.10g}. Extend the "
          "table, or shorten domain.x.",
          rows->keys.front(), rows->keys.back(), domain.left, domain.right));
    }
    for (std::int64_t i = 0; i < domain.cells; ++i) values[i] = rows->at(domain.centre(i));
  } else {
    if (!node.json().is_number()) throw node.error("this must be a number, a formula, a list or a table.");
    std::fill(values.begin(), values.end(), node.number());
  }
  return values;
}

Series Values::series(const Node& node) {
  const Timing& time = problem_.time;
  if (node.json().is_number()) return Series(node.number());
  if (node.json().is_string()) {
    const auto expression = formula(node, {"t"});
    std::vector<double> constants = variables(1);
    for (std::size_t i = 0; i < constants.size(); ++i) constants[i] = expression->uses(i) ? constants[i] : 0;
    const std::string bytes(reinterpret_cast<const char*>(constants.data()),
                            constants.size() * sizeof(double));
    const auto [known, is_new] = series_.try_emplace({node.path(), bytes});
    Series& series = known->second;
    if (!is_new) return series;
    series = Series(expression, std::move(constants), time.start, time.end);
    require_usable(node, series.at(time.start), "t", time.start);
    const auto samples = series.samples();
    for (std::size_t i = 0; samples != nullptr && i < samples->keys.size(); ++i)
      require_usable(node, samples->values[i], "t", samples->keys[i]);
    return series;
  }
  if (!node.json().is_object())
    throw node.error(
        R"(this must be a number, a formula in t, {"points": [[t, value], ...]} or {"file": ...}.)");
  const auto rows = table(node, Key::time);
  if (!covers(*rows, time.start, time.end)) {
    const auto show = [&](double t) {
      return rows->dated ? format_date(*time.epoch + t) : fmt::format("{:.10g}", t);
    };
    throw node.error(fmt::format(
        "the table covers {} to {}, but the run is {} to {}. Extend the table, or shorten the run.",
        show(rows->keys.front()), show(rows->keys.back()), show(time.start), show(time.end)));
  }
  return Series(rows);
}

std::shared_ptr<const Table> Values::table(const Node& node, Key key) {
  auto& table = tables_[node.path()];
  if (table) return table;
  Json either = definition("file");
  either["properties"].update(definition("points").at("properties"));
  node.conform(either);
  const std::string form = node.one_of({"points", "file"});
  if (form.empty()) throw node.error(R"(a table needs "points" or "file".)");
  table = std::make_shared<const Table>(form == "file" ? table_from_file(node, key)
                                                       : table_from_points(node, key));
  return table;
}

Table Values::table_from_points(const Node& node, Key key) const {
  node.conform(definition("points"));
  const Node points = node["points"];
  if (points.list_size() == 0) throw points.error("a table needs at least one row.");
  Table table;
  for (std::size_t i = 0; i < points.list_size(); ++i) {
    const Node row = points.item(i);
    if (row.list_size() != 2) throw row.error("a row is a pair of numbers.");
    table.keys.push_back(key == Key::time ? read_moment(row.item(0), problem_.time) : row.item(0).number());
    table.values.push_back(row.item(1).number());
  }
  if (const auto row = table.sort_out())
    throw points.item(*row).error("this row is out of order. Sort the rows.");
  return table;
}

std::pair<std::string, std::string> Values::bytes_and_name(const Node& file) {
  std::string name = file.text();
  std::error_code ignored;
  if (!std::filesystem::exists(folder_ / name, ignored)) std::replace(name.begin(), name.end(), '\\', '/');
  const std::filesystem::path path = folder_ / name;
  if (std::filesystem::is_character_file(path, ignored)) throw file.error("this is a device. Name a file.");
  problem_.input_files.push_back(path);
  try {
    return {read_bytes(path, limits::table_bytes), path.string()};
  } catch (const InputError& error) {
    throw file.error(error.what());
  }
}

Table Values::table_from_file(const Node& node, Key key) {
  const TableOptions options = read_options(node, key);
  auto [bytes, name] = bytes_and_name(node["file"]);
  Table table;
  try {
    table = read_table(std::move(bytes), name, options, problem_.warnings);
  } catch (const InputError& error) {
    throw InputError(node.path() + ": " + error.what());
  }
  if (table.dated && !problem_.time.epoch) {
    throw node.error(fmt::format("this table has dates, so time.start must be a date too, such as \"{}\".",
                                 format_date(table.keys.front())));
  }
  if (table.dated && node.has("key_scale"))
    throw node["key_scale"].error("dates cannot be scaled. Remove this key.");
  const double key_scale = node.has("key_scale") ? node["key_scale"].positive() : 1;
  const double scale = node.has("scale") ? node["scale"].number() : 1;
  const double offset = node.has("offset") ? node["offset"].number() : 0;
  for (std::size_t i = 0; i < table.keys.size(); ++i) {
    table.keys[i] = table.dated ? table.keys[i] - *problem_.time.epoch : table.keys[i] * key_scale;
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
  return read_named_columns(std::move(bytes), name, dialect);
}

}  // namespace slackwater
