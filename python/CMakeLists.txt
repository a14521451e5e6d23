find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS bindings.cpp rasters.cpp)
slackwater_use_internals(_core)

install(TARGETS _core DESTINATION slackwater)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/cases DESTINATION slackwater)
install(TARGETS slackwater_program DESTINATION ${SKBUILD_SCRIPTS_DIR})
