// Gives the lanes that are `here` the values that an end or a weir has found.
#pragma once

#include "kernels/physics/linear_waves.hpp"
#include "kernels/physics/reach/flux.hpp"

namespace slackwater {

template <class Real, class Where>
SLACKWATER_INLINE FaceSide<Real> imposed(Where here, const FaceSide<double>& given,
                                         const FaceSide<Real>& side) {
  return {select(here, given.momentum, side.momentum),
          select(here, given.passable, side.passable),
          select(here, given.depth, side.depth),
          select(here, given.pipe, side.pipe),
          select(here, given.lacking_area, side.lacking_area),
          select(here, given.lacking_width, side.lacking_width)};
}

template <class Real, class Where>
SLACKWATER_INLINE ReachFlux<Real> imposed(Where here, const ReachFlux<double>& given,
                                          const ReachFlux<Real>& flux) {
  return {select(here, given.mass, flux.mass),         select(here, given.weight, flux.weight),
          select(here, given.celerity, flux.celerity), select(here, given.velocity, flux.velocity),
          select(here, given.wave, flux.wave),         imposed(here, given.left, flux.left),
          imposed(here, given.right, flux.right)};
}

template <class Real, class Where>
SLACKWATER_INLINE ReachSlopes<Real> imposed(Where here, const ReachSlopes<double>& given,
                                            const ReachSlopes<Real>& slopes) {
  return {select(here, given.west_rise, slopes.west_rise), select(here, given.east_rise, slopes.east_rise),
          select(here, given.tilt, slopes.tilt),           select(here, given.depth, slopes.depth),
          select(here, given.discharge, slopes.discharge), select(here, given.velocity, slopes.velocity)};
}

template <class Real, class Where>
SLACKWATER_INLINE Link<Real> imposed(Where here, const Link<double>& given, const Link<Real>& link) {
  return {select(here, given.impedance, link.impedance), select(here, given.admittance, link.admittance),
          select(here, given.by_eastward, link.by_eastward),
          select(here, given.by_westward, link.by_westward)};
}

}  // namespace slackwater
