// The kernels of the open rim, with a thread for each edge.
#include "kernels/physics/outflow_limiter.hpp"
#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

// Levels are less the tilt of the body force from the first cell on. A short row repeats its last cell.
SLACKWATER_INLINE EndCells cells_behind(const Basin& basin, const Edge& edge) {
  const Buffer water = basin.present();
  const Field across = water.discharge(1 - edge.axis());
  EndCells end{{}, 1 / basin.gravity};
  std::int64_t at = edge.at;
  double tilt = 0;
  for (int i = 0; i < 3; ++i) {
    if (i > 0 && i < edge.cells) {
      const std::int64_t next = at + std::int64_t{edge.inward()} * basin.stride(edge.axis());
      tilt += basin.body_force(edge.axis())
                  .tilt(water.depth()[at], water.depth()[next], across[at], across[next]);
      at = next;
    }
    end.cell[i] = Cell<double>::of(water.depth()[at], edge.inward() * water.discharge(edge.axis())[at],
                                   basin.bed()[at]);
    end.cell[i].flow.level -= edge.inward() * tilt;
  }
  return end;
}

// Of uniform flow on a unit slope, but for a factor that all cells share. Without friction they are all
// alike.
SLACKWATER_INLINE double conveyance(const Basin& basin, const Edge& edge, double depth) {
  if (!(depth > 0)) return 0;
  const double k = basin.drag == Drag::none ? 1 : max(basin.field(field::drag)[edge.at], tiny);
  return sqrt(depth / resistance(basin.drag == Drag::none ? Drag::manning : basin.drag, k, depth));
}

struct LookOut {
  static constexpr const char* name = "plane_look_out";
  Rim rim;
  Basin basin;

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const Profile<double> profile = cells_behind(basin, basin.edges[index]).extrapolated();
    const Flow<double> outer = profile.at(-0.5);
    // Beyond dry land there is no water, however the cell's profile may tilt later.
    rim.outer[index] = {outer.depth > dry_depth ? outer.level : -outside_bed,
                        profile.velocity(outer, outer.depth)};
  }
};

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

struct SolveEdges {
  static constexpr const char* name = "plane_edges";
  Rim rim;
  Basin basin;

  // An even velocity is fair, as in a tide, and so is a share by conveyance, as in a river.
  SLACKWATER_INLINE double jet_head_at(const Edge& edge) const {
    const OpeningMean& side = rim.means[edge.opening];
    const double depth = basin.before().depth()[edge.at];
    const double share = conveyance(basin, edge, depth) / max(side.conveyance, tiny);
    const double fair = max(velocity_of(side.depths, side.inflow), velocity_of(depth, share * side.inflow));
    return jet_head(edge.inward() * velocity_of(depth, basin.before().discharge(edge.axis())[edge.at]), fair,
                    basin.gravity);
  }

  SLACKWATER_INLINE RimCondition condition(int index, double tilt) const {
    const Edge& edge = basin.edges[index];
    const OpeningState& opening = rim.openings[edge.opening];
    RimCondition end;
    // An open edge only drains where no water lay beyond it. Uphill, a zero gradient would feed itself for
    // ever.
    const bool only_drains = opening.kind == EndKind::open &&
                             (opening.gain == gain::nodata || is_outside(-rim.outer[index].level));
    const bool is_shut = only_drains && edge.inward() * basin.present().discharge(edge.axis())[edge.at] > 0;
    end.kind = is_shut ? EndKind::wall : opening.kind;
    end.stage = basin.stage;
    end.inward = edge.inward();
    end.forcing = opening.forcing;
    if (end.kind == EndKind::discharge) {
      const OpeningMean& inflow = rim.means[edge.opening];
      const double share = end.inward * conveyance(basin, edge, inflow.level - basin.bed()[edge.at]) /
                           (inflow.conveyance * basin.cell_width);
      end.forcing.before *= share;
      end.forcing.after *= share;
      end.forcing.mean *= share;
    }
    end.datum = rim.datum - 0.5 * end.inward * tilt;
    if (end.kind == EndKind::level) end.datum += jet_head_at(edge);
    end.outer_level = rim.outer[index].level + 0.5 * end.inward * tilt;
    end.outer_velocity = rim.outer[index].velocity;
    if (end.kind == EndKind::open && basin.sourced()) end.rain = basin.supply<double>(edge.at).rise();
    end.law = basin.drag;
    if (end.kind == EndKind::normal_depth) end.k = basin.field(field::drag)[edge.at];
    return end;
  }

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const Edge& edge = basin.edges[index];
    const EndCells cells = cells_behind(basin, edge);
    const Cell<double>& cell = cells.cell[0];
    const double across = basin.present().discharge(1 - edge.axis())[edge.at];
    const double depth = cell.flow.depth;
    const RimCondition end =
        condition(index, basin.body_force(edge.axis()).tilt(depth, depth, across, across));

    EdgeFlux& flux = basin.edge_fluxes[index];
    const EndFace face = solve_end(end, cells, basin.gravity);
    flux.end = face;
    flux.rated = face.mass;
    flux.central = {};
    if (basin.implicit) {
      // The level at the edge lies half a cell away.
      const double weight = face_weight(depth, depth, face.depth);
      const double velocity = end.inward * cell.velocity();
      flux.central = {face_stiffness(face.depth, basin.ratio, basin.gravity),
                      2 * end.inward * (cell.flow.level - face.level),
                      weight * velocity,
                      weight * velocity * velocity,
                      weight * velocity * velocity,
                      weight};
      flux.end.mass = flux.central.blended_mass(face.mass);
      flux.pinned = end.kind == EndKind::open ? flux.central.stiffness : 0;
      if (end.kind == EndKind::open) flux.rated = flux.end.mass;
      basin.work(work::weight + edge.axis())[edge.face] = weight;
      basin.work(work::jump + edge.axis())[edge.face] = flux.central.stiffness * flux.central.jump;
    }
    // An inflow enters square to the rim.
    const bool is_square = end.kind == EndKind::discharge && end.inward * flux.end.mass > 0;
    flux.sideways = is_square ? 0 : flux.end.mass * across * cell.inverse_depth;
  }
};

struct PoseEdges {
  static constexpr const char* name = "plane_pose_edges";
  Basin basin;

  // The predictor's value, and in the corrector the mean of both.
  SLACKWATER_INLINE double over_stages(double& first, double value) const {
    if (basin.predicting()) first = value;
    return 0.5 * (first + value);
  }

  // What the slope and friction add to an open edge's entering wave. As on the line, J damps it.
  SLACKWATER_INLINE double drift(const Edge& edge, const EdgeFlux& flux) const {
    const Buffer water = basin.before();
    const double drag =
        basin.drag == Drag::none
            ? 0
            : basin.step * resistance(basin.drag, basin.field(field::drag)[edge.at], water.depth()[edge.at]);
    const double braking = drag * magnitude(water.discharge(0)[edge.at], water.discharge(1)[edge.at]);
    const CentralFlux<double>& central = flux.central;
    return -(basin.ratio * basin.gravity * central.weight * central.jump + braking * central.mass) /
           (1 + 2 * braking + basin.ratio * flux.end.celerity);
  }

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const Edge& edge = basin.edges[index];
    EdgeFlux& flux = basin.edge_fluxes[index];
    const int axis = edge.axis();
    const double rated = over_stages(flux.first_rated, flux.rated);
    if (!basin.implicit) {
      basin.work(work::mass + axis)[edge.face] = rated;
      return;
    }
    const double inward = edge.inward();
    const WaveCell<double> cell = basin.wave_cell<double>(edge.at, edge.side);
    const CentralFlux<double>& central = flux.central;
    const double smoothing = cell.smoothing(central.stiffness * central.jump, basin.ratio, basin.gravity);
    const double free =
        over_stages(flux.first_free, flux.end.mass + central.stiffness * smoothing) + cell.gained();
    const double conductance =
        cell.conductance(basin.ratio, basin.gravity) + central.damping(flux.end.celerity);
    flux.response =
        RimResponse::of(flux.end.closure, flux.end.celerity, inward * free, inward * rated, 2 * conductance);
    if (flux.pinned > 0) {
      const double entering =
          basin.predicting() ? flux.end.celerity * flux.end.closure.source + inward * drift(edge, flux) : 0;
      flux.response.pin(flux.pinned, inward * rated + entering, flux.end.celerity);
    }
    basin.work(work::flux + axis)[edge.face] = inward * flux.response.inflow;
    basin.work(work::conductance + axis)[edge.face] = basin.ratio * flux.response.conductance;
  }
};

struct ApplyRiseAtEdges {
  static constexpr const char* name = "plane_rise_at_edges";
  Basin basin;

  // The jump whose pressure changes the cell's own discharge through the edge by this much.
  SLACKWATER_INLINE double jump_for(const Edge& edge, double change) const {
    const int axis = edge.axis();
    const Field weight = basin.work(work::weight + axis);
    const double near = weight[edge.face];
    const double far = weight[edge.inward() > 0 ? edge.at + basin.stride(axis) : edge.at];
    const Field rise = basin.work(work::rise);
    const std::int64_t next =
        edge.cells > 1 ? edge.at + std::int64_t{edge.inward()} * basin.stride(axis) : edge.at;
    const double unwanted =
        basin.work(work::impulse + axis)[edge.at] - change / (near * basin.work(work::mobility)[edge.at]);
    return (unwanted / (0.5 * basin.ratio * basin.gravity) -
            far * edge.inward() * (rise[next] - rise[edge.at])) /
           near;
  }

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const Edge& edge = basin.edges[index];
    const EdgeFlux& flux = basin.edge_fluxes[index];
    const RimResponse& response = flux.response;
    const double rise = basin.work(work::rise)[edge.at];
    const double mass = edge.inward() * (response.inflow - response.conductance * rise);
    double jump = 2 * edge.inward() * (rise - (response.lift + response.following * rise));
    if (flux.pinned > 0)
      jump += flux.pinned * (jump_for(edge, mass - 0.5 * (flux.first_rated + flux.rated)) - jump);
    basin.work(work::flux + edge.axis())[edge.face] = mass;
    basin.work(work::jump + edge.axis())[edge.face] = jump;
  }
};

struct TallyEdges {
  static constexpr const char* name = "plane_tally_edges";
  Rim rim;
  Basin basin;
  Findings* by_edge;

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const Edge& edge = basin.edges[index];
    const EndFace& end = basin.edge_fluxes[index].end;
    const double inflow = granted_flux(edge.inward() * basin.asked_flux(edge.axis())[edge.face], 1.0,
                                       basin.work(work::share)[edge.at]);
    Findings& found = by_edge[index];
    found = Findings();
    found.wave = {abs(end.velocity) + 2 * end.celerity, edge.at};
    found.flow = {abs(end.velocity), edge.at};
    found.gained[rim.openings[edge.opening].gain] = inflow * basin.step * basin.cell_width;
  }
};

template <class Kernel>
void launch_edges(const Rim& rim, const Kernel& kernel) {
  // Fewer take less time than it does to wake the threads.
  constexpr int worth_threads = 256;
  if (rim.edges > 0) launch_slots(1, rim.edges, rim.threaded && rim.edges >= worth_threads, kernel);
}

void look_out(const Rim& rim, const Basin& basin) { launch_edges(rim, LookOut{rim, basin}); }
void average_openings(const Rim& rim, const Basin& basin) {
  launch_slots(1, rim.opening_count, false, AverageOpenings{rim, basin});
}
void solve_edges(const Rim& rim, const Basin& basin) { launch_edges(rim, SolveEdges{rim, basin}); }
void pose_edges(const Rim& rim, const Basin& basin) { launch_edges(rim, PoseEdges{basin}); }
void apply_rise_at_edges(const Rim& rim, const Basin& basin) { launch_edges(rim, ApplyRiseAtEdges{basin}); }
void tally_edges(const Rim& rim, const Basin& basin, Findings* by_edge) {
  launch_edges(rim, TallyEdges{rim, basin, by_edge});
}

}  // namespace slackwater::plane
