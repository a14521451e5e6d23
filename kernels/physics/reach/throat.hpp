// The section of a face, which lies between those of its two cells.
#pragma once

#include "kernels/physics/reach/wetted.hpp"
#include "kernels/physics/state.hpp"

namespace slackwater {

// A face has the mean of its cells' areas, but hardly more than the narrower one's, which it would overdraw.
template <class Real>
SLACKWATER_INLINE Real narrowed(Real left, Real right) {
  return min(0.5 * (left + right), threshold::widest_face * min(left, right));
}

// At the depths cut on its two sides.
template <class Real>
struct Throat {
  Real area[2], flow_area[2];
  Real storage;  // between the two depths
  Real blocked;  // the share of the wider cell's flow area that the narrower one lacks
  Real celerity_squared;

  template <class Section>
  SLACKWATER_INLINE void find(const Section& left, const Section& right, const Real (&depth)[2], double g) {
    celerity_squared = 0.0;
    Real narrow = 0.0, wide = tiny;
    Real gain[2] = {0.0, 0.0};
    for (int side = 0; side < 2; ++side) {
      const Wetted<Real> l = left.at(depth[side]);
      const Wetted<Real> r = right.at(depth[side]);
      area[side] = narrowed(l.active, r.active);
      flow_area[side] = narrowed(l.flow_area, r.flow_area);
      celerity_squared =
          max(celerity_squared, g * area[side] / max(narrowed(l.top_width, r.top_width), tiny));
      narrow = narrow + min(l.flow_area, r.flow_area);
      wide = wide + max(l.flow_area, r.flow_area);
      gain[0] = l.stored - gain[0];
      gain[1] = r.stored - gain[1];
    }
    blocked = 1.0 - narrow / wide;
    storage = narrowed(abs(gain[0]), abs(gain[1]));
  }
};

}  // namespace slackwater
