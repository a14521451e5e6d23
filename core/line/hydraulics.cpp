#include "core/line/hydraulics.hpp"

#include <algorithm>

#include "core/run/tuning.hpp"

namespace slackwater {

Hydraulics::Hydraulics(const LineProblem& problem, const Member& member)
    : problem_(problem),
      member_(member),
      tables_(problem.survey ? problem.survey->tables().get() : nullptr) {}

Wetted<double> Hydraulics::wetted(std::size_t cell, double depth) const {
  return member_.sections.at(cell, depth, problem_.drag, tables_);
}

// A shallow or dry cell counts as if it were half as deep as the deepest.
Widths Hydraulics::widths() const {
  const Array& depths = member_.fields.depth;
  const double deepest = depths.empty() ? 0 : *std::max_element(depths.begin(), depths.end());
  const double least = deepest > dry_depth ? 0.5 * deepest : tuning::foreseen_depth;
  const auto cells = static_cast<std::size_t>(problem_.domain.cells);
  Array top(cells);
  for (std::size_t i = 0; i < cells; ++i)
    top[i] = wetted(i, std::max(depths.empty() ? 0 : depths[i], least)).top_width;
  const auto mean_over = [&](double from, double to) {
    double sum = 0;
    for (auto i = static_cast<std::size_t>(from); i < cells && static_cast<double>(i) < to; ++i)
      sum += top[i] * (std::min(static_cast<double>(i + 1), to) - std::max(static_cast<double>(i), from));
    return sum / (to - from);
  };
  Widths widths{mean_over(0, static_cast<double>(cells)),
                *std::min_element(top.begin(), top.end()),
                {top.front(), top.back()},
                {}};
  for (const Source& source : problem_.sources)
    widths.of_sources.push_back(source.is_rain ? mean_over(source.from, source.to) : 1);
  return widths;
}

double Hydraulics::velocity_head(std::size_t cell, double depth, double discharge) const {
  if (depth <= 0) return 0;
  if (!problem_.is_reach()) return discharge * discharge / (2 * problem_.gravity * depth * depth);
  const Wetted<double> there = wetted(cell, depth);
  return discharge * discharge / (2 * problem_.gravity * there.active * there.flow_area);
}

double Hydraulics::friction_slope(std::size_t cell, double depth, double discharge) const {
  if (member_.fields.drag.empty()) return 0;
  const double pull = member_.fields.drag[cell] * discharge * discharge;
  if (!problem_.is_reach())
    return pull / (problem_.gravity * std::pow(depth, problem_.drag == Drag::manning ? 10.0 / 3 : 3));
  return pull / problem_.gravity * std::pow(wetted(cell, depth).inverse_conveyance, 2);
}

double Hydraulics::critical_depth(std::size_t cell, double discharge) const {
  if (!problem_.is_reach() || discharge == 0) return problem_.critical_depth(discharge);
  return least_root_above(dry_depth, [&](double depth) {
    const Wetted<double> there = wetted(cell, depth);
    return problem_.gravity * there.active * there.flow_area * there.flow_area -
           discharge * discharge * std::min(there.flow_width, there.top_width);
  });
}

}  // namespace slackwater
