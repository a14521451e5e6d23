#include "kernels/line/schemes.hpp"

#include <stdexcept>

namespace slackwater {

Stepper stepper_of(const Numerics& numerics, SectionShape shape) {
  if (shape != SectionShape::unit_width)
    return shape == SectionShape::trapezoid ? trapezoid_stepper() : tabulated_stepper();
  const struct {
    Method method;
    Stepper (*stepper)(const Numerics&);
  } table[] = {{Method::lagrange_projection, lagrange_projection_stepper},
               {Method::hllacu, hllacu_stepper},
               {Method::hrhll, hrhll_stepper},
               {Method::second_order, second_order_stepper}};
  for (const auto& row : table) {
    if (row.method == numerics.method) return row.stepper(numerics);
  }
  throw std::logic_error("a method is missing from the table of steppers");
}

}  // namespace slackwater
