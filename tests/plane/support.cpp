#include "tests/plane/support.hpp"

#include "core/plane/gauges.hpp"

namespace slackwater::test::flow {
namespace {

std::size_t place_in(const Settings& names, const std::string& name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw std::out_of_range("there is no " + name);
  return found - names.begin();
}

Settings names_with(const Catalogue& catalogue, Role role) {
  Settings names;
  for (const Variable* variable : catalogue.with(role)) names.push_back(variable->name);
  return names;
}

}  // namespace

Basin::Basin(const Json& setup, std::int64_t most_steps)
    : case_(load(setup)),
      problem_(dynamic_cast<const plane::PlaneProblem&>(case_.problem())),
      simulation_(problem_),
      most_steps_(most_steps),
      samples_(simulation_.take_samples(0)) {}

Basin& Basin::run_to(double time) {
  simulation_.advance({time, HUGE_VAL, HUGE_VAL, nullptr, most_steps_});
  EXPECT_EQ(state().time, time) << state().failure << " after " << attempts() << " steps";
  const Vector samples = simulation_.take_samples(0);
  samples_.insert(samples_.end(), samples.begin(), samples.end());
  const double volume = balance("volume");
  // Rain that soaks in as it falls leaves no volume to measure its round-off against.
  const double round_off = 1e-14 * std::abs(state().gained[plane::gain::rain].value);
  EXPECT_NEAR(volume, state().expected_volume(), 1e-10 * state().largest_volume + round_off)
      << "at t = " << time;
  return *this;
}

Basin& Basin::run() {
  for (const double time : problem_.output.frame_times) {
    if (time > state().time && run_to(time).state().time < time) break;
  }
  return *this;
}

double Basin::balance(const std::string& term) {
  const Settings terms = names_with(simulation_.catalogue(), Role::balance);
  return simulation_.audit(0).at(place_in(terms, "balance/" + term));
}

Vector Basin::at_centres(const Map& map) const {
  Vector values;
  for (int row = 0; row < grid().rows; ++row) {
    for (int column = 0; column < grid().columns; ++column)
      values.push_back(map(grid().x_of(column), grid().y_of(row)));
  }
  return values;
}

double Basin::at(const std::string& variable, double x, double y) const {
  const auto column = static_cast<std::size_t>((x - grid().west_edge) / grid().cell_width);
  const auto row = static_cast<std::size_t>((grid().north_edge - y) / grid().cell_width);
  return (*this)[variable].at(row * grid().columns + column);
}

double Basin::largest(const std::string& variable, const Map& where) const {
  const Vector values = (*this)[variable];
  const Vector chosen = where ? at_centres(where) : Vector(values.size(), 1);
  double largest = 0;
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    if (chosen[cell] == 0 || std::isnan(bed()[cell])) continue;
    if (std::isnan(values[cell])) return NAN;
    largest = std::max(largest, std::abs(values[cell]));
  }
  return largest;
}

Vector Basin::column_of_samples(std::size_t column) const {
  const Output& output = problem_.output;
  const std::size_t width = plane::Gauges::variables * output.gauges.size() + output.sections.size();
  Vector values;
  for (std::size_t i = column; i < samples_.size(); i += width) values.push_back(samples_[i]);
  return values;
}

Vector Basin::gauge(const std::string& name, const std::string& variable) const {
  const Settings& gauges = problem_.output.gauges;
  const Settings variables = names_with(simulation_.catalogue(), Role::gauge);
  return column_of_samples(place_in(variables, "gauges/" + variable) * gauges.size() +
                           place_in(gauges, name));
}

Vector Basin::section(const std::string& name) const {
  const Output& output = problem_.output;
  return column_of_samples(plane::Gauges::variables * output.gauges.size() + place_in(output.sections, name));
}

Json rows_of(const Vector& values, int columns) {
  Json rows = Json::array();
  for (auto row = values.begin(); row != values.end(); row += columns)
    rows.push_back(Vector(row, row + columns));
  return rows;
}

Json raster_of(const Folder& folder, const Vector& values, int columns, double cell_width) {
  std::string text =
      fmt::format("ncols {}\nnrows {}\nxllcorner 0\nyllcorner 0\ncellsize {}\nNODATA_value -9999\n", columns,
                  values.size() / columns, cell_width);
  for (std::size_t cell = 0; cell < values.size(); ++cell)
    text += fmt::format("{:.6f}{}", std::isnan(values[cell]) ? -9999 : values[cell],
                        (cell + 1) % columns == 0 ? '\n' : ' ');
  return {{"raster", folder.write("bed.asc", text).string()}};
}

}  // namespace slackwater::test::flow
