// A sum of doubles that has the same bits in any order and grouping, and so on any number of ranks.
//
// Each term is cut into digits of 32 bits, at places that are the same for all. The sum adds each place's
// digits as whole numbers, with no carry, and keeps the four highest places. So it drops less than 2^-84 of
// the greatest term for each of up to 2^31 terms. The idea is that of Demmel and Nguyen's binned sums (2015).
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

// core/ takes this header too, and has no Kokkos.
#if defined(__CUDACC__) || defined(__HIP__)
#define SLACKWATER_ANYWHERE __attribute__((host)) __attribute__((device))
#else
#define SLACKWATER_ANYWHERE
#endif

namespace slackwater {

class OrderlessSum {
 public:
  SLACKWATER_ANYWHERE OrderlessSum& operator+=(double term) {
    if (term == 0) return *this;
    std::uint64_t bits = 0;
    memcpy(&bits, &term, sizeof bits);
    const int exponent = static_cast<int>(bits >> fraction_bits & most_exponent);
    if (exponent == most_exponent) {
      finite_ = 0;
      return *this;
    }
    constexpr std::uint64_t one = std::uint64_t{1} << fraction_bits;
    const std::uint64_t mantissa = (bits & (one - 1)) | (exponent > 0 ? one : 0);
    const int lowest_bit = exponent > 0 ? exponent - 1 : 0;
    const int shift = lowest_bit % digit_bits;
    const std::uint64_t upper = mantissa >> (digit_bits - shift);
    const std::int64_t sign = term < 0 ? -1 : 1;
    OrderlessSum cut;
    cut.top_ = lowest_bit / digit_bits + 2;
    cut.digits_[0] = sign * static_cast<std::int64_t>(upper >> digit_bits);
    cut.digits_[1] = sign * static_cast<std::int64_t>(upper & digit_mask);
    cut.digits_[2] = sign * static_cast<std::int64_t>(mantissa << shift & digit_mask);
    return *this += cut;
  }

  SLACKWATER_ANYWHERE OrderlessSum& operator+=(OrderlessSum other) {
    raise_to(other.top_);
    other.raise_to(top_);
    for (int i = 0; i < places; ++i) digits_[i] += other.digits_[i];
    finite_ &= other.finite_;
    return *this;
  }

  // NaN if any term was not finite.
  SLACKWATER_ANYWHERE double value() const {
    if (finite_ == 0) return NAN;
    // Carries first, so that digits which cancel do so exactly.
    constexpr std::int64_t base = std::int64_t{1} << digit_bits;
    std::int64_t carry = 0;
    double fraction = 0;
    for (int i = places - 1; i > 0; --i) {
      const std::int64_t digit = digits_[i] + carry;
      carry = (digit + base / 2) >> digit_bits;
      fraction = (fraction + static_cast<double>(digit - carry * base)) / base;
    }
    return ::ldexp(static_cast<double>(digits_[0] + carry) + fraction, top_ * digit_bits + least_power);
  }

 private:
  static constexpr int places = 4, digit_bits = 32;
  static constexpr int fraction_bits = 52, most_exponent = 0x7ff, least_power = -1074;
  static constexpr std::uint64_t digit_mask = 0xffffffff;

  SLACKWATER_ANYWHERE void raise_to(int top) {
    for (int moves = 0; moves < places && top_ + moves < top; ++moves) {
      for (int i = places - 1; i > 0; --i) digits_[i] = digits_[i - 1];
      digits_[0] = 0;
    }
    if (top > top_) top_ = top;
  }

  std::int64_t digits_[places] = {};  // the highest first
  std::int32_t top_ = 0;              // its place
  std::int32_t finite_ = 1;
};

}  // namespace slackwater
