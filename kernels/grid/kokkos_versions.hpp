// All that differs between Kokkos 3.4 and 5.
#pragma once

#include <Kokkos_Core.hpp>

#include "kernels/grid/scalar.hpp"

namespace slackwater {

constexpr const char* threads_flag = KOKKOS_VERSION >= 30700 ? "--kokkos-num-threads=" : "--kokkos-threads=";

// Host memory that a GPU copies to and from while the host goes on.
#if !SLACKWATER_GPU
using PinnedSpace = Kokkos::HostSpace;
#elif KOKKOS_VERSION >= 40000
using PinnedSpace = Kokkos::SharedHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_CUDA)
using PinnedSpace = Kokkos::CudaHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_HIP)
using PinnedSpace = Kokkos::Experimental::HIPHostPinnedSpace;
#else
using PinnedSpace = Kokkos::HostSpace;
#endif

}  // namespace slackwater
