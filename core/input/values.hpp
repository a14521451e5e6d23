// Formulas, series and tables, in all their forms.
#pragma once

#include <map>
#include <set>

#include "core/input/common_case.hpp"
#include "core/input/limits.hpp"
#include "core/input/node.hpp"
#include "core/input/series.hpp"

namespace slackwater {

// Seconds, from a number, a duration such as "24h", or a date.
double read_moment(const Node& node, const Timing& time);
// Positive seconds, from a number or a duration.
double read_duration(const Node& node);

// Refuses what a formula gave at this value of its argument, unless it is finite and of a physical size.
void require_usable(const Node& node, double value, const char* argument, double at);
InputError unusable_value(const Node& node, double value, const char* argument, double at);
bool covers(const Table& table, Interval needed, Interpolation interpolation = Interpolation::linear);

// From the keys beside "file".
Dialect read_dialect(const Node& node);
Column read_column(const Node& node);

// What the first column of a table is.
enum class TableKey { x, time, level };

// Evaluates values for one member after another, reading each file and formula once.
class Values {
 public:
  Values(CommonCase& setup, std::filesystem::path folder) : setup_(setup), folder_(std::move(folder)) {}

  void set_parameter(const std::string& name, double value);
  // Gives the ensemble's parameters this member's values.
  void set_member(std::size_t index);
  // Keeps a parameter from taking the name of a model's further coordinate.
  void reserve(std::string name) { reserved_ = std::move(name); }
  const std::string& reserved() const { return reserved_; }
  bool is_used(const std::string& parameter) const { return used_.count(parameter) > 0; }

  const std::filesystem::path& folder() const { return folder_; }
  // Of an input that the case names, perhaps with the slashes of Windows.
  std::filesystem::path path_of(const Node& file) const;
  // Reads an input, and notes it so that no result replaces it.
  std::pair<std::string, std::string> bytes_and_name(const Node& file,
                                                     std::uintmax_t limit = limits::table_bytes);

  Series series(const Node& node);
  // `needed` are the keys that the run will ask for.
  std::shared_ptr<const Table> table(const Node& node, TableKey key, std::optional<Interval> needed = {});
  NamedColumns named_columns(const Node& node);
  // In these arguments. Its variables are they, then gravity and the parameters.
  std::shared_ptr<const Formula> formula(const Node& node, std::vector<std::string> names);
  std::vector<double> variables(std::size_t arguments) const;

 private:
  Table table_from_file(const Node& node, TableKey key, std::optional<Interval> needed);
  Table table_from_points(const Node& node, TableKey key) const;

  CommonCase& setup_;
  std::filesystem::path folder_;
  std::vector<std::string> parameter_names_;
  std::vector<double> parameter_values_;
  std::string reserved_;
  std::set<std::string> used_;
  // By path in the case.
  std::map<std::string, std::shared_ptr<const Formula>> formulas_;
  std::map<std::string, std::shared_ptr<const Table>> tables_;
  // And by the parameters that the formula uses, so that members which agree in those share a series.
  // Their bytes are the key, which tells 0 from -0.
  std::map<std::pair<std::string, std::string>, Series> series_;
};

}  // namespace slackwater
