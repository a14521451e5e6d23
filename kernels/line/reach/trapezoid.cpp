#include "kernels/line/reach/reach.hpp"

namespace slackwater {

Stepper trapezoid_stepper() { return Reach<Shape::trapezoid>::stepper(); }

}  // namespace slackwater
