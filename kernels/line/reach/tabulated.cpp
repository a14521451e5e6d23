#include "kernels/line/reach/reach.hpp"

namespace slackwater {

Stepper tabulated_stepper() { return Reach<SectionShape::tabulated>::stepper(); }

}  // namespace slackwater
