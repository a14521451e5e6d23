add_library(slackwater_kernels STATIC
  engine.cpp
  gauges.cpp
  hardware.cpp
  host_loop.cpp
  instructions.cpp
  runtime.cpp
  stream_limit.cpp
  grid/findings.cpp
  paper/hll.cpp
  paper/lagrange_projection.cpp
  scan/tree.cpp
  second_order/ends.cpp
  second_order/second_order.cpp)
slackwater_configure_kernels(slackwater_kernels)
# These tell an older processor that it cannot run the rest.
check_cxx_compiler_flag(-march=x86-64 has_march_x86_64)
get_target_property(kernel_options slackwater_kernels COMPILE_OPTIONS)
if(has_march_x86_64 AND -march=native IN_LIST kernel_options)
  set_source_files_properties(hardware.cpp runtime.cpp PROPERTIES COMPILE_OPTIONS -march=x86-64)
endif()
set_target_properties(slackwater_kernels PROPERTIES EXPORT_NAME kernels)
