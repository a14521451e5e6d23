// The digests of the plane's values. Checkpoints hold them, so none may change. A new key needs none.
#include "core/input/definition.hpp"
#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

void digest_points(Digest& digest, const std::vector<Point>& points) {
  digest.add(static_cast<double>(points.size()));
  for (const Point point : points) digest.add({point.x, point.y});
}

// The CRS is left out: it changes no value, and its text depends on the release of GDAL.
void digest_layout(KeyDigests& keys, const PlaneProblem& problem) {
  const Grid& grid = problem.grid;
  keys["domain"].add({1.0 * grid.columns, 1.0 * grid.rows, grid.west_edge, grid.north_edge, grid.cell_width});
  keys["scheme"].add(problem.stepping.name);
  keys["density"].add(problem.density);
  Digest& gauges = keys["output.gauges"];
  for (const std::string& name : problem.output.gauges) gauges.add(name);
  digest_points(gauges, problem.gauge_places);
  Digest& sections = keys["output.sections"];
  for (const std::string& name : problem.output.sections) sections.add(name);
  for (const std::vector<Point>& path : problem.section_paths) digest_points(sections, path);
}

const char* stored_name(EndKind kind) {
  switch (kind) {
    case EndKind::absorbing:
      return "absorbing";
    case EndKind::level:
      return "level";
    case EndKind::discharge:
      return "inflow";
    case EndKind::normal_depth:
      return "normal_depth";
    case EndKind::incoming_wave:
      return "incoming_wave";
    default:
      return "open";
  }
}

// `add` takes each series in turn.
template <class Add>
void digest_forcing(KeyDigests& keys, const PlaneProblem& problem, const Add& add) {
  const Setup& setup = problem.setup;
  const auto rim = [&](int side) -> Digest& { return keys[std::string("boundaries.") + rim_keys[side]]; };
  for (int side = 0; side <= gain::nodata; ++side)
    rim(side).add(side < gain::nodata && setup.periodic[side / 2] ? "periodic" : "");
  for (const Opening& opening : setup.openings) {
    Digest& digest = rim(opening.gain);
    digest.add(stored_name(opening.kind));
    for (const Face face : opening.faces) digest.add(static_cast<double>(4 * face.cell + face.side));
  }
  Digest& sources = keys["sources"];
  for (const Source& source : problem.sources) {
    sources.add(source.is_rain ? "rain" : "inflow");
    for (const int patch : source.patches) sources.add(static_cast<double>(patch));
  }
  Digest& wind = keys["wind"];
  wind.add(problem.wind == WindKind::speed ? "speed" : problem.wind == WindKind::stress ? "stress" : "");
  for (const Member& member : problem.members) {
    for (std::size_t i = 0; i < member.openings.size(); ++i)
      add(rim(setup.openings[i].gain), member.openings[i]);
    for (const Series& series : member.sources) add(sources, series);
    for (const Series& series : member.wind) add(wind, series);
    if (member.wind_drag) add(wind, *member.wind_drag);
  }
}

}  // namespace

void digest_fields(PlaneProblem& problem) {
  const Spread spread(problem.setup);
  const Fields& fields = problem.members.back().fields;
  const Drag drag = problem.setup.drag;
  KeyDigests& keys = problem.field_values;
  const auto add_list = [&](Digest& digest, const Array& field) {
    const bool is_given = spread.any(!field.empty());
    digest.add_length(is_given ? problem.grid.cells() : 0);
    if (is_given) spread.add_to(digest, field);
  };
  spread.add_to(keys["bed"], fields.bed);
  for (const Array* field : {&fields.depth, &fields.discharge_x, &fields.discharge_y})
    add_list(keys["initial"], *field);
  keys["friction"].add(drag == Drag::manning ? "manning" : drag == Drag::chezy ? "chezy" : "");
  add_list(keys["friction"], fields.drag);
  add_list(keys["sources"], fields.infiltration);
}

void digest_patches(PlaneProblem& problem) {
  const Setup& setup = problem.setup;
  if (setup.patches <= 1) return;
  const Array patches(setup.patch_of_cell.begin(), setup.patch_of_cell.end());
  for (KeyDigests* keys : {&problem.field_values, &problem.field_recipes})
    Spread(setup).add_to((*keys)["sources"], patches);
}

void PlaneProblem::add_values(Fingerprint& fingerprint, double end) const {
  const auto add_value = [&](Digest& digest, const Series& series) {
    add_series(digest, series, end);
    if (!series.is_constant()) digest.add(static_cast<double>(series.interpolation()));
  };
  KeyDigests values = field_values;
  digest_layout(values, *this);
  for (const Member& member : members) values["coriolis"].add(member.coriolis);
  digest_forcing(values, *this, add_value);
  values.add_to(fingerprint.values);

  // The text of the case may hold whole fields, so it is parsed again only if a formula needs it.
  std::optional<Definition> definition;
  std::map<const Formula*, Digest> known;  // a formula's digest covers every member
  KeyDigests recipes = field_recipes;
  digest_forcing(recipes, *this, [&](Digest& digest, const Series& series) {
    if (series.formula() == nullptr) return add_value(digest, series);
    if (!definition) definition.emplace(*this);
    const auto [formula, is_new] = known.try_emplace(series.formula());
    if (is_new) definition->add_formula(formula->second, series.formula()->text());
    digest.add(std::to_string(formula->second.value()));
  });
  recipes.add_to(fingerprint.formulas);
}

}  // namespace slackwater::plane
