// The outflow limiter: a cell gives no more than it holds, so no step of any length makes a depth negative.
//
//   share = min(1, (h + gains from sources) / (outflows + withdrawals))
#pragma once

#include "kernels/base/scalar.hpp"

namespace slackwater {

// Only `share` of the cell's outflows and withdrawals is met.
template <class Real>
struct Budget {
  Real depth, west_flux;
  Real rise;  // from sources
  Real share;

  SLACKWATER_INLINE Real granted_rise() const { return select(rise < 0.0, rise * share, rise); }
};

// Through two opposite faces of a cell.
template <class Real>
SLACKWATER_INLINE Real leaving_flux(Real west_flux, Real east_flux) {
  return max(east_flux, 0.0) - min(west_flux, 0.0);
}

// What a step asks of a cell, in metres of depth.
template <class Real>
struct Demand {
  Real outflow, held, asked;

  SLACKWATER_INLINE Demand(const Budget<Real>& cell, Real east_flux, double ratio, bool sourced)
      : Demand(cell.depth, ratio * leaving_flux(cell.west_flux, east_flux), cell.rise, sourced) {}

  SLACKWATER_INLINE Demand(Real depth, Real through_faces, Real rise, bool sourced)
      : outflow(through_faces), held(depth), asked(outflow) {
    if (!sourced) return;
    held = held + max(rise, 0.0);
    asked = asked - min(rise, 0.0);
  }

  SLACKWATER_INLINE Real share() const { return select(asked > held, held / max(asked, tiny), Real(1.0)); }
};

// The mass flux between two cells, scaled by the share of the one that gives it.
template <class Real>
SLACKWATER_INLINE Real granted_flux(Real flux, Real west_share, Real east_share) {
  return flux * select(flux > 0.0, west_share, east_share);
}

template <class Real>
SLACKWATER_INLINE Real granted_flux(const Budget<Real>& w, const Budget<Real>& e) {
  return granted_flux(e.west_flux, w.share, e.share);
}

}  // namespace slackwater
