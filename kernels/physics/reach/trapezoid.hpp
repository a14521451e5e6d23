// A trapezoid, in closed form. With the bottom width B and the sides' run per rise m,
//
//   A = (B + m h) h        P = B + 2 h sqrt(1 + m^2)        K = A (A / P)^p
//
// where p is 2/3 for Manning's law and 1/2 for Chezy's.
#pragma once

#include "kernels/base/pack.hpp"
#include "kernels/physics/conditions.hpp"
#include "kernels/physics/reach/wetted.hpp"

namespace slackwater {

template <class Real>
struct Trapezoid {
  Real width, side_slope;
  Real perimeter_slope;  // 2 sqrt(1 + m^2)
  Drag law;

  SLACKWATER_INLINE Wetted<Real> at(Real depth) const {
    const Real mean_width = multiply_add(side_slope, depth, width);
    const Real area = mean_width * depth;
    const Real top = multiply_add(side_slope, depth, mean_width);
    Wetted<Real> wetted{area, area, area, top, top, top, 0.0, 0.0};
    if (law == Drag::none) return wetted;
    // One root gives both 1 / R^p and 1 / (A P), and waits for no division.
    const Real perimeter = multiply_add(perimeter_slope, depth, width);
    const Real product = max(area * perimeter, tiny);
    Real inverse_radius_power, inverse_product;
    if (law == Drag::manning) {
      const Real root = inverse_cbrt(max(product * perimeter, tiny));
      inverse_radius_power = (root * perimeter) * (root * perimeter);
      inverse_product = (root * perimeter) * (root * root);
    } else {
      const Real root = inverse_sqrt(product);
      inverse_radius_power = root * perimeter;
      inverse_product = root * root;
    }
    const double power = law == Drag::manning ? 2.0 / 3 : 0.5;
    wetted.inverse_conveyance = inverse_radius_power * (perimeter * inverse_product);
    wetted.conveyance_growth =
        multiply_add((1 + power) * top, perimeter, -power * perimeter_slope * area) * inverse_product;
    return wetted;
  }

  // In this form a rectangle loses no digits.
  SLACKWATER_INLINE Real depth_holding(Real area, Real /*near*/) const {
    const Real square = max(multiply_add(4.0 * side_slope, area, width * width), tiny);
    return 2.0 * area * inverse(multiply_add(square, inverse_sqrt(square), width));
  }
};

}  // namespace slackwater
