// What the edges of one opening share: the level of an inflow, or the flow through a held level.
//
// An opening may cross several ranks. Each gets samples from all its edges, and so finds the same mean.
#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

struct SampleEdges {
  static constexpr const char* name = "plane_sample_edges";
  RimSamples samples;
  Basin basin;

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const Edge& edge = basin.edges[index];
    if (edge.sample < 0) return;
    samples.depth()[edge.sample] = basin.before().depth()[edge.at];
    samples.bed()[edge.sample] = basin.bed()[edge.at];
    samples.inflow()[edge.sample] = edge.inward() * basin.before().discharge(edge.axis())[edge.at];
    samples.roughness()[edge.sample] = basin.roughness[edge.at];
  }
};

struct LowestBed {
  double level = infinity;
};

SLACKWATER_INLINE void merge(LowestBed& into, const LowestBed& other) {
  into.level = min(into.level, other.level);
}

struct AverageOpenings {
  static constexpr const char* name = "plane_openings";
  static constexpr int team_size = swath_team;
  static constexpr std::size_t scratch_bytes = team_size * sizeof(Sums<3>);
  Rim rim;
  Basin basin;

  // Merges `part_of(sample)` over an opening.
  template <class PartOf>
  SLACKWATER_INLINE auto over(const Crew& crew, const OpeningState& opening, const PartOf& part_of) const {
    decltype(part_of(0)) own;
    for (int i = crew.rank(); i < opening.count; i += team_size) merge(own, part_of(opening.first + i));
    return crew.merged(own);
  }
  SLACKWATER_INLINE double conveyance_at(int sample, double depth) const {
    return conveyance(basin.drag, rim.samples.roughness()[sample], depth);
  }

  // Newton's step towards sum(depth^1.5) = target, which falls to the root from above.
  SLACKWATER_INLINE double fall_to_critical(const Crew& crew, const OpeningState& opening, double level,
                                            double target) const {
    const auto sums = over(crew, opening, [&](int sample) {
      const double depth = max(level - rim.samples.bed()[sample], 0.0);
      return Sums<2>{{depth * sqrt(depth), 1.5 * sqrt(depth)}};
    });
    return (sums.of[0] - target) / (sums.of[1] + tiny);
  }

  SLACKWATER_INLINE OpeningMean at_held_level(const Crew& crew, const OpeningState& opening) const {
    const auto sums = over(crew, opening, [&](int sample) {
      const double depth = rim.samples.depth()[sample];
      return Sums<3>{{conveyance_at(sample, depth), rim.samples.inflow()[sample], depth}};
    });
    return {0, sums.of[0], sums.of[1], sums.of[2]};
  }

  // The level is the mean of the water's there, but high enough to pass the inflow at critical speed.
  // So water enters a dry valley at its bottom.
  SLACKWATER_INLINE OpeningMean at_inflow(const Crew& crew, const OpeningState& opening) const {
    const Field bed = rim.samples.bed();
    const double lowest = over(crew, opening, [&](int sample) { return LowestBed{bed[sample]}; }).level;
    const auto water = over(crew, opening, [&](int sample) {
      const double depth = rim.samples.depth()[sample];
      return Sums<2>{{depth, depth * (depth + bed[sample])}};
    });
    double level = max(water.of[0] > dry_depth ? water.of[1] / water.of[0] : lowest,
                       lowest + threshold::least_inflow_depth);
    const EndForcing& inflow = opening.forcing;
    const double target = max(max(abs(inflow.before), abs(inflow.after)), abs(inflow.mean)) /
                          (basin.cell_width * sqrt(basin.gravity));
    if (fall_to_critical(crew, opening, level, target) < 0) {
      level = lowest + ::cbrt(target * target);
      for (int pass = 0; pass < threshold::newton_passes; ++pass) {
        const double fall = fall_to_critical(crew, opening, level, target);
        if (!(fall > threshold::least_inflow_depth)) break;
        level -= fall;
      }
    }
    const auto total = over(
        crew, opening, [&](int sample) { return Sums<1>{{conveyance_at(sample, level - bed[sample])}}; });
    return {level, total.of[0], 0, 0};
  }

  SLACKWATER_INLINE void run(const Crew& crew, int index) const {
    const OpeningState& opening = rim.openings[index];
    if (opening.count == 0) return;
    const OpeningMean mean =
        opening.kind == EndKind::level ? at_held_level(crew, opening) : at_inflow(crew, opening);
    if (crew.rank() == 0) rim.means[index] = mean;
  }
};

void average_openings(const Rim& rim, const Basin& basin, Gathering& gathering) {
  if (rim.samples.count == 0) return;
  if (basin.edges.count > 0) launch_slots(1, basin.edges.count, false, SampleEdges{rim.samples, basin});
  gathering.complete(rim.samples.depth(), RimSamples::arrays);
  if (basin.edges.count > 0) launch_crews(rim.opening_count, false, AverageOpenings{rim, basin});
}

}  // namespace slackwater::plane
