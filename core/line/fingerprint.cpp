// The digests of the line's values. Checkpoints hold them, so none may change. A new key needs none.
#include <algorithm>

#include "core/input/definition.hpp"
#include "core/line/problem.hpp"

namespace slackwater {
namespace {

const char* boundary_name(EndKind kind) {
  for (const BoundaryType& type : boundary_types) {
    if (type.kind == kind) return type.name;
  }
  return "inlet";
}

// Linear adds nothing, so a checkpoint from before there was a choice stands for linear.
void add_interpolations(Digest& digest, const nlohmann::json& condition) {
  for (const auto& item : condition.items()) {
    const std::string way =
        item.value().is_object() ? item.value().value("interpolation", "linear") : "linear";
    if (way != "linear") digest.add(item.key() + " " + way);
  }
}

// `add` takes each series in turn.
template <class Add>
void add_forcing(KeyDigests& keys, const LineProblem& problem, const Definition& definition, const Add& add) {
  Digest& sources = keys["sources"];
  for (std::size_t i = 0; i < problem.sources.size(); ++i) {
    const Source& source = problem.sources[i];
    sources.add({source.from, source.to, source.rise_per_unit});
    add_interpolations(sources, definition.at("/sources").at(i));
  }
  for (const Member& member : problem.members) {
    for (const Series& series : member.sources) add(sources, series);
  }
  for (const int side : {west, east}) {
    const std::string name = side_names[side];
    Digest& boundary = keys["boundaries." + name];
    add_interpolations(boundary, definition.at("/boundaries/" + name));
    for (const Member& member : problem.members) {
      boundary.add(boundary_name(problem.ends[side]));
      boundary.add(problem.ratings[side].keys);
      boundary.add(problem.ratings[side].values);
      add(boundary, member.ends[side]);
      add(boundary, member.inlet_depths[side]);
    }
  }
}

KeyDigests digest_values(const LineProblem& problem, const Definition& definition, double end) {
  KeyDigests keys;
  keys["domain.x"].add({problem.domain.left, problem.domain.right});
  keys["domain.cells"].add(static_cast<double>(problem.domain.cells));
  keys["scheme"].add(problem.scheme.name);
  keys["friction"].add(problem.drag == Drag::manning ? "manning"
                       : problem.drag == Drag::chezy ? "chezy"
                                                     : "");
  keys["output.gauges"].add(static_cast<double>(problem.output.gauges.size()));
  for (std::size_t i = 0; i < problem.gauge_places.size(); ++i) {
    keys["output.gauges"].add(problem.output.gauges[i]);
    keys["output.gauges"].add(problem.gauge_places[i]);
  }
  for (const Member& member : problem.members) {
    keys["bed"].add(member.fields.bed);
    // An estimate of the steady flow follows from the other keys, and may improve in a later release.
    if (definition.at("/initial").size() > 1 || !problem.steady_start) {
      keys["initial"].add(member.fields.depth);
      keys["initial"].add(member.fields.discharge);
    }
    keys["friction"].add(member.fields.drag);
  }
  add_forcing(keys, problem, definition,
              [&](Digest& digest, const Series& series) { add_series(digest, series, end); });
  return keys;
}

KeyDigests digest_formulas(const LineProblem& problem, const Definition& definition, double end) {
  KeyDigests keys;
  // A formula's digest covers every member, so it is made once.
  std::map<const Formula*, Digest> known;
  add_forcing(keys, problem, definition, [&](Digest& digest, const Series& series) {
    if (series.formula() == nullptr) return add_series(digest, series, end);
    const auto [formula, is_new] = known.try_emplace(series.formula());
    if (is_new) definition.add_formula(formula->second, series.formula()->text());
    digest.add(std::to_string(formula->second.value()));
  });
  const nlohmann::json& bed = definition.at("/bed");
  if (bed.is_string()) definition.add_field(keys["bed"], bed);
  for (const std::string key : {"initial", "friction"}) {
    const nlohmann::json& fields = definition.at("/" + key);
    const bool has_formula =
        std::any_of(fields.begin(), fields.end(), [](const auto& f) { return f.is_string(); });
    // A result's name is no formula. A level becomes a depth over the bed.
    if (fields.contains("result") || (!has_formula && !(fields.contains("level") && bed.is_string())))
      continue;
    Digest digest;
    bool whole = true;
    for (const auto& field : fields.items()) {
      digest.add(field.key());
      whole = whole && definition.add_field(digest, field.value());
    }
    if (whole) keys[key] = digest;
  }
  return keys;
}

}  // namespace

void LineProblem::add_values(Fingerprint& fingerprint, double end) const {
  const Definition definition(*this);
  digest_values(*this, definition, end).add_to(fingerprint.values);
  digest_formulas(*this, definition, end).add_to(fingerprint.formulas);
}

}  // namespace slackwater
