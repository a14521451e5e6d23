// The force on a cell of a reach.
//
//   dQ/dt = -(M_east - M_west + g A dLevel) / dx - k A Q |Q| / K^2
//
// M is a face's flux of momentum, less the push of this cell's own water. The push of the banks is in the
// one term with the level, which is exactly zero in still water.
#pragma once

#include "kernels/physics/reach/flux.hpp"

namespace slackwater {

// What the force needs of a cell.
template <class Real>
struct WaterPrism {
  Real area, width;  // active
  Real froude_squared;
  Real west_rise, east_rise, tilt;

  SLACKWATER_INLINE static WaterPrism of(const ReachCell<Real>& cell, const ReachSlopes<Real>& slopes) {
    return {cell.water.area,  cell.water.width, cell.froude_squared,
            slopes.west_rise, slopes.east_rise, slopes.tilt};
  }
  SLACKWATER_INLINE Real level_slope() const { return east_rise - west_rise; }
};

// A dLevel. `steady` may be true only if both weights are 1 in every lane.
template <class Real>
SLACKWATER_INLINE Real slope_force(const WaterPrism<Real>& cell, const ReachFlux<Real>& w,
                                   const ReachFlux<Real>& e, bool steady) {
  Real west_area = cell.area, east_area = cell.area;
  if (SLACKWATER_RARELY(!steady)) {
    // As in ../bed_force.hpp, the slope pushes only the water that can leave, and more of it where it runs.
    const Real passable = 0.5 * (e.left.passable + w.right.passable);
    const Real running = ramp(cell.froude_squared, threshold::pushed_from, threshold::pushed_by);
    const Real pushed = passable + running * (min(cell.area, threshold::most_pushed * passable) - passable);
    west_area = multiply_add(w.weight, cell.area, (1.0 - w.weight) * pushed);
    east_area = multiply_add(e.weight, cell.area, (1.0 - e.weight) * pushed);
  }
  const Real swollen = clamp(cell.width * (e.left.swell + w.right.swell), -cell.area, cell.area);
  return multiply_add(max(w.weight, e.weight) * cell.tilt, swollen,
                      east_area * cell.east_rise - west_area * cell.west_rise);
}

// The derivative of the friction k A Q |Q| / K^2 by the level. `resistance` is k / K^2.
template <class Real>
SLACKWATER_INLINE Real friction_by_level(const Pipe<Real>& water, Real resistance, Real conveyance_growth) {
  return resistance * water.discharge * abs(water.discharge) *
         multiply_add(-2.0 * water.area, conveyance_growth, water.width);
}

}  // namespace slackwater
