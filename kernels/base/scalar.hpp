// The arithmetic that physics is written in, for one double. pack.hpp has the same for a CPU vector.
#pragma once

#include <Kokkos_Macros.hpp>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#define SLACKWATER_INLINE KOKKOS_FORCEINLINE_FUNCTION
// For what is large and seldom runs, or is called from many places. Copies would only slow the build.
#define SLACKWATER_OUTLINED __attribute__((noinline)) KOKKOS_FUNCTION
// For the lambdas of `march`, which GCC would otherwise call, with their packs in memory.
#define SLACKWATER_STAGE __attribute__((always_inline))
// Before a loop whose body is too large to compile twice.
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define SLACKWATER_ROLLED _Pragma("unroll 1")
#elif defined(__CUDACC__)
#define SLACKWATER_ROLLED
#else
#define SLACKWATER_ROLLED _Pragma("GCC unroll 1")
#endif
// Before a short loop over vectors, which stay in registers only if it is written out.
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define SLACKWATER_UNROLLED _Pragma("unroll")
#elif defined(__CUDACC__)
#define SLACKWATER_UNROLLED
#else
#define SLACKWATER_UNROLLED _Pragma("GCC unroll 8")
#endif
// Before a CPU's loop whose passes do not depend on each other.
#if defined(__clang__)
#define SLACKWATER_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define SLACKWATER_INDEPENDENT _Pragma("GCC ivdep")
#endif
#define SLACKWATER_RARELY(condition) __builtin_expect(static_cast<bool>(condition), 0)

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL)
#define SLACKWATER_GPU 1
#else
#define SLACKWATER_GPU 0
#endif

namespace slackwater {

constexpr double infinity = std::numeric_limits<double>::infinity();
// Keeps a divisor positive without changing any that matters.
constexpr double tiny = 1e-150;

constexpr int warp_lanes = 32;

template <class Real>
constexpr int lanes_of = sizeof(Real) / sizeof(double);

SLACKWATER_INLINE double select(bool condition, double yes, double no) { return condition ? yes : no; }
SLACKWATER_INLINE bool any(bool condition) { return condition; }
SLACKWATER_INLINE bool all(bool condition) { return condition; }
SLACKWATER_INLINE double min(double a, double b) { return a < b ? a : b; }
SLACKWATER_INLINE double max(double a, double b) { return a > b ? a : b; }
SLACKWATER_INLINE double abs(double a) { return ::fabs(a); }
SLACKWATER_INLINE double sqrt(double a) { return ::sqrt(a); }
SLACKWATER_INLINE double rounded_down(double a) { return ::floor(a); }
SLACKWATER_INLINE double inverse(double a) { return 1 / a; }
SLACKWATER_INLINE double inverse_sqrt(double a) { return 1 / ::sqrt(a); }
SLACKWATER_INLINE double inverse_cbrt(double a) { return 1 / ::cbrt(a); }
SLACKWATER_INLINE double multiply_add(double a, double b, double c) { return a * b + c; }
SLACKWATER_INLINE double lane(double a, int /*index*/) { return a; }
SLACKWATER_INLINE void set_lane(double& a, int /*index*/, double value) { a = value; }
SLACKWATER_INLINE void read(double& a, const double& memory) { a = memory; }
SLACKWATER_INLINE void write(double a, double& memory) { memory = a; }
SLACKWATER_INLINE void read_unaligned(double& a, const double& memory) { a = memory; }
SLACKWATER_INLINE void write_unaligned(double a, double& memory) { memory = a; }
SLACKWATER_INLINE void read_unaligned(double& a, const float& memory) { a = memory; }
SLACKWATER_INLINE void write_unaligned(double a, float& memory) { memory = static_cast<float>(a); }
SLACKWATER_INLINE double in_single_precision(double a) { return static_cast<float>(a); }

template <class Real>
SLACKWATER_INLINE Real clamp(Real value, Real low, Real high) {
  return min(max(value, low), high);
}

template <class Real>
SLACKWATER_INLINE Real magnitude(Real x, Real y) {
  return sqrt(x * x + y * y);
}

// Goes from 0 to 1 as `value` goes from `start` to `end`.
template <class Real>
SLACKWATER_INLINE Real ramp(Real value, double start, double end) {
  return clamp((value - start) * (1 / (end - start)), Real(0.0), Real(1.0));
}

// The one nearer to zero, or zero if their signs differ.
template <class Real>
SLACKWATER_INLINE Real minmod(Real a, Real b) {
  return clamp(a, min(b, 0.0), max(b, 0.0));
}

}  // namespace slackwater
