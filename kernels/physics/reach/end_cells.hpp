// The slopes in an end cell of a reach, by the rules of ../end_cells.hpp.
#pragma once

#include "kernels/physics/end_cells.hpp"
#include "kernels/physics/reach/reconstruction.hpp"

namespace slackwater {

// An end cell, and the face at the end.
struct EndProfile {
  ReachSlopes<double> slopes;
  double weight, gap;
};

// The three cells nearest an end, counted inwards, with discharge positive into the channel.
struct ReachEndCells {
  ReachCell<double> cell[3];
  bool weir[2];  // at the two faces between them

  SLACKWATER_INLINE Joint<double> joint(int face) const {
    return Joint<double>::between(cell[face], cell[face + 1]);
  }
  SLACKWATER_INLINE ReachSlopes<double> neighbour() const {
    return ReachSlopes<double>::beside_weirs(cell[1], joint(0), joint(1), weir[0], weir[1]);
  }
  // The same depths, levels and velocities in a unit width.
  SLACKWATER_INLINE EndCells of_unit_width(double g) const {
    EndCells cells{{}, 1 / g};
    for (int i = 0; i < 3; ++i) {
      const Pipe<double>& water = cell[i].water;
      cells.cell[i] = Cell<double>::of(water.depth, water.velocity * water.depth, water.level - water.depth);
    }
    return cells;
  }

  SLACKWATER_INLINE EndProfile mirrored() const {
    ReachCell<double> image = cell[0];
    image.water.discharge = -image.water.discharge;
    image.water.velocity = -image.water.velocity;
    image.half_loss = -image.half_loss;
    const Joint<double> wall = Joint<double>::between(image, cell[0]);
    return {ReachSlopes<double>::beside_weirs(cell[0], wall, joint(0), false, weir[0]), wall.weight, 0};
  }

  // The channel goes on as it came, but no wider than a face may be.
  SLACKWATER_INLINE EndProfile extrapolated(double g) const {
    if (weir[0]) return {};
    const Joint<double> inner = joint(0);
    const double share = min(likeness(cell[0].water.depth, cell[1].water.depth),
                             likeness(cell[1].water.depth, cell[2].water.depth));
    const double most = (1 - 1 / threshold::widest_face) * cell[0].inverse_flow_area;
    const double gap = weir[1] ? 0 : clamp(minmod(inner.gap, 2 * joint(1).gap), -most, most);
    const double drop = inner.weight * (cell[0].head * gap + cell[0].half_loss);
    const ReachSlopes<double> next = neighbour();
    const double tilt = share * next.tilt + (1 - share) * (1 - inner.weight) * 0.5 * of_unit_width(g).tilt();
    return {{drop - tilt, tilt - inner.left_drop, tilt, share * next.depth, share * next.discharge,
             share * next.velocity},
            inner.weight,
            gap};
  }

  // The water at the end is that at the cell's other face.
  SLACKWATER_INLINE EndProfile open(double g) const {
    if (weir[0]) return {};
    const double tilt = 0.5 * of_unit_width(g).open().slope.level;
    return {{-tilt, tilt, tilt, 0, 0, 0}, joint(0).weight, -joint(0).gap};
  }
};

}  // namespace slackwater
