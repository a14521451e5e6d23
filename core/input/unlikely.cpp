#include "core/input/unlikely.hpp"

#include <fmt/format.h>

#include <array>

namespace slackwater {
namespace {

struct Roughness {
  std::string_view law;
  const char* usual;
  Interval possible;  // wide enough for sheet flow through grass, and for glass
  const char *law_if_low, *law_if_high;
};

constexpr std::array<Roughness, 4> roughnesses{{
    {"manning", "0.01 to 0.2", {1e-3, 1}, nullptr, "strickler"},
    {"strickler", "5 to 100", {1, 1000}, "manning", nullptr},
    {"chezy", "10 to 100", {1, 1000}, "manning", nullptr},
    {"darcy_weisbach", "0.01 to 1", {1e-4, 8}, nullptr, "chezy"},
}};

}  // namespace

std::string unlikely_roughness(const Node& node, std::string_view law, double value) {
  for (const Roughness& roughness : roughnesses) {
    if (roughness.law != law || roughness.possible.holds(value)) continue;
    const char* other = value < roughness.possible.low ? roughness.law_if_low : roughness.law_if_high;
    const bool suits = other != nullptr && value >= 1e-3 && value <= 1000;
    return node.message(fmt::format(
        "{:.6g} is far outside the range of this law, which is usually {}. {}", value, roughness.usual,
        suits ? fmt::format("It suits \"{}\": use that key, or correct the value.", other)
              : "Give it in SI units."));
  }
  return "";
}

std::string unlikely_rate(const Node& node, const char* name, Interval rates) {
  // Over twice the heaviest minute of rain on record, and above the 0.001 of analytic test cases.
  constexpr double heaviest = 1.5e-3;
  const double rate = farthest_from_zero(rates);
  if (std::abs(rate) <= heaviest) return "";
  return node.message(fmt::format(
      "{} is in m/s, so {:.6g} is {:.6g} mm/h. If it is meant as mm/h, {}.", name, rate, rate * 3.6e6,
      node.has("file") || node.has("raster") ? R"(set "scale" to 2.7778e-7)" : "divide it by 3.6e6"));
}

}  // namespace slackwater
