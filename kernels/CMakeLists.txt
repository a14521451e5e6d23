add_library(slackwater_kernels STATIC
  engine.cpp
  hardware.cpp
  host_loop.cpp
  runtime.cpp
  stream_limit.cpp
  grid/findings.cpp
  paper/hll.cpp
  paper/lagrange_projection.cpp
  scan/tree.cpp
  second_order/ends.cpp
  second_order/second_order.cpp)
slackwater_configure_kernels(slackwater_kernels)
set_target_properties(slackwater_kernels PROPERTIES EXPORT_NAME kernels)
