// A section is a path over the plane. Its discharge is summed over the faces that follow that path.
#pragma once

#include "core/plane/problem.hpp"

namespace slackwater::plane {

// A staircase with no gap: the faces between those centres of cells that the path separates. Flow to the
// right of the path counts as positive. Faces with no cell of the domain beside them are left out.
// All ranks call this together, while they read the case.
std::vector<Face> faces_along(const std::vector<Point>& path, const PlaneProblem& problem);

}  // namespace slackwater::plane
