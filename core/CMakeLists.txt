file(GLOB shipped_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cases/*.json ${PROJECT_SOURCE_DIR}/cases/*.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shipped_files})
foreach(path ${shipped_files})
  get_filename_component(name ${path} NAME)
  file(READ ${path} text)
  string(APPEND shipped_entries "      {\"${name}\", R\"shipped(${text})shipped\"},\n")
endforeach()
configure_file(api/shipped.cpp.in shipped.cpp @ONLY)
# Not a definition, since Kokkos's CUDA launcher strips quotes from command lines.
configure_file(version.hpp.in ${PROJECT_BINARY_DIR}/generated/core/version.hpp @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS input/*.cpp sections/*.cpp store/*.cpp run/*.cpp line/*.cpp api/*.cpp)
list(FILTER sources EXCLUDE REGEX "/(mpi_peers|ranks_mpi|ranks_single)\\.cpp$")
file(GLOB_RECURSE plane_sources CONFIGURE_DEPENDS raster/*.cpp plane/*.cpp)
add_library(slackwater STATIC ${CMAKE_CURRENT_BINARY_DIR}/shipped.cpp ${sources} ${plane_sources})
add_library(slackwater::slackwater ALIAS slackwater)
# Most of the compile time goes into the JSON and format headers, which a unity build reads less often.
set_target_properties(slackwater PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 13)
slackwater_configure(slackwater)
target_compile_options(slackwater PRIVATE $<$<CONFIG:Release>:-O2>)
target_compile_features(slackwater PUBLIC cxx_std_17)
target_include_directories(slackwater PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(slackwater PRIVATE slackwater_kernels hdf5::hdf5_hl hdf5::hdf5 nlohmann_json::nlohmann_json
                      fmt::fmt muparser::muparser Iconv::Iconv ZLIB::ZLIB ${CMAKE_DL_LIBS})
if(SLACKWATER_MPI AND MPI_C_FOUND)
  target_sources(slackwater PRIVATE run/mpi_peers.cpp run/ranks_mpi.cpp)
  target_compile_definitions(slackwater PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(slackwater PRIVATE MPI::MPI_C)
else()
  target_sources(slackwater PRIVATE run/ranks_single.cpp)
endif()

# For the program, tests and benchmarks, which see the library's inner headers.
function(slackwater_use_internals target)
  slackwater_configure(${target})
  target_link_libraries(${target} PRIVATE slackwater nlohmann_json::nlohmann_json fmt::fmt hdf5::hdf5)
endfunction()

set(commit_source ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
add_custom_target(slackwater_commit BYPRODUCTS ${commit_source} VERBATIM COMMENT ""
  COMMAND ${CMAKE_COMMAND} -Dsource=${PROJECT_SOURCE_DIR} -Doutput=${commit_source} -P ${PROJECT_SOURCE_DIR}/cmake/commit.cmake)
set_source_files_properties(${commit_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(slackwater_program ${commit_source}
  cli/bench.cpp cli/commands.cpp cli/export.cpp cli/info.cpp cli/main.cpp cli/progress_bar.cpp cli/timings.cpp)
add_dependencies(slackwater_program slackwater_commit)
slackwater_use_internals(slackwater_program)
target_link_libraries(slackwater_program PRIVATE CLI11::CLI11)
# Nothing here is timed, and the command-line library is slow to optimise.
target_compile_options(slackwater_program PRIVATE $<$<CONFIG:Release>:-Og>)
set_target_properties(slackwater_program PROPERTIES OUTPUT_NAME slackwater UNITY_BUILD ON)
