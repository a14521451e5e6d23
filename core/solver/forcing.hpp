// A member's boundary and source series, as one step sees them.
#pragma once

#include "core/case/problem.hpp"

namespace slackwater {

// Whether every series stays close enough to a straight line between the two times.
bool is_forcing_straight(const Problem& problem, const Member& member, double from, double to,
                         double level_slack, double discharge_slack);

// Fills the plan's ends, and appends a rate for each source.
void plan_forcing(const Problem& problem, const Member& member, double from, double to, Plan& plan,
                  std::vector<double>& source_rates);

}  // namespace slackwater
