// What the rounds of the rates hand to each other.
#pragma once

#include "kernels/physics/riemann.hpp"
#include "kernels/plane/basin.hpp"
#include "kernels/plane/rounds.hpp"

namespace slackwater::plane {

// The sheets of one axis.
namespace held {
enum : int {
  // Of cells. The tilt is that of the west face.
  depth_slope,
  level_slope,
  discharge_slope,
  by_discharge,
  coarseness,
  across_at_west,
  across_at_east,
  tilt,
  // Of faces.
  mass,
  left_momentum,
  right_momentum,
  left_depth,
  right_depth,
  celerity,
  velocity,
  sideways,
  // Of faces, in an implicit step.
  stiffness,
  jump,
  central_left,
  central_right,
  weight,
  end
};
}

SLACKWATER_INLINE Flow<Real> either(Condition condition, const Flow<Real>& yes, const Flow<Real>& no) {
  return {select(condition, yes.depth, no.depth), select(condition, yes.level, no.level),
          select(condition, yes.discharge, no.discharge)};
}

// A cell along one axis, with its discharge across it.
struct AxialCell {
  Cell<Real> cell;
  Real across;

  SLACKWATER_INLINE Real velocity_across() const { return across * cell.inverse_depth; }
  SLACKWATER_INLINE void mirror(Condition wall, const AxialCell& other) {
    const Flow<Real>& flow = other.cell.flow;
    cell = {either(wall, {flow.depth, flow.level, -flow.discharge}, cell.flow),
            select(wall, other.cell.inverse_depth, cell.inverse_depth)};
    across = select(wall, other.across, across);
  }
};

// A cell's profile along one axis, with the velocity across it at one face.
struct FaceSide {
  Profile<Real> profile;
  Real across;

  SLACKWATER_INLINE void mirror(Condition wall, const FaceSide& other) {
    const auto& [centre, slope, by_discharge, coarseness] = other.profile;
    profile = {either(wall, {centre.depth, centre.level, -centre.discharge}, profile.centre),
               either(wall, {-slope.depth, -slope.level, slope.discharge}, profile.slope),
               select(wall, by_discharge, profile.by_discharge),
               select(wall, coarseness, profile.coarseness)};
    across = select(wall, other.across, across);
  }
};

// What both axes need of each cell, and two cells around.
class CellSheets {
 public:
  using Held = Sheets<double, 2, 2, 4>;
  static constexpr std::size_t scratch_bytes = Held::bytes(2);

  SLACKWATER_INLINE CellSheets(const Basin& basin, const Held& sheets)
      : water_(basin.present()), bed_(basin.bed()), level_(sheets[0]), inverse_depth_(sheets[1]) {}

  SLACKWATER_INLINE void fill(const Spot& spot) const {
    const auto cell = Cell<Real>::of(water_.depth().at<Real>(spot.at), 0.0, bed_.at<Real>(spot.at));
    level_.set(Held::at(spot), cell.flow.level);
    inverse_depth_.set(Held::at(spot), cell.inverse_depth);
  }
  SLACKWATER_INLINE Real level(const Spot& spot, int east, int north) const {
    return level_.at<Real>(Held::at(spot, east, north));
  }
  SLACKWATER_INLINE Real inverse_depth(const Spot& spot, int east, int north) const {
    return inverse_depth_.at<Real>(Held::at(spot, east, north));
  }

 private:
  Buffer water_;
  Bed bed_;
  Field level_, inverse_depth_;
};

// A face between the halves of its round. Only `ashore` and `flows` are set if it is dry.
struct PosedFace {
  RiemannProblem<Real> problem;
  Flow<Real> left, right;  // in an implicit step
  Real left_across, right_across;
  bool ashore, flows;
};

// What one axis does to a cell.
struct AxialForces {
  Real loss, loss_across;  // of each component of the discharge
  Real rise;               // of the bed, as J sees it
};

}  // namespace slackwater::plane
