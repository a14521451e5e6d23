// Values far outside what nature has, which another unit would explain.
#include <fmt/format.h>

#include "core/input/unlikely.hpp"
#include "core/line/keys.hpp"
#include "core/line/slips/checks.hpp"

namespace slackwater::slips {
namespace {

struct Roughness {
  std::string_view law;
  const char* usual;
  Interval possible;  // wide enough for sheet flow through grass, and for glass
  const char *law_if_low, *law_if_high;
};

constexpr std::array<Roughness, friction_laws.size()> roughnesses{{
    {"manning", "0.01 to 0.2", {1e-3, 1}, nullptr, "strickler"},
    {"strickler", "5 to 100", {1, 1000}, "manning", nullptr},
    {"chezy", "10 to 100", {1, 1000}, "manning", nullptr},
    {"darcy_weisbach", "0.01 to 1", {1e-4, 8}, nullptr, "chezy"},
}};

}  // namespace

// The roughest cell decides, since a case may fade its friction out.
std::string friction_of_another_law(const Subject& subject) {
  const std::vector<double>& drag = subject.member.fields.drag;
  const auto roughest = std::max_element(drag.begin(), drag.end());
  if (drag.empty() || *roughest == 0) return "";
  for (const Roughness& roughness : roughnesses) {
    const std::string law(roughness.law);
    if (!subject.root["friction"].has(law)) continue;
    const Node node = subject.root["friction"][law];
    const double value = sample_field(node, subject.values, subject.problem.domain,
                                      &subject.member.fields.bed)[roughest - drag.begin()];
    if (roughness.possible.holds(value)) break;
    const char* other = value < roughness.possible.low ? roughness.law_if_low : roughness.law_if_high;
    const bool suits = other != nullptr && value >= 1e-3 && value <= 1000;
    return node.message(fmt::format(
        "{:.6g} is far outside the range of this law, which is usually {}. {}", value, roughness.usual,
        suits ? fmt::format("It suits \"{}\": use that key, or correct the value.", other)
              : "Give it in SI units."));
  }
  return "";
}

std::string rain_in_other_units(const Subject& subject) {
  // In m/s: over twice the heaviest minute of rain on record, and above the 0.001 of analytic test cases.
  constexpr double heaviest = 1.5e-3;
  for (std::size_t i = 0; i < subject.member.sources.size(); ++i) {
    const double rate = farthest_from_zero(subject.member.sources[i].range());
    if (std::abs(rate) <= heaviest || !subject.root["sources"].item(i).has("rain")) continue;
    const Node node = subject.node_of_source(i);
    return node.message(fmt::format("rain is in m/s, so {:.6g} is {:.6g} mm/h. If it is meant as mm/h, {}.",
                                    rate, rate * 3.6e6,
                                    node.has("file") ? R"(set "scale" to 2.7778e-7)" : "divide it by 3.6e6"));
  }
  return "";
}

// The largest rivers carry under 100 m2/s. Only deep water takes more.
std::string discharge_of_whole_width(const Subject& subject, const End& end) {
  if (!end.gives_discharge()) return "";
  const double discharge = farthest_from_zero(end.series.range());
  if (std::abs(discharge) <= 100 || subject.problem.critical_depth(discharge) <= subject.deepest) return "";
  return subject.node_of(end).message(
      fmt::format("discharge is per metre of width, and {:.6g} m2/s is more than the largest rivers carry. "
                  "If it is in m3/s, divide it by the width.",
                  discharge));
}

std::string slope_in_other_units(const Subject& subject, const End& end) {
  if (end.kind != EndKind::normal_depth) return "";
  const Domain& domain = subject.problem.domain;
  const double slope = end.series.at(0);
  // So gentle a slope is an ordinary ratio, however flat the bed is.
  if (slope < 0.005) return "";
  const double bed_slope = subject.bed.width() / (domain.right - domain.left);
  const double end_slope = 2 * std::abs(end.cell_bed - end.face_bed) / domain.cell_width();
  if (slope < 1 && (bed_slope == 0 || slope < 50 * std::max(bed_slope, end_slope))) return "";
  return subject.node_of(end).message(
      fmt::format("this is a fall of {:.6g} m in each metre, where the bed falls by about {:.2g}. Give the "
                  "slope as a ratio: 0.001 for 0.1%, 1 m/km or 1 in 1000.",
                  slope, bed_slope));
}

}  // namespace slackwater::slips
