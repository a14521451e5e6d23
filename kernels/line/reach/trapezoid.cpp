#include "kernels/line/reach/reach.hpp"

namespace slackwater {

Stepper trapezoid_stepper() { return Reach<SectionShape::trapezoid>::stepper(); }

}  // namespace slackwater
