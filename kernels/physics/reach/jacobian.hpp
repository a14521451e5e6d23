// I - dt J in a reach: that of ../jacobian.hpp, with an area on each side of a face.
#pragma once

#include "kernels/physics/jacobian.hpp"

namespace slackwater {

// Between pipes of the areas a and b, the waves E and W give
//
//   flow = g a b (E - W) / ((a + b) c)        level = (a E + b W) / (a + b)
//
// and each side is pushed by g times its own area times that level, and by u times the flow.
template <class Real>
SLACKWATER_INLINE UnevenLink<Real> pipe_link(Real c, Real u, Real left_area, Real right_area, double g) {
  const Real scale = g * inverse(max((left_area + right_area) * c, tiny));
  const Real admittance = left_area * scale * right_area;
  const Real impedance = c * (1 / g);
  const Real by_left = left_area * scale * c;
  const Real by_right = right_area * scale * c;
  const auto seen_by = [&](Real area) -> Link<Real> {
    return {impedance, admittance, multiply_add(area, by_left, u * admittance),
            multiply_add(area, by_right, -u * admittance)};
  };
  return {seen_by(left_area), seen_by(right_area)};
}

// The level stores water over the top width. The faces' push holds the cell's own level too, which the banks
// take.
template <class Real>
SLACKWATER_INLINE Node<Real> between_pipes(Node<Real> node, Real top_width, Real west_area, Real east_area,
                                           double g) {
  node.storage = node.storage * top_width;
  node.coupling = multiply_add(Real(-g), east_area - west_area, node.coupling);
  return node;
}

}  // namespace slackwater
