// The line's keys, in the order that they are read.
#pragma once

#include "core/line/problem.hpp"

namespace slackwater {

// These fill the problem's last member.
std::vector<Key> field_keys(LineProblem& problem, Values& values);
std::vector<Key> forcing_keys(LineProblem& problem, Values& values);

// Those of a reach, in reach/.
std::vector<Key> section_keys(LineProblem& problem, Values& values);
std::vector<Key> shape_keys(LineProblem& problem, Values& values);
Key weir_key(LineProblem& problem, Values& values);
void require_surveyed(const Node& extent, const LineProblem& problem);
void check_friction_keys(const Node& friction, const LineProblem& problem);
// Gives the last member what a survey holds: its bed, and any roughness.
void begin_surveyed_member(LineProblem& problem);
// Gives the last member its sections, once its other keys are read.
void shape_member(const Node& root, Values& values, LineProblem& problem);

// A field at the cell centres. `bed` is null while the bed itself is read.
Array sample_field(const Node& node, Values& values, const Domain& domain, const Array* bed);

// Sets the last member's depth and discharge.
void read_earlier_result(const Node& node, const Values& values, LineProblem& problem);

// Refuses what the scheme cannot do with the last member, and warns of what it does badly.
void check_scheme_suits(const Node& root, LineProblem& problem);

}  // namespace slackwater
