include(CheckCXXCompilerFlag)

# No fast-math: it drops NaN checks. No contraction: two segments must round a shared face alike,
# and still water must cancel exactly.
function(slackwater_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
  target_compile_options(${target} PRIVATE -Wall -Wextra -ffp-contract=off -fno-math-errno
                         $<$<BOOL:${SLACKWATER_WERROR}>:-Werror>)
endfunction()

check_cxx_compiler_flag(-march=native has_march_native)

# For targets that include Kokkos, and so device code.
function(slackwater_configure_kernels target)
  slackwater_configure(${target})
  target_link_libraries(${target} PRIVATE Kokkos::kokkos)
  if(SLACKWATER_BACKEND STREQUAL debug OR SLACKWATER_FUZZ)
    # These checks keep every inlined temporary in memory, and triple the build. The bounds checks stay.
    target_compile_options(${target} PRIVATE -fno-sanitize-address-use-after-scope
                           -fno-sanitize=null,alignment,vptr,object-size,pointer-overflow)
  endif()
  if(Kokkos_ENABLE_CUDA)
    target_compile_options(${target} PRIVATE --fmad=false --expt-relaxed-constexpr -Xptxas=-v)
  elseif(SLACKWATER_NATIVE AND has_march_native AND NOT Kokkos_ENABLE_HIP)
    target_compile_options(${target} PRIVATE -march=native)
  endif()
endfunction()
