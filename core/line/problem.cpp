#include "core/line/problem.hpp"

#include <algorithm>

namespace slackwater {
namespace {

double series_bytes(const LineProblem& problem) {
  if (problem.members.empty()) return 0;
  double bytes = 0;
  problem.members.front().for_each_series([&](const Series& series) { bytes += series.bytes_in_run(); });
  return bytes;
}

// In cell widths from the left end. A weir moves to a face, but never past a gauge.
double place_of_gauge(const LineProblem& problem, double x) {
  const Domain& domain = problem.domain;
  const auto cells = static_cast<double>(domain.cells);
  double place = std::clamp(cells * (x - domain.left) / (domain.right - domain.left), 0.0, cells);
  for (std::size_t i = 0; i < problem.weir_faces.size(); ++i) {
    const auto face = static_cast<double>(problem.weir_faces[i]);
    if (x < problem.given_weir_places[i]) place = std::min(place, std::nextafter(face, 0.0));
    if (x > problem.given_weir_places[i]) place = std::max(place, face);
  }
  return place;
}

}  // namespace

Footprint LineProblem::footprint(std::size_t count) const {
  const double field_bytes = sizeof(double) * static_cast<double>(domain.cells);
  BatchSetup setup = batch_setup(static_cast<int>(count));
  // The case holds the tables too, and the engine counts them only once they are made.
  const double tables = survey ? survey->table_bytes() * (members.empty() ? 2 : 1) : 0;
  if (steady_start) setup.numerics = scheme_named("imex2").numerics;
  // A member has four initial fields, which the search for a steady start copies and adds to. A reach has
  // three more. A frame needs depth, discharge and what is made of them.
  const double of_member = (steady_start ? 10 : 4) + (is_reach() ? (steady_start ? 6 : 3) : 0);
  return {Engine::bytes_needed(setup) + tables, of_member * field_bytes, series_bytes(*this),
          3 * field_bytes};
}

std::vector<bool> LineProblem::stayed_dry(Checkpoint& checkpoint, int member) const {
  const Array deepest = checkpoint.read(member, "max_depth");
  std::vector<bool> dry;
  for (const double x : gauge_places) {
    const auto cell = static_cast<std::size_t>((x - domain.left) / domain.cell_width());
    dry.push_back(deepest[std::min(cell, deepest.size() - 1)] <= dry_depth);
  }
  return dry;
}

void LineProblem::set_scheme(const Scheme& chosen) {
  scheme = chosen;
  const bool controls_error = scheme.can(Ability::control_error);
  stepping = {scheme.name,    scheme.default_cfl,           scheme.stable_cfl, scheme.numerics.implicit,
              controls_error, controls_error ? "" : "imex2"};
}

BatchSetup LineProblem::batch_setup(int count) const {
  BatchSetup setup;
  setup.numerics = scheme.numerics;
  setup.tiling = tiling;
  setup.members = count;
  setup.cells = domain.cells;
  setup.cell_width = domain.cell_width();
  setup.gravity = gravity;
  setup.drag = drag;
  for (const int side : {west, east}) {
    setup.ends[side] = ends[side];
    const Table& rating = ratings[side];
    for (std::size_t i = 0; i < rating.keys.size(); ++i)
      setup.rating[side].emplace_back(rating.keys[i], rating.values[i]);
  }
  for (const Source& source : sources) setup.source_spans.push_back({source.from, source.to, source.is_rain});
  setup.shape = shape;
  if (survey) setup.tables = survey->tables();
  setup.weir_faces = weir_faces;
  for (const double x : gauge_places) setup.gauges.push_back(place_of_gauge(*this, x));
  return setup;
}

}  // namespace slackwater
