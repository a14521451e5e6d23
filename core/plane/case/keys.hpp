// The plane's keys, in the order that they are read, and the checks that follow them.
#pragma once

#include <array>

#include "core/plane/case/terrain.hpp"

namespace slackwater::plane {

// By side, and then by `gain::nodata`.
inline constexpr std::array<const char*, 5> rim_keys{"west", "east", "south", "north", "nodata"};

// The reader takes the keys of these from them.
const Json& plane_definitions();

std::vector<Key> domain_keys(PlaneProblem& problem);
// These fill the problem's last member. What all members share comes from the first.
std::vector<Key> field_keys(PlaneProblem& problem);
std::vector<Key> boundary_keys(PlaneProblem& problem, Values& values);
Key sources_key(PlaneProblem& problem, Values& values);
std::vector<Key> wind_and_rotation_keys(PlaneProblem& problem, Values& values);

// Of the whole grid, in the order of their cells.
std::vector<Face> faces_on_nodata(const Setup& setup, const Array& bed);

// These take the digests that need the fields: of the last member, and after all members.
void digest_fields(PlaneProblem& problem);
void digest_patches(PlaneProblem& problem);

// Of the last member.
void warn_of_slips(const Node& root, PlaneProblem& problem);
// A warning, or nothing. No water rises above `reach`.
std::string crest_lost_by_coarsening(const Terrain& terrain, const Fields& fields, double reach);

}  // namespace slackwater::plane
