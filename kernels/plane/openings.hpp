// What the edges of one opening share: the level of an inflow, or the flow through a held level.
#pragma once

#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

// Of uniform flow on a unit slope, but for a factor that all cells share. Without friction they are all
// alike.
SLACKWATER_INLINE double conveyance(const Basin& basin, const Edge& edge, double depth) {
  if (!(depth > 0)) return 0;
  const double k = basin.drag == Drag::none ? 1 : max(basin.field(field::drag)[edge.at], tiny);
  return sqrt(depth / resistance(basin.drag == Drag::none ? Drag::manning : basin.drag, k, depth));
}

struct AverageOpenings {
  static constexpr const char* name = "plane_openings";
  Rim rim;
  Basin basin;

  SLACKWATER_INLINE const Edge& edge(const OpeningState& opening, int i) const {
    return basin.edges[rim.edges_by_opening[opening.first + i]];
  }

  // Newton's step towards sum(depth^1.5) = target, which falls to the root from above.
  SLACKWATER_INLINE double fall_to_critical(const OpeningState& opening, double level, double target) const {
    double passed = 0;
    double slope = tiny;
    for (int i = 0; i < opening.count; ++i) {
      const double depth = max(level - basin.bed()[edge(opening, i).at], 0.0);
      passed += depth * sqrt(depth);
      slope += 1.5 * sqrt(depth);
    }
    return (passed - target) / slope;
  }

  SLACKWATER_INLINE OpeningMean at_held_level(const OpeningState& opening) const {
    OpeningMean sums{};
    for (int i = 0; i < opening.count; ++i) {
      const Edge& one = edge(opening, i);
      const double depth = basin.before().depth()[one.at];
      sums.conveyance += conveyance(basin, one, depth);
      sums.inflow += one.inward() * basin.before().discharge(one.axis())[one.at];
      sums.depths += depth;
    }
    return sums;
  }

  // The level is the mean of the water's there, but high enough to pass the inflow at critical speed.
  // So water enters a dry valley at its bottom.
  SLACKWATER_INLINE OpeningMean at_inflow(const OpeningState& opening) const {
    double lowest = infinity;
    double depths = 0;
    double levels = 0;
    for (int i = 0; i < opening.count; ++i) {
      const std::int64_t at = edge(opening, i).at;
      const double depth = basin.before().depth()[at];
      lowest = min(lowest, basin.bed()[at]);
      depths += depth;
      levels += depth * (depth + basin.bed()[at]);
    }
    double level = max(depths > dry_depth ? levels / depths : lowest, lowest + threshold::least_inflow_depth);
    const EndForcing& inflow = opening.forcing;
    const double target = max(max(abs(inflow.before), abs(inflow.after)), abs(inflow.mean)) /
                          (basin.cell_width * sqrt(basin.gravity));
    if (fall_to_critical(opening, level, target) < 0) {
      level = lowest + ::cbrt(target * target);
      for (int pass = 0; pass < threshold::newton_passes; ++pass) {
        const double fall = fall_to_critical(opening, level, target);
        if (!(fall > threshold::least_inflow_depth)) break;
        level -= fall;
      }
    }
    double total = 0;
    for (int i = 0; i < opening.count; ++i)
      total += conveyance(basin, edge(opening, i), level - basin.bed()[edge(opening, i).at]);
    return {level, total, 0, 0};
  }

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const OpeningState& opening = rim.openings[index];
    if (opening.kind == EndKind::level) rim.means[index] = at_held_level(opening);
    if (opening.kind == EndKind::discharge) rim.means[index] = at_inflow(opening);
  }
};

}  // namespace slackwater::plane
