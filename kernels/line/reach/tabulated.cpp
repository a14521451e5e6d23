#include "kernels/line/reach/reach.hpp"

namespace slackwater {

Stepper tabulated_stepper() { return Reach<Shape::tabulated>::stepper(); }

}  // namespace slackwater
