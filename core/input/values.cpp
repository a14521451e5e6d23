#include "core/input/values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/duration.hpp"
#include "core/input/limits.hpp"
#include "core/input/table/text.hpp"

namespace slackwater {
namespace {

constexpr const char* duration_forms =
    R"(a number of seconds without quotes, or a duration in s, min, h or d, such as "24h")";

double usable_seconds(const Node& node, double seconds) {
  if (std::abs(seconds) <= limits::magnitude) return seconds;
  throw node.error(fmt::format("this must lie within {:g} s of zero. Check the units.", limits::magnitude));
}

// A held last row lasts as long as the row before it: 24 hourly totals cover a day.
double last_covered(const Table& table, Interpolation interpolation) {
  const double last = table.keys.back();
  const auto first_of_last = std::lower_bound(table.keys.begin(), table.keys.end(), last);
  if (interpolation != Interpolation::hold || first_of_last == table.keys.begin()) return last;
  return last + (last - first_of_last[-1]);
}

Interpolation read_interpolation(const Node& table) {
  if (!table.has("interpolation")) return Interpolation::linear;
  return static_cast<Interpolation>(table["interpolation"].choice({"linear", "hold", "cosine"}));
}

}  // namespace

void require_usable(const Node& node, double value, const char* argument, double at) {
  if (!(std::abs(value) <= limits::magnitude)) throw unusable_value(node, value, argument, at);
}

InputError unusable_value(const Node& node, double value, const char* argument, double at) {
  return node.error(
      fmt::format("this gives {} at {} = {:g}, where a finite number is needed. Guard it with a ? b : c.",
                  std::isnan(value) ? "NaN" : fmt::format("{:g}", value), argument, at));
}

bool covers(const Table& table, Interval needed, Interpolation interpolation) {
  const auto [from, to] = needed;
  const double slack = 1e-9 * (to - from) + 1e-14 * std::abs(to);
  return table.keys.size() == 1 ||
         (table.keys.front() <= from + slack && last_covered(table, interpolation) >= to - slack);
}

double read_moment(const Node& node, const Timing& time) {
  if (!node.json().is_string()) return node.number();
  if (const auto seconds = parse_duration(node.text())) return usable_seconds(node, *seconds);
  const auto date = parse_date(trim(node.text()), DateOrder::year_first_only);
  if (!date)
    throw node.error(
        fmt::format(R"(this must be {}, or a date such as "2024-02-01 06:30".)", duration_forms));
  if (!time.epoch) throw node.error("a date needs time.start to be a date too.");
  return *date - *time.epoch;
}

double read_duration(const Node& node) {
  if (!node.json().is_string()) return node.positive();
  const auto seconds = parse_duration(node.text());
  if (!seconds) throw node.error(fmt::format("this must be {}.", duration_forms));
  if (*seconds < 1 / limits::magnitude) throw node.error("this must be greater than 0.");
  return usable_seconds(node, *seconds);
}

void Values::set_parameter(const std::string& name, double value) {
  const auto index = static_cast<std::size_t>(
      std::find(parameter_names_.begin(), parameter_names_.end(), name) - parameter_names_.begin());
  if (index == parameter_names_.size()) parameter_names_.push_back(name);
  parameter_values_.resize(parameter_names_.size());
  parameter_values_[index] = value;
}

void Values::set_member(std::size_t index) {
  for (const auto& [name, list] : setup_.ensemble) set_parameter(name, list[index]);
}

std::vector<double> Values::variables(std::size_t arguments) const {
  std::vector<double> values(arguments);
  values.push_back(setup_.gravity);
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

Series Values::series(const Node& node) {
  const Timing& time = setup_.time;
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
    // Sampled again only to say where.
    const auto samples = series.range().magnitude() <= limits::magnitude ? nullptr : series.samples();
    for (std::size_t i = 0; samples != nullptr && i < samples->keys.size(); ++i)
      require_usable(node, samples->values[i], "t", samples->keys[i]);
    return series;
  }
  if (!node.json().is_object())
    throw node.error(
        R"(this must be a number, a formula in t, {"points": [[t, value], ...]} or {"file": ...}.)");
  const auto [known, is_new] = series_.try_emplace({node.path(), ""});
  if (!is_new) return known->second;
  const auto rows = table(node, TableKey::time, Interval{time.start, time.end});
  const Interpolation interpolation = read_interpolation(node);
  if (!covers(*rows, {time.start, time.end}, interpolation)) {
    const auto show = [&](double t) {
      return rows->dated ? format_date(*time.epoch + t) : fmt::format("{:.10g}", t);
    };
    throw node.error(fmt::format(
        "the table covers {} to {}, but the run is {} to {}. Extend the table, or shorten the run.",
        show(rows->keys.front()), show(last_covered(*rows, interpolation)), show(time.start),
        show(time.end)));
  }
  return known->second = Series(rows, interpolation);
}

}  // namespace slackwater
