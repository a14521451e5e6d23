// The outer parts of the prefix solve: reduce a segment to a two-port, and later sweep it.
//
// A System gives the equations of physics/linear_waves.hpp. It has two stages for `march`, `load(row)` and
// `terms(row, loaded)`, which run from row 0 to the last face; and `closure(side, impedance)`.
#pragma once

#include "kernels/line/march.hpp"
#include "kernels/line/strip.hpp"
#include "kernels/physics/linear_waves.hpp"

namespace slackwater {

template <class Real>
struct Unknowns {
  Real x, v;

  SLACKWATER_INLINE Real eastward(Real impedance) const { return multiply_add(impedance, v, x); }
  SLACKWATER_INLINE Real westward(Real impedance) const { return multiply_add(-impedance, v, x); }
  SLACKWATER_INLINE Real through(const Closure<Real>& end) const {
    return multiply_add(end.by_velocity, v, end.by_level * x) + end.source;
  }
};

// A cell's unknowns, as `rest` plus `by_west` and `by_east` times the waves that arrive.
template <class Real>
struct Response {
  Unknowns<Real> rest, by_west, by_east;
};

// One of a cell's two equations: by_x x + by_v v = rest + from[west] eastward + from[east] westward.
template <class Real>
struct Equation {
  Real by_x, by_v, rest, from[2];

  template <class Where>
  SLACKWATER_INLINE void close(int side, Where at_end, const Closure<Real>& end) {
    const Real weight = select(at_end, from[side], 0.0);
    by_x = by_x - weight * end.by_level;
    by_v = by_v - weight * end.by_velocity;
    rest = rest + weight * end.source;
    from[side] = from[side] - weight;
  }
  // The cells to the west return `reflection` of the wave that this one sends them.
  SLACKWATER_INLINE void reflect(Real reflection, Real reflected_impedance) {
    by_x = multiply_add(-from[west], reflection, by_x);
    by_v = multiply_add(from[west], reflected_impedance, by_v);
  }
};

template <class Real, class System, class Face>
SLACKWATER_INLINE Response<Real> respond(const Strip<Real>& strip, const System& system, Row row,
                                         const Face& west_face, const Terms<Real, Face>& terms,
                                         Real reflection) {
  const Node<Real>& node = terms.node;
  const Link<Real>& w = west_face.right();
  const Link<Real>& e = terms.link.left();
  Equation<Real> a{node.storage + w.admittance + e.admittance,
                   e.admittance * e.impedance - w.admittance * w.impedance,
                   node.mass,
                   {west_face.left().admittance, terms.link.right().admittance}};
  Equation<Real> b{
      node.coupling + (e.by_eastward - w.by_westward),
      multiply_add(e.by_eastward, e.impedance, multiply_add(w.by_westward, w.impedance, node.inertia)),
      node.momentum,
      {w.by_eastward, -e.by_westward}};
  if (strip.may_touch_end(row)) {
    for (int side = west; side <= east; ++side) {
      const Closure<Real> end = system.closure(side, side == west ? w.impedance : e.impedance);
      a.close(side, strip.is_end_cell(side, row), end);
      b.close(side, strip.is_end_cell(side, row), end);
    }
  }
  a.reflect(reflection, reflection * w.impedance);
  b.reflect(reflection, reflection * w.impedance);
  const Real scale = 1.0 / multiply_add(a.by_x, b.by_v, -(a.by_v * b.by_x));
  const auto solve = [&](Real first, Real second) -> Unknowns<Real> {
    return {multiply_add(b.by_v, first, -(a.by_v * second)) * scale,
            multiply_add(a.by_x, second, -(b.by_x * first)) * scale};
  };
  return {solve(a.rest, b.rest), solve(a.from[west], b.from[west]), solve(a.from[east], b.from[east])};
}

template <class Real>
SLACKWATER_INLINE Unknowns<Real> plus(const Unknowns<Real>& base, const Unknowns<Real>& per_wave, Real wave) {
  return {multiply_add(per_wave.x, wave, base.x), multiply_add(per_wave.v, wave, base.v)};
}

template <class Real>
SLACKWATER_INLINE std::int64_t leaf(const Strip<Real>& strip, int i) {
  return std::int64_t{strip.slot} * strip.batch.tree_size + strip.segment + i;
}

template <class Real>
SLACKWATER_INLINE void store_leaves(const Strip<Real>& strip, const TwoPort<Real>& port) {
  for (int i = 0; i < lanes_of<Real>; ++i) {
    strip.batch.ports(leaf(strip, i)) = {lane(port.pass_east, i),    lane(port.reflect_east, i),
                                         lane(port.source_east, i),  lane(port.pass_west, i),
                                         lane(port.reflect_west, i), lane(port.source_west, i)};
  }
}

template <class Real>
SLACKWATER_INLINE Waves<Real> load_arrivals(const Strip<Real>& strip) {
  Waves<Real> arriving{0.0, 0.0};
  for (int i = 0; i < lanes_of<Real>; ++i) {
    set_lane(arriving.eastward, i, strip.batch.arrivals(leaf(strip, i)).eastward);
    set_lane(arriving.westward, i, strip.batch.arrivals(leaf(strip, i)).westward);
  }
  return arriving;
}

// Calls `visit(row, west link, terms)` for each cell, and returns the last link.
template <class Real, class System, class Visit>
SLACKWATER_INLINE auto for_each_cell(const Strip<Real>& strip, System& system, const Visit& visit) {
  auto w = system.terms(0, system.load(0)).link;
  march(
      strip, 1, strip.rows, [&](Row face) SLACKWATER_STAGE { return system.load(face); },
      [&](Row face, const auto& loaded) SLACKWATER_STAGE { return system.terms(face, loaded); },
      trailing([&](Row row, const auto& terms) SLACKWATER_STAGE {
        visit(row, w, terms);
        w = terms.link;
      }));
  return w;
}

template <class Real, class System>
SLACKWATER_INLINE void reduce_segment(const Strip<Real>& strip, System system) {
  TwoPort<Real> port;
  for_each_cell(strip, system, [&](Row row, const auto& west_face, const auto& terms) SLACKWATER_STAGE {
    const Link<Real>& w = west_face.right();
    const Link<Real>& e = terms.link.left();
    const Response<Real> cell = respond(strip, system, row, west_face, terms, port.reflect_east);
    const Unknowns<Real> rest = plus(cell.rest, cell.by_west, port.source_east);
    TwoPort<Real> longer{
        cell.by_west.eastward(e.impedance) * port.pass_east,
        cell.by_east.eastward(e.impedance),
        rest.eastward(e.impedance),
        port.pass_west * cell.by_east.westward(w.impedance),
        multiply_add(port.pass_west * port.pass_east, cell.by_west.westward(w.impedance), port.reflect_west),
        multiply_add(port.pass_west, rest.westward(w.impedance), port.source_west)};
    if (strip.may_be_padding(row)) {
      const auto real = strip.owns(row);
      longer = {select(real, longer.pass_east, port.pass_east),
                select(real, longer.reflect_east, port.reflect_east),
                select(real, longer.source_east, port.source_east),
                select(real, longer.pass_west, port.pass_west),
                select(real, longer.reflect_west, port.reflect_west),
                select(real, longer.source_west, port.source_west)};
    }
    port = longer;
  });
  store_leaves(strip, port);
}

// Calls `system.solved_cell(row, unknowns)` and `system.solved_face(row, flow)`, from east to west.
template <class Real, class System>
SLACKWATER_INLINE void sweep_segment(const Strip<Real>& strip, System system) {
  struct Eliminated {
    Unknowns<Real> rest, by_east;
    decltype(system.terms(0, system.load(0)).link.passage()) west_face;
  } eliminated[max_rows<Real>];

  Waves<Real> arriving = load_arrivals(strip);
  Real source = arriving.eastward;
  Real reflection = 0.0;
  const auto last_face =
      for_each_cell(strip, system, [&](Row row, const auto& w, const auto& terms) SLACKWATER_STAGE {
        const Link<Real>& e = terms.link.left();
        const Response<Real> cell = respond(strip, system, row, w, terms, reflection);
        const Unknowns<Real> rest = plus(cell.rest, cell.by_west, source);
        eliminated[row.index] = {rest, cell.by_east, w.passage()};
        source = rest.eastward(e.impedance);
        reflection = cell.by_east.eastward(e.impedance);
      });

  auto face = last_face.passage();
  Real westward = arriving.westward;
  Unknowns<Real> cell{0.0, 0.0};
  for (int row = strip.rows - 1; row >= 0; --row) {
    const Eliminated& stored = eliminated[row];
    cell = plus(stored.rest, stored.by_east, westward);
    const Real reply = strip.may_touch_end(row)
                           ? select(strip.is_end_cell(east, row),
                                    cell.through(system.closure(east, face.left().impedance)), westward)
                           : westward;
    system.solved_face(row + 1, face.flow(cell.eastward(face.left().impedance), reply));
    system.solved_cell(row, cell);
    face = stored.west_face;
    const Real sent = cell.westward(face.right().impedance);
    westward = strip.may_be_padding(row) ? select(strip.owns(row), sent, westward) : sent;
  }
  if (strip.may_touch_end(0)) {
    arriving.eastward = select(strip.is_end_cell(west, 0),
                               cell.through(system.closure(west, face.right().impedance)), arriving.eastward);
  }
  system.solved_face(0, face.flow(arriving.eastward, westward));
}

}  // namespace slackwater
