// A cross-section between two surveyed ones: their tables, blended at equal depth as they are read.
//
// Cells hold no tables, so these stay in the cache on any grid. A depth's rung is a square root away.
#pragma once

#include "kernels/base/transpose.hpp"
#include "kernels/physics/reach/wetted.hpp"

namespace slackwater {

template <class Real>
class Tabulated {
 public:
  Tabulated() = default;
  // `table` counts the tables before the first of the blend. `along` is the share of the next section's,
  // and `across` that of the next layer's.
  SLACKWATER_INLINE Tabulated(const double* values, const TableShape& shape, Real table, Real along,
                              Real across)
      : values_(values), shape_(shape), table_(table), along_(along), across_(across) {}

  // Above the last rung, the last two extend upwards.
  SLACKWATER_INLINE Wetted<Real> at(Real depth) const {
    const Real rung = rung_of(depth);
    const Pair pair = read_pair(rung);
    const Real above = depth - foot_of(rung);
    const Real per_metre = inverse(height_of(rung));
    Real value[columns], slope[columns];
    for (int i = 0; i < columns; ++i) {
      slope[i] = (pair.values[columns + i] - pair.values[i]) * per_metre;
      value[i] = multiply_add(slope[i], above, pair.values[i]);
    }
    const Real inverse_conveyance = inverse(max(value[3], tiny));
    return {value[0], value[1], value[2],           slope[0],
            slope[1], slope[2], inverse_conveyance, slope[3] * inverse_conveyance};
  }

  // The water seldom leaves the rung of the depth that it is `near`.
  SLACKWATER_INLINE Real depth_holding(Real area, Real near) const {
    Real rung = rung_of(near);
    const Pair pair = read_pair(rung);
    Real below = pair.values[0], above = pair.values[columns];
    if (SLACKWATER_RARELY(!all(area < above) || any(area < below))) search(area, rung, below, above);
    return multiply_add((area - below) / (above - below), height_of(rung), foot_of(rung));
  }

 private:
  static constexpr int columns = sizeof(Rung) / sizeof(double);
  static constexpr double unit = 1 / (rungs_per_root * rungs_per_root);

  // A rung, and the one above it.
  struct Pair {
    Real values[2 * columns];
  };

  // A depth that is not a number gets the last.
  SLACKWATER_INLINE Real rung_of(Real depth) const {
    return rounded_down(min(rungs_per_root * sqrt(depth), Real(shape_.rungs - 2)));
  }
  SLACKWATER_INLINE static Real foot_of(Real rung) { return rung * rung * unit; }
  SLACKWATER_INLINE static Real height_of(Real rung) {
    return multiply_add(rung, Real(2 * unit), Real(unit));
  }
  SLACKWATER_INLINE std::int64_t start_of(int i) const {
    return static_cast<std::int64_t>(lane(table_, i)) * shape_.rungs * columns;
  }

  // The values from this place on, for one lane. `Number` holds as many as it has lanes.
  template <class Number>
  SLACKWATER_INLINE Number blended(int i, std::int64_t place) const {
    const std::int64_t next_section = std::int64_t{shape_.rungs} * columns;
    const auto in_layer = [&](std::int64_t first) SLACKWATER_STAGE {
      Number here, next;
      read_unaligned(here, values_[first]);
      read_unaligned(next, values_[first + next_section]);
      return multiply_add(Number(lane(along_, i)), next - here, here);
    };
    const Number value = in_layer(place);
    if (shape_.layers == 1) return value;
    return multiply_add(Number(lane(across_, i)), in_layer(place + next_section * shape_.sections) - value,
                        value);
  }

  // A lane's values lie side by side, so they are read as vectors and then transposed.
  SLACKWATER_INLINE Pair read_pair(Real rung) const {
    constexpr int lanes = lanes_of<Real>;
    const Real places = multiply_add(table_, Real(shape_.rungs), rung) * columns;
    Pair pair;
    SLACKWATER_UNROLLED
    for (int first = 0; first < 2 * columns; first += lanes) {
      SLACKWATER_UNROLLED
      for (int i = 0; i < lanes; ++i)
        pair.values[first + i] = blended<Real>(i, static_cast<std::int64_t>(lane(places, i)) + first);
      transpose(&pair.values[first]);
    }
    return pair;
  }

  // By bisection, in the lanes whose rung does not hold the area.
  SLACKWATER_OUTLINED void search(Real area, Real& rung, Real& below, Real& above) const {
    for (int i = 0; i < lanes_of<Real>; ++i) {
      if (lane(below, i) <= lane(area, i) && lane(area, i) < lane(above, i)) continue;
      const auto stored = [&](int at) {
        return blended<double>(i, start_of(i) + std::int64_t{at} * columns);
      };
      int low = 0;
      for (int high = shape_.rungs - 1; high - low > 1;) {
        const int middle = (low + high) / 2;
        const bool holds = stored(middle) <= lane(area, i);
        low = holds ? middle : low;
        high = holds ? high : middle;
      }
      set_lane(rung, i, low);
      set_lane(below, i, stored(low));
      set_lane(above, i, stored(low + 1));
    }
  }

  const double* values_;
  TableShape shape_;
  Real table_, along_, across_;
};

}  // namespace slackwater
