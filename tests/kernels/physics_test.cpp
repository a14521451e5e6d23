// The tests of kernels/physics, as one translation unit, since each would cost seconds in every build.
#include "tests/kernels/physics/boundary_test.cpp"
#include "tests/kernels/physics/flux_test.cpp"
#include "tests/kernels/physics/force_test.cpp"
#include "tests/kernels/physics/jacobian_test.cpp"
#include "tests/kernels/physics/paper_test.cpp"
#include "tests/kernels/physics/plane_test.cpp"
#include "tests/kernels/physics/reconstruction_test.cpp"
#include "tests/kernels/physics/update_test.cpp"
