// A CPU vector of doubles with the arithmetic of scalar.hpp. Kokkos has no SIMD type that is
// common to versions 3.4 to 5, so this wraps the compiler's vector extension.
#pragma once

#include "kernels/base/scalar.hpp"

#if !SLACKWATER_GPU && defined(__SSE2__)
#include <immintrin.h>
#endif

namespace slackwater {

#if SLACKWATER_GPU
using CpuReal = double;
#else

#if defined(__AVX512F__)
constexpr int vector_bytes = 64;
#elif defined(__AVX__)
constexpr int vector_bytes = 32;
#else
constexpr int vector_bytes = 16;
#endif

struct Pack {
  using Vector = double __attribute__((vector_size(vector_bytes)));
  using Unaligned = double __attribute__((vector_size(vector_bytes), aligned(sizeof(double))));
  using Bits = std::int64_t __attribute__((vector_size(vector_bytes)));
  using Singles = float __attribute__((vector_size(vector_bytes / 2), aligned(sizeof(float))));
  Vector v;

  Pack() = default;
  SLACKWATER_INLINE Pack(double value) : v(value - Vector{}) {}  // implicit, so that formulas take numbers
  SLACKWATER_INLINE explicit Pack(Vector value) : v(value) {}
  // Written out, or GCC copies a struct of packs through memory rather than in registers.
  SLACKWATER_INLINE Pack(const Pack& other) : v(other.v) {}
  SLACKWATER_INLINE Pack& operator=(const Pack& other) {
    v = other.v;
    return *this;
  }
};
using CpuReal = Pack;

SLACKWATER_INLINE Pack operator+(Pack a, Pack b) { return Pack(a.v + b.v); }
SLACKWATER_INLINE Pack operator-(Pack a, Pack b) { return Pack(a.v - b.v); }
SLACKWATER_INLINE Pack operator*(Pack a, Pack b) { return Pack(a.v * b.v); }
SLACKWATER_INLINE Pack operator/(Pack a, Pack b) { return Pack(a.v / b.v); }
SLACKWATER_INLINE Pack operator-(Pack a) { return Pack(-a.v); }
SLACKWATER_INLINE double lane(Pack a, int index) { return a.v[index]; }
SLACKWATER_INLINE void set_lane(Pack& a, int index, double value) { a.v[index] = value; }
SLACKWATER_INLINE void read(Pack& a, const double& memory) {
  a.v = *reinterpret_cast<const Pack::Vector*>(&memory);
}
SLACKWATER_INLINE void write(Pack a, double& memory) { *reinterpret_cast<Pack::Vector*>(&memory) = a.v; }
SLACKWATER_INLINE void read_unaligned(Pack& a, const double& memory) {
  a.v = *reinterpret_cast<const Pack::Unaligned*>(&memory);
}
SLACKWATER_INLINE void write_unaligned(Pack a, double& memory) {
  *reinterpret_cast<Pack::Unaligned*>(&memory) = a.v;
}
SLACKWATER_INLINE void read_unaligned(Pack& a, const float& memory) {
  const Pack::Singles singles = *reinterpret_cast<const Pack::Singles*>(&memory);
#if defined(__AVX__) && !defined(__AVX512F__)
  a.v = _mm256_cvtps_pd(singles);  // GCC 12 would convert each half by itself
#else
  a.v = __builtin_convertvector(singles, Pack::Vector);
#endif
}
SLACKWATER_INLINE void write_unaligned(Pack a, float& memory) {
  *reinterpret_cast<Pack::Singles*>(&memory) = __builtin_convertvector(a.v, Pack::Singles);
}
SLACKWATER_INLINE Pack in_single_precision(Pack a) {
  float singles[lanes_of<Pack>];
  write_unaligned(a, singles[0]);
  read_unaligned(a, singles[0]);
  return a;
}
SLACKWATER_INLINE Pack abs(Pack a) {
  return Pack(reinterpret_cast<Pack::Vector>(reinterpret_cast<Pack::Bits>(a.v) & INT64_MAX));
}

#if defined(__AVX512F__)
struct Mask {
  __mmask8 bits;
};
// The masked forms spare GCC 12 a false warning about the undefined operand of the plain ones.
constexpr __mmask8 all_lanes = 0xff;
SLACKWATER_INLINE Mask operator<(Pack a, Pack b) { return {_mm512_cmp_pd_mask(a.v, b.v, _CMP_LT_OQ)}; }
SLACKWATER_INLINE Mask operator==(Pack a, Pack b) { return {_mm512_cmp_pd_mask(a.v, b.v, _CMP_EQ_OQ)}; }
SLACKWATER_INLINE bool any(Mask mask) { return mask.bits != 0; }
SLACKWATER_INLINE bool all(Mask mask) { return mask.bits == all_lanes; }
SLACKWATER_INLINE Pack select(Mask mask, Pack yes, Pack no) {
  return Pack(_mm512_mask_blend_pd(mask.bits, no.v, yes.v));
}
SLACKWATER_INLINE Pack min(Pack a, Pack b) { return Pack(_mm512_maskz_min_pd(all_lanes, a.v, b.v)); }
SLACKWATER_INLINE Pack max(Pack a, Pack b) { return Pack(_mm512_maskz_max_pd(all_lanes, a.v, b.v)); }
SLACKWATER_INLINE Pack sqrt(Pack a) { return Pack(_mm512_maskz_sqrt_pd(all_lanes, a.v)); }
SLACKWATER_INLINE Pack multiply_add(Pack a, Pack b, Pack c) { return Pack(_mm512_fmadd_pd(a.v, b.v, c.v)); }

// The divider is slow at this width. A 14-bit guess with a binomial series to e^3 is as exact.
SLACKWATER_INLINE Pack inverse(Pack a) {
  const Pack guess(_mm512_maskz_rcp14_pd(all_lanes, a.v));
  const Pack e = multiply_add(-a, guess, 1.0);
  return multiply_add(guess, multiply_add(multiply_add(e, e, e), e, e), guess);
}
SLACKWATER_INLINE Pack inverse_sqrt(Pack a) {
  const Pack guess(_mm512_maskz_rsqrt14_pd(all_lanes, a.v));
  const Pack e = multiply_add(-a * guess, guess, 1.0);
  return multiply_add(guess * e, multiply_add(e, multiply_add(e, 0.3125, 0.375), 0.5), guess);
}
#else
struct Mask {
  Pack::Bits bits;
};
SLACKWATER_INLINE Mask operator<(Pack a, Pack b) { return {reinterpret_cast<Pack::Bits>(a.v < b.v)}; }
SLACKWATER_INLINE Mask operator==(Pack a, Pack b) { return {reinterpret_cast<Pack::Bits>(a.v == b.v)}; }
#if defined(__AVX__)
SLACKWATER_INLINE bool any(Mask mask) {
  return _mm256_movemask_pd(reinterpret_cast<__m256d>(mask.bits)) != 0;
}
SLACKWATER_INLINE bool all(Mask mask) {
  return _mm256_movemask_pd(reinterpret_cast<__m256d>(mask.bits)) == 0xf;
}
SLACKWATER_INLINE Pack select(Mask mask, Pack yes, Pack no) {
  return Pack(_mm256_blendv_pd(no.v, yes.v, reinterpret_cast<__m256d>(mask.bits)));
}
SLACKWATER_INLINE Pack min(Pack a, Pack b) { return Pack(_mm256_min_pd(a.v, b.v)); }
SLACKWATER_INLINE Pack max(Pack a, Pack b) { return Pack(_mm256_max_pd(a.v, b.v)); }
SLACKWATER_INLINE Pack sqrt(Pack a) { return Pack(_mm256_sqrt_pd(a.v)); }
#else
SLACKWATER_INLINE bool any(Mask mask) {
  std::int64_t set = 0;
  for (int i = 0; i < lanes_of<Pack>; ++i) set |= mask.bits[i];
  return set != 0;
}
SLACKWATER_INLINE bool all(Mask mask) { return !any(Mask{~mask.bits}); }
SLACKWATER_INLINE Pack select(Mask mask, Pack yes, Pack no) { return Pack(mask.bits ? yes.v : no.v); }
SLACKWATER_INLINE Pack min(Pack a, Pack b) { return Pack(a.v < b.v ? a.v : b.v); }
SLACKWATER_INLINE Pack max(Pack a, Pack b) { return Pack(a.v > b.v ? a.v : b.v); }
SLACKWATER_INLINE Pack sqrt(Pack a) {
  for (int i = 0; i < lanes_of<Pack>; ++i) a.v[i] = ::sqrt(a.v[i]);
  return a;
}
#endif
#if defined(__FMA__)
SLACKWATER_INLINE Pack multiply_add(Pack a, Pack b, Pack c) { return Pack(_mm256_fmadd_pd(a.v, b.v, c.v)); }
#else
SLACKWATER_INLINE Pack multiply_add(Pack a, Pack b, Pack c) { return a * b + c; }
#endif
SLACKWATER_INLINE Pack inverse(Pack a) { return 1.0 / a; }
// In this form the division does not wait for the root.
SLACKWATER_INLINE Pack inverse_sqrt(Pack a) { return sqrt(a) * inverse(a); }
#endif

// For 0 <= a < 2^52. Adding 2^52 rounds to a whole number.
SLACKWATER_INLINE Pack rounded_down(Pack a) {
  const Pack nearest = (a + 0x1p52) - 0x1p52;
  return select(a < nearest, nearest - 1.0, nearest);
}

SLACKWATER_INLINE Mask operator>(Pack a, Pack b) { return b < a; }
SLACKWATER_INLINE Mask operator&&(Mask a, Mask b) { return {static_cast<decltype(a.bits)>(a.bits & b.bits)}; }
SLACKWATER_INLINE Mask operator||(Mask a, Mask b) { return {static_cast<decltype(a.bits)>(a.bits | b.bits)}; }

// The bits of a double are nearly its logarithm, so a third of them guesses the root to 4%.
// Each pass adds the series of (1 - e)^(-1/3) to e^3, and so raises the error to the fourth power.
SLACKWATER_INLINE Pack inverse_cbrt(Pack a) {
  const Pack::Bits bits = reinterpret_cast<Pack::Bits>(a.v);
  Pack::Bits third = (bits >> 2) + (bits >> 4);
  third += third >> 4;
  third += third >> 8;
  Pack root(reinterpret_cast<Pack::Vector>(0x553ef0ff289dd796 - (third + (third >> 16))));
  for (int pass = 0; pass < 2; ++pass) {
    const Pack e = multiply_add(-a * root, root * root, 1.0);
    root = multiply_add(root * e, multiply_add(e, multiply_add(e, 14.0 / 81, 2.0 / 9), 1.0 / 3), root);
  }
  return root;
}
#endif

// Waves decay into subnormal numbers, on which x86 is a hundred times slower.
class SubnormalsFlushed {
#if !SLACKWATER_GPU && defined(__SSE2__)
 public:
  SubnormalsFlushed() { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON); }
  SubnormalsFlushed(const SubnormalsFlushed&) = delete;
  SubnormalsFlushed& operator=(const SubnormalsFlushed&) = delete;
  ~SubnormalsFlushed() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace slackwater
