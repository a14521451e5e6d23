// What may act on the water from outside: ends and friction. No Kokkos type shows here.
#pragma once

namespace slackwater {

enum class EndKind {
  wall,
  open,
  periodic,
  absorbing,
  level,
  depth,
  discharge,
  inlet,
  normal_depth,
  rating,
  incoming_wave
};

constexpr bool delivers(EndKind kind) { return kind == EndKind::discharge || kind == EndKind::inlet; }

// Friction slows the flow by dq/dt = -k |q| q / h^p, where p is 7/3 (Manning) or 2 (Chezy).
enum class Drag { none, manning, chezy };

constexpr int west = 0;
constexpr int east = 1;
constexpr int south = 2;
constexpr int north = 3;

// What drives one end during a step.
struct EndForcing {
  double before = 0;
  double after = 0;
  double mean = 0;
  double inlet_depth[2] = {0, 0};  // before and after
};

}  // namespace slackwater
