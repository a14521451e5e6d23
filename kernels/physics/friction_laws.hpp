// The friction laws that a case may name, for the line and the plane. No Kokkos type shows here.
#pragma once

#include <array>

#include "kernels/physics/conditions.hpp"

namespace slackwater {

// k = factor c^power, for the coefficient c. Gravity is a further factor of all but Darcy and Weisbach's.
struct FrictionLaw {
  const char* name;
  Drag drag;
  int power;
  const char* description;

  double k(double c, double g) const { return power == 2 ? g * c * c : power == -2 ? g / (c * c) : c / 8; }
  bool zero_is_smooth() const { return power > 0; }
};

inline constexpr std::array<FrictionLaw, 4> friction_laws{
    {{"manning", Drag::manning, 2, "Manning's n, in s/m^(1/3)."},
     {"strickler", Drag::manning, -2, "Strickler's K = 1/n."},
     {"chezy", Drag::chezy, -2, "Chezy's C, in m^(1/2)/s."},
     {"darcy_weisbach", Drag::chezy, 1, "The Darcy-Weisbach factor f."}}};

}  // namespace slackwater
