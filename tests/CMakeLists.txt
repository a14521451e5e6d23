find_package(GTest QUIET)
if(NOT GTest_FOUND)
  message(STATUS "GoogleTest was not found, so there are no tests")
  return()
endif()
include(GoogleTest)

file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated/tests/support/paths.hpp CONTENT
"#define PROJECT_FOLDER \"${PROJECT_SOURCE_DIR}\"
#define PROGRAM \"$<TARGET_FILE:slackwater_program>\"
#define MPIEXEC \"$<$<BOOL:${MPI_C_FOUND}>:${MPIEXEC_EXECUTABLE}>\"
")

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(slackwater_test_support OBJECT ${support})

file(GLOB host_tests CONFIGURE_DEPENDS schemes/*.cpp case/*.cpp table/*.cpp io/*.cpp solver/*.cpp cli/*.cpp faults/*.cpp
     model/*.cpp sections/*.cpp reach/*.cpp)
add_executable(slackwater_tests ${host_tests} $<TARGET_OBJECTS:slackwater_test_support>)

file(GLOB plane_tests CONFIGURE_DEPENDS plane/*.cpp)
add_executable(slackwater_plane_tests ${plane_tests} $<TARGET_OBJECTS:slackwater_test_support>)

foreach(target slackwater_test_support slackwater_tests slackwater_plane_tests)
  slackwater_use_internals(${target})
  target_link_libraries(${target} PRIVATE GTest::gmock)
  # The tests spend their time in the library, so optimising them would only slow the build.
  target_compile_options(${target} PRIVATE -O0)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 6)
endforeach()
add_dependencies(slackwater_tests slackwater_program)
add_dependencies(slackwater_plane_tests slackwater_program)

file(GLOB kernel_tests CONFIGURE_DEPENDS kernels/*.cpp)
add_executable(slackwater_kernel_tests ${kernel_tests} support/main.cpp)
slackwater_configure_kernels(slackwater_kernel_tests)
target_link_libraries(slackwater_kernel_tests PRIVATE slackwater_kernels GTest::gtest)

foreach(target slackwater_tests slackwater_plane_tests slackwater_kernel_tests)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 900)
endforeach()
