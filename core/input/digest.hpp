#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

namespace slackwater {

// FNV-1a over 64-bit words, with a shift that carries high bits down. It detects accidents, not
// forgeries. Checkpoints store its values, so it cannot change.
class Digest {
 public:
  std::uint64_t value() const { return state_; }

  void add(double number) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &number, sizeof bits);
    mix(bits);
  }
  void add(const std::vector<double>& numbers) {
    mix(numbers.size());
    for (const double number : numbers) add(number);
  }
  // For a list whose numbers then come one by one.
  void add_length(std::uint64_t length) { mix(length); }
  void add(std::string_view text) {
    mix(text.size());
    for (const unsigned char letter : text) mix(letter);
  }

 private:
  void mix(std::uint64_t word) {
    state_ = (state_ ^ word) * 0x100000001b3;
    state_ ^= state_ >> 29;
  }

  std::uint64_t state_ = 0xcbf29ce484222325;
};

}  // namespace slackwater
