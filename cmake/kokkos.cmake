# Takes an installed Kokkos that has the wanted back end, and otherwise builds Debian's into a cache.

set(wanted_devices_auto "OPENMP|THREADS|PTHREAD|CUDA|HIP|SYCL")
set(wanted_devices_openmp OPENMP)
set(wanted_devices_cuda CUDA)
set(wanted_devices_hip HIP)
set(default_arch_cuda AMPERE80)
set(default_arch_hip VEGA908)
if(NOT SLACKWATER_BACKEND MATCHES "^(auto|openmp|cuda|hip|debug)$")
  message(FATAL_ERROR "SLACKWATER_BACKEND is ${SLACKWATER_BACKEND}. Choose auto, openmp, cuda, hip or debug.")
endif()

# A package's targets cannot be unloaded, so its back ends are read in a project of their own.
function(find_installed_kokkos result)
  set(probe ${PROJECT_BINARY_DIR}/kokkos-probe)
  file(REMOVE_RECURSE ${probe})
  execute_process(
    COMMAND ${CMAKE_COMMAND} -S ${PROJECT_SOURCE_DIR}/cmake/kokkos-probe -B ${probe} -G ${CMAKE_GENERATOR}
            -DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
            "-DCMAKE_PREFIX_PATH=${CMAKE_PREFIX_PATH}" "-DKokkos_ROOT=${Kokkos_ROOT}" "-DKokkos_DIR=${Kokkos_DIR}"
    OUTPUT_VARIABLE found ERROR_QUIET)
  if(found MATCHES "devices=[^\n]*(${wanted_devices_${SLACKWATER_BACKEND}})[^\n]* folder=([^\n]*)")
    set(${result} ${CMAKE_MATCH_2} PARENT_SCOPE)
  endif()
endfunction()

function(build_kokkos result)
  string(REPLACE auto openmp variant ${SLACKWATER_BACKEND})
  set(arch ${default_arch_${variant}})
  if(arch AND SLACKWATER_GPU_ARCH)
    set(arch ${SLACKWATER_GPU_ARCH})
  endif()
  execute_process(COMMAND bash ${PROJECT_SOURCE_DIR}/cmake/build-kokkos.sh ${variant} ${CMAKE_CXX_COMPILER} ${arch}
                  OUTPUT_VARIABLE prefix OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "Kokkos could not be built. Install 3.4 or later with a parallel back end, and set Kokkos_ROOT.")
  endif()
  set(${result} ${prefix}/lib/cmake/Kokkos PARENT_SCOPE)
endfunction()

if(NOT TARGET Kokkos::kokkos)
  if(NOT SLACKWATER_BACKEND STREQUAL debug)
    find_installed_kokkos(kokkos_folder)
  endif()
  if(NOT kokkos_folder)
    build_kokkos(kokkos_folder)
  endif()
  set(Kokkos_DIR ${kokkos_folder} CACHE PATH "The Kokkos in use" FORCE)
  find_package(Kokkos REQUIRED)
endif()
message(STATUS "Kokkos ${Kokkos_VERSION}: ${Kokkos_DEVICES}")
