// Values far outside what nature has, which another unit would explain.
#include <fmt/format.h>

#include "core/input/unlikely.hpp"
#include "core/line/keys.hpp"
#include "core/line/slips/checks.hpp"

namespace slackwater::slips {

// The roughest cell decides, since a case may fade its friction out.
std::string friction_of_another_law(const Subject& subject) {
  const std::vector<double>& drag = subject.member.fields.drag;
  const auto roughest = std::max_element(drag.begin(), drag.end());
  if (drag.empty() || *roughest == 0 || !subject.root.has("friction")) return "";
  for (const std::string& law : names_of(friction_laws)) {
    if (!subject.root["friction"].has(law)) continue;
    const Node node = subject.root["friction"][law];
    const Array values =
        sample_field(node, subject.values, subject.problem.domain, &subject.member.fields.bed);
    return unlikely_roughness(node, law, values[roughest - drag.begin()]);
  }
  return "";
}

std::string rain_in_other_units(const Subject& subject) {
  for (std::size_t i = 0; i < subject.member.sources.size(); ++i) {
    if (!subject.root["sources"].item(i).has("rain")) continue;
    std::string warning = unlikely_rate(subject.node_of_source(i), "rain", subject.member.sources[i].range());
    if (!warning.empty()) return warning;
  }
  return "";
}

// The largest rivers carry under 100 m2/s. Only deep water takes more.
std::string discharge_of_whole_width(const Subject& subject, const End& end) {
  if (!end.gives_discharge() || subject.problem.is_reach()) return "";
  const double discharge = farthest_from_zero(end.series.range());
  if (std::abs(discharge) <= 100 || subject.problem.critical_depth(discharge) <= subject.deepest) return "";
  return subject.node_of(end).message(
      fmt::format("discharge is per metre of width, and {:.6g} m2/s is more than the largest rivers carry. "
                  R"(If it is in m3/s, divide it by the width, or give the case a "width".)",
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
