// The force on a cell of a reach.
//
//   dQ/dt = -(M_east - M_west + g A dLevel) / dx - k A Q |Q| / K^2
//
// M is a face's flux of momentum, less the push of this cell's own water. The push of the banks is in the
// one term with the level, which is exactly zero in still water.
#pragma once

#include "kernels/physics/reach/flux.hpp"

namespace slackwater {

// A dLevel. `steady` may be true only if both weights are 1 in every lane.
template <class Real>
SLACKWATER_INLINE Real slope_force(const ReachCell<Real>& whole, const ReachSlopes<Real>& slopes,
                                   const ReachFlux<Real>& w, const ReachFlux<Real>& e, bool steady) {
  const Pipe<Real>& cell = whole.water;
  Real west_area = cell.area, east_area = cell.area;
  Real held_back = 0.0;
  if (SLACKWATER_RARELY(!steady)) {
    // As in ../bed_force.hpp, the slope pushes only the water that can leave, and more of it where it runs.
    const Real passable = 0.5 * (e.left.passable + w.right.passable);
    const Real running = ramp(whole.froude_squared(), threshold::pushed_from, threshold::pushed_by);
    const Real pushed = passable + running * (min(cell.area, threshold::most_pushed * passable) - passable);
    west_area = weighted(w.weight, cell.area, pushed);
    east_area = weighted(e.weight, cell.area, pushed);
    // Water that a sill or a narrows dams at its lower face cannot fall, so it must gain no speed from the
    // bed.
    const Real rise = slopes.level() - (e.left.depth - w.right.depth);
    const Real outlet = select(rise > 0.0, w.right.passable, e.left.passable);
    held_back = (1.0 - max(w.weight, e.weight)) * running *
                max(pushed - threshold::dammed_contrast * outlet, 0.0) * rise;
  }
  const Real swell = swell_of(slopes.east_rise, e.left.depth - cell.depth) +
                     swell_of(slopes.west_rise, w.right.depth - cell.depth);
  const Real swollen = clamp(cell.width * swell, -cell.area, cell.area);
  return multiply_add(max(w.weight, e.weight) * slopes.tilt, swollen,
                      east_area * slopes.east_rise - west_area * slopes.west_rise) -
         held_back;
}

// The derivative of the friction k A Q |Q| / K^2 by the level. `resistance` is k / K^2.
template <class Real>
SLACKWATER_INLINE Real friction_by_level(const Pipe<Real>& water, Real resistance, Real conveyance_growth) {
  return resistance * water.discharge * abs(water.discharge) *
         multiply_add(-2.0 * water.area, conveyance_growth, water.width);
}

}  // namespace slackwater
