// Transposes as many vectors as one has lanes, in place.
#pragma once

#include "kernels/base/pack.hpp"

namespace slackwater {

SLACKWATER_INLINE void transpose(double* /*rows*/) {}

#if !SLACKWATER_GPU
#if defined(__AVX512F__)
// Three perfect shuffles.
SLACKWATER_INLINE void transpose(Pack* rows) {
  const __m512i low = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
  const __m512i high = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
  SLACKWATER_UNROLLED
  for (int round = 0; round < 3; ++round) {
    const Pack before[8] = {rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7]};
    SLACKWATER_UNROLLED
    for (int i = 0; i < 8; ++i)
      rows[i] = Pack(_mm512_permutex2var_pd(before[i / 2].v, i % 2 == 0 ? low : high, before[i / 2 + 4].v));
  }
}
#elif defined(__AVX__)
SLACKWATER_INLINE void transpose(Pack* rows) {
  const __m256d even[2] = {_mm256_unpacklo_pd(rows[0].v, rows[1].v),
                           _mm256_unpacklo_pd(rows[2].v, rows[3].v)};
  const __m256d odd[2] = {_mm256_unpackhi_pd(rows[0].v, rows[1].v), _mm256_unpackhi_pd(rows[2].v, rows[3].v)};
  rows[0] = Pack(_mm256_permute2f128_pd(even[0], even[1], 0x20));
  rows[1] = Pack(_mm256_permute2f128_pd(odd[0], odd[1], 0x20));
  rows[2] = Pack(_mm256_permute2f128_pd(even[0], even[1], 0x31));
  rows[3] = Pack(_mm256_permute2f128_pd(odd[0], odd[1], 0x31));
}
#else
SLACKWATER_INLINE void transpose(Pack* rows) {
  const double corner = lane(rows[0], 1);
  set_lane(rows[0], 1, lane(rows[1], 0));
  set_lane(rows[1], 0, corner);
}
#endif
#endif

}  // namespace slackwater
