// The form of every implicit step: linear equations between waves.
//
// Each cell has two unknowns, x (level or pressure) and v (velocity). It sends the wave x + Z v
// east and x - Z v west, and a face turns the two waves that reach it into two fluxes:
//
//   storage x              + flow(east face) - flow(west face) = mass
//   coupling x + inertia v + push(east face) - push(west face) = momentum
#pragma once

#include "kernels/base/scalar.hpp"

namespace slackwater {

// The part of a link that gives its flow.
template <class Real>
struct Passage {
  Real impedance, admittance;

  SLACKWATER_INLINE const Passage& left() const { return *this; }
  SLACKWATER_INLINE const Passage& right() const { return *this; }
  SLACKWATER_INLINE Real flow(Real eastward, Real westward) const {
    return admittance * (eastward - westward);
  }
};

// flow = admittance (eastward - westward); push = by_eastward eastward + by_westward westward.
template <class Real>
struct Link {
  Real impedance, admittance, by_eastward, by_westward;

  // As the cell on each side sees it.
  SLACKWATER_INLINE const Link& left() const { return *this; }
  SLACKWATER_INLINE const Link& right() const { return *this; }
  SLACKWATER_INLINE Passage<Real> passage() const { return {impedance, admittance}; }
};

template <class Real>
struct UnevenPassage {
  Passage<Real> of_left, of_right;

  SLACKWATER_INLINE const Passage<Real>& left() const { return of_left; }
  SLACKWATER_INLINE const Passage<Real>& right() const { return of_right; }
  SLACKWATER_INLINE Real flow(Real eastward, Real westward) const {
    return of_left.admittance * eastward - of_right.admittance * westward;
  }
};

// A face whose two sides differ, as at a change of section or a weir. Each side has its own push, and the
// impedance and admittance of the wave that it sends.
template <class Real>
struct UnevenLink {
  Link<Real> of_left, of_right;

  SLACKWATER_INLINE const Link<Real>& left() const { return of_left; }
  SLACKWATER_INLINE const Link<Real>& right() const { return of_right; }
  SLACKWATER_INLINE UnevenPassage<Real> passage() const { return {of_left.passage(), of_right.passage()}; }
};

template <class Real>
struct Node {
  Real storage, coupling, inertia, mass, momentum;
};

// A face, and the cell to its west.
template <class Real, class Face = Link<Real>>
struct Terms {
  Node<Real> node;
  Face link;
};

// The wave that enters an end cell: by_level * x + by_velocity * v + source.
template <class Real>
struct Closure {
  Real by_level = 0.0, by_velocity = 0.0, source = 0.0;
};

}  // namespace slackwater
