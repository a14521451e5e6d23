#include "core/run/forcing.hpp"

#include <algorithm>

#include "core/run/tuning.hpp"

namespace slackwater {

SeriesReader Workspace::reader_of(const Series& series) {
  const Formula* formula = series.is_constant() ? nullptr : series.formula();
  if (formula != nullptr) formula = &formulas.try_emplace(formula, *formula).first->second;
  return {series, formula, &memory};
}

bool is_flow_straight(SeriesReader& series, double from, double to, double slack) {
  const double size = std::max(std::abs(series.at(from)), std::abs(series.at(to, true)));
  return series.is_straight(from, to,
                            std::max({std::min(slack, tuning::flow_share * size),
                                      tuning::flow_round_off * size, tuning::least_slack_share * slack}));
}

}  // namespace slackwater
