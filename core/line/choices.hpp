// The schemes, boundaries and friction laws. Each row drives parsing, the schema and error messages.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "kernels/line/step.hpp"
#include "kernels/physics/friction_laws.hpp"

namespace slackwater {

// What a scheme may do beyond wet flow between the paper's constant boundaries.
enum class Ability : unsigned {
  dry_land = 1U << 0,
  friction = 1U << 1,
  sources = 1U << 2,
  // Of every type, changing in time, at a dry or sloping end, and withdrawing no more than there is.
  any_boundary = 1U << 3,
  control_error = 1U << 4,
  large_step_on_any_bed = 1U << 5,
  cross_sections = 1U << 6,
};

struct Scheme {
  const char* name;
  Numerics numerics;
  double default_cfl;
  double stable_cfl;  // no ripple grows up to this, at any Froude number
  unsigned abilities = 0;

  bool can(Ability ability) const { return (abilities & static_cast<unsigned>(ability)) != 0; }
};

constexpr unsigned every_ability = ~0U;

inline constexpr std::array<Scheme, 8> schemes{{
    {"exex-loc", {Method::lagrange_projection, false, false}, 0.5, 1},
    {"exex-glob", {Method::lagrange_projection, false, true}, 0.5, 1},
    {"imex-loc", {Method::lagrange_projection, true, false}, 0.5, 1},
    {"imex-glob", {Method::lagrange_projection, true, true}, 0.5, 1},
    {"hllacu", {Method::hllacu, false, false}, 0.5, 1, static_cast<unsigned>(Ability::dry_land)},
    {"hrhll", {Method::hrhll, false, false}, 0.5, 1, static_cast<unsigned>(Ability::dry_land)},
    {"exex2", {Method::second_order, false, false}, 0.8, 0.8, every_ability},
    {"imex2", {Method::second_order, true, false}, 0.8, 0.8, every_ability},
}};

inline const Scheme& scheme_named(std::string_view name) {
  return *std::find_if(schemes.begin(), schemes.end(),
                       [&](const Scheme& scheme) { return scheme.name == name; });
}

// A boundary is a bare word, or a key with a value of this kind.
enum class Takes { nothing, series, slope, table };

struct BoundaryType {
  const char* name;
  EndKind kind;
  Takes takes;
  bool in_paper;
  const char* description;
};

inline constexpr std::array<BoundaryType, 10> boundary_types{{
    {"wall", EndKind::wall, Takes::nothing, true, "Nothing passes."},
    {"open", EndKind::open, Takes::nothing, true, "Zero gradient."},
    {"periodic", EndKind::periodic, Takes::nothing, true, "Joined to the other end."},
    {"absorbing", EndKind::absorbing, Takes::nothing, false, "Lets waves out, into the initial state."},
    {"level", EndKind::level, Takes::series, true, "Level in m."},
    {"depth", EndKind::depth, Takes::series, true, "Depth in m. With discharge, a supercritical inlet."},
    {"discharge", EndKind::discharge, Takes::series, true,
     "Discharge in m2/s, or m3/s in a reach, positive along x."},
    {"incoming_wave", EndKind::incoming_wave, Takes::series, false,
     "Level in m of a wave that enters while others leave."},
    {"normal_depth", EndKind::normal_depth, Takes::slope, false, "Uniform flow out, down this slope."},
    {"rating_curve", EndKind::rating, Takes::table, false,
     "A table of level in m and outflow in m2/s, or m3/s in a reach."},
}};

template <class Rows>
std::vector<std::string> names_of(const Rows& rows) {
  std::vector<std::string> names;
  names.reserve(rows.size());
  for (const auto& row : rows) names.emplace_back(row.name);
  return names;
}

}  // namespace slackwater
