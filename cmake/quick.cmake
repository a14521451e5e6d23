# For builds that are made once, from nothing, to be checked. Most of their time would go into
# reading the same headers and instantiating the same templates, so each target becomes one unit.
set(joined slackwater slackwater_test_support slackwater_tests slackwater_plane_tests)
# The CUDA runner translates a whole unit to launch one of its kernels.
if(NOT Kokkos_ENABLE_CUDA)
  list(APPEND joined slackwater_kernels slackwater_kernel_tests)
else()
  # A step of the plane launches from all of these.
  file(GLOB plane_kernels ${PROJECT_SOURCE_DIR}/kernels/plane/*.cpp)
  set_target_properties(slackwater_kernels PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${plane_kernels} TARGET_DIRECTORY slackwater_kernels PROPERTIES UNITY_GROUP plane)
endif()
foreach(target ${joined})
  if(TARGET ${target})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endforeach()
# Its kernels have the names of their second-order counterparts.
set_source_files_properties(kernels/line/paper/lagrange_projection.cpp TARGET_DIRECTORY slackwater_kernels
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

target_compile_options(slackwater_program PRIVATE -O0)
# Without a GPU, the host's part of these builds hardly runs.
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)
  target_compile_options(slackwater PRIVATE -O0)
endif()
