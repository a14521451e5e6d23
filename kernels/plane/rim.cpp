// The kernels of the open rim, with a thread for each edge.
#include "kernels/plane/edge_system.hpp"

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

struct SolveEdges {
  static constexpr const char* name = "plane_edges";
  Rim rim;
  Basin basin;

  // An even velocity is fair, as in a tide, and so is a share by conveyance, as in a river.
  SLACKWATER_INLINE double jet_head_at(const Edge& edge) const {
    const OpeningMean& side = rim.means[edge.opening];
    const double depth = basin.before().depth()[edge.at];
    const double share = conveyance(basin.drag, basin.roughness[edge.at], depth) / max(side.conveyance, tiny);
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
      const double share =
          end.inward * conveyance(basin.drag, basin.roughness[edge.at], inflow.level - basin.bed()[edge.at]) /
          (inflow.conveyance * basin.cell_width);
      end.forcing.before *= share;
      end.forcing.after *= share;
      end.forcing.mean *= share;
    }
    end.datum = basin.datum - 0.5 * end.inward * tilt;
    if (end.kind == EndKind::level) end.datum += jet_head_at(edge);
    end.outer_level = rim.outer[index].level + 0.5 * end.inward * tilt;
    end.outer_velocity = rim.outer[index].velocity;
    if (end.kind == EndKind::open && basin.sourced()) end.rain = basin.supply<double>(edge.at).rise();
    end.law = basin.drag;
    if (end.kind == EndKind::normal_depth) end.k = basin.roughness[edge.at];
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

struct TallyEdges {
  static constexpr const char* name = "plane_tally_edges";
  Rim rim;
  Basin basin;
  Tally* by_edge;

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const Edge& edge = basin.edges[index];
    Tally& tally = by_edge[index];
    tally = {};
    if (!edge.is_own) return;
    const EndFace& end = basin.edge_fluxes[index].end;
    const double inflow = granted_flux(edge.inward() * basin.asked_flux(edge.axis())[edge.face], 1.0,
                                       basin.granted_share<double>(edge.at));
    keep_peak(tally.peaks.wave, {abs(end.velocity) + 2 * end.celerity, edge.at});
    keep_peak(tally.peaks.flow, {abs(end.velocity), edge.at});
    tally.gained[rim.openings[edge.opening].gain] += inflow * basin.step * basin.cell_width;
  }
};

template <class Kernel>
void launch_edges(const Rim& rim, const Kernel& kernel) {
  // Fewer take less time than it does to wake the threads.
  constexpr int worth_threads = 256;
  const int edges = kernel.basin.edges.count;
  if (edges > 0) launch_slots(1, edges, rim.threaded && edges >= worth_threads, kernel);
}

void look_out(const Rim& rim, const Basin& basin) { launch_edges(rim, LookOut{rim, basin}); }
void solve_edges(const Rim& rim, const Basin& basin) { launch_edges(rim, SolveEdges{rim, basin}); }
void pose_edges(const Rim& rim, const Basin& basin) { launch_edges(rim, PoseEdges{basin}); }
void apply_rise_at_edges(const Rim& rim, const Basin& basin) { launch_edges(rim, ApplyRiseAtEdges{basin}); }
void tally_edges(const Rim& rim, const Basin& basin, Tally* by_edge) {
  launch_edges(rim, TallyEdges{rim, basin, by_edge});
}

}  // namespace slackwater::plane
