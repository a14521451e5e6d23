#include "core/plane/wind.hpp"

#include <algorithm>

namespace slackwater::plane {
namespace {

constexpr double air_density = 1.2;
constexpr double radians_per_degree = M_PI / 180;

bool is_table(const Series& series) { return !series.is_constant() && series.formula() == nullptr; }

// From 350 to 10 degrees the wind turns by 20, and not back through south.
Series turning_the_short_way(const Series& direction) {
  if (!is_table(direction)) return direction;
  auto table = std::make_shared<Table>(*direction.samples());
  Array& degrees = table->values;
  for (std::size_t row = 1; row < degrees.size(); ++row) {
    const double turn = degrees[row] - degrees[row - 1];
    degrees[row] -= 360 * std::round((turn - std::remainder(turn, 360.0)) / 360);
  }
  return Series(std::move(table), direction.interpolation());
}

double size_of(const Wind::Stress& stress) { return std::hypot(stress[0], stress[1]); }

}  // namespace

// Wu (1982), J. Geophys. Res. 87(C12). The drag stops growing once the wind has a hurricane's force.
double drag_of_wind(double speed) {
  constexpr double hurricane_speed = 33;
  return 1e-3 * (0.8 + 0.065 * std::min(speed, hurricane_speed));
}

Wind::Wind(const PlaneProblem& problem, const Member& member, Workspace& workspace)
    : member_(member),
      kind_(problem.wind),
      density_(problem.density),
      second_series_(kind_ == WindKind::speed ? turning_the_short_way(member.wind[1]) : member.wind[1]),
      first_(workspace.reader_of(member.wind[0])),
      second_(workspace.reader_of(second_series_)) {
  if (member.wind_drag) drag_.emplace(workspace.reader_of(*member.wind_drag));
}

double Wind::grip(double speed, std::optional<double> drag) const {
  return air_density / density_ * drag.value_or(drag_of_wind(std::abs(speed)));
}

double Wind::grip_at(double time, bool before) {
  return grip(first_.at(time, before), drag_ ? std::optional(drag_->at(time, before)) : std::nullopt);
}

Wind::Stress Wind::at(double time, bool before) {
  if (kind_ == WindKind::none) return {0, 0};
  const double first = first_.at(time, before);
  const double second = second_.at(time, before);
  if (kind_ == WindKind::stress) return {first / density_, second / density_};
  // The direction is where the wind comes from, clockwise from north.
  const double stress = grip_at(time, before) * first * std::abs(first);
  return {-stress * std::sin(second * radians_per_degree), -stress * std::cos(second * radians_per_degree)};
}

bool Wind::is_straight(double from, double to, double slack) {
  if (kind_ == WindKind::none) return true;
  if (kind_ == WindKind::stress)
    return first_.is_straight(from, to, slack * density_) && second_.is_straight(from, to, slack * density_);

  // Straight series still make a bent stress, since it grows as the square of the speed, and turns.
  const Stress before = at(from);
  const Stress middle = at(0.5 * (from + to));
  const Stress after = at(to, true);
  if (size_of({middle[0] - 0.5 * (before[0] + after[0]), middle[1] - 0.5 * (before[1] + after[1])}) > slack)
    return false;

  // Each series may stray by what changes the stress by the slack. An arc of angle a strays by a^2 / 8.
  const double speed = std::max(std::abs(first_.at(from)), std::abs(first_.at(to, true)));
  const double most_grip = std::max(grip_at(from, false), grip_at(to, true));
  const double stress = most_grip * speed * speed;
  const double turn = (second_.at(to, true) - second_.at(from)) * radians_per_degree;
  if (stress * turn * turn > 8 * slack) return false;
  if (most_grip > 0 && !first_.is_straight(from, to, std::sqrt(speed * speed + slack / most_grip) - speed))
    return false;
  if (stress > 0 && !second_.is_straight(from, to, slack / stress / radians_per_degree)) return false;
  return !drag_ || speed == 0 || drag_->is_straight(from, to, slack / (grip(speed, 1.0) * speed * speed));
}

double Wind::foretold(double start, double time) const {
  const auto value_of = [&](const Series& series) {
    return series.formula() != nullptr ? series.evaluate(time) : series.at(start);
  };
  if (kind_ == WindKind::none) return 0;
  const double first = value_of(member_.wind[0]);
  if (kind_ == WindKind::stress) return std::hypot(first, value_of(member_.wind[1])) / density_;
  const auto drag = member_.wind_drag ? std::optional(value_of(*member_.wind_drag)) : std::nullopt;
  return grip(first, drag) * first * first;
}

bool Wind::has_table() const {
  return is_table(member_.wind[0]) || (kind_ == WindKind::stress && is_table(member_.wind[1]));
}

}  // namespace slackwater::plane
