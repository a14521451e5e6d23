find_package(HDF5 QUIET COMPONENTS C HL)
find_package(nlohmann_json 3.11 QUIET)
find_package(fmt QUIET)
find_package(CLI11 QUIET)
find_package(muparser QUIET)
find_package(Iconv QUIET)
find_package(ZLIB QUIET)

set(missing "")
foreach(library HDF5 nlohmann_json fmt CLI11 muparser Iconv ZLIB)
  if(NOT ${library}_FOUND)
    list(APPEND missing ${library})
  endif()
endforeach()
if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "These libraries were not found: ${missing}. On Debian or Ubuntu, run ./dev setup, or\n"
    "  apt-get install libhdf5-dev zlib1g-dev nlohmann-json3-dev libfmt-dev libcli11-dev libmuparser-dev\n"
    "Elsewhere, install them and add their prefix to CMAKE_PREFIX_PATH.")
endif()

if(SLACKWATER_MPI)
  find_package(MPI QUIET COMPONENTS C)
endif()
