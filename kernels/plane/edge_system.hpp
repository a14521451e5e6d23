// The edges' part in the equation for the level, as level_system.cpp has the tiles'.
#pragma once

#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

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
            : basin.step * resistance(basin.drag, basin.roughness[edge.at], water.depth()[edge.at]);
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

}  // namespace slackwater::plane
