#include "core/io/fingerprint.hpp"

#include "core/io/digest.hpp"

namespace slackwater {
namespace {

void add_series(Digest& digest, const Series& series, double end) {
  if (series.is_constant()) return digest.add(series.at(0));
  if (series.formula() != nullptr) {
    digest.add(series.formula()->text());
    // Unused parameters are zero. A sum does not depend on the order in which they are declared.
    std::uint64_t sum = 0;
    for (const double value : series.variables()) {
      Digest one;
      one.add(value);
      sum += value != 0 ? one.value() : 0;
    }
    digest.add(std::to_string(sum));
    return digest.add(series.evaluate(end));
  }
  const auto rows = series.samples();
  const Table& table = *rows;
  for (std::size_t i = 0; i < table.keys.size() && (i == 0 || table.keys[i - 1] < end); ++i) {
    digest.add(table.keys[i]);
    digest.add(table.values[i]);
  }
}

const char* name_of(EndKind kind) {
  for (const BoundaryType& type : boundary_types) {
    if (type.kind == kind) return type.name;
  }
  return "inlet";
}

}  // namespace

Fingerprint fingerprint_of(const Problem& problem, double end) {
  const Timing& time = problem.time;
  std::map<std::string, Digest> keys;
  keys["gravity"].add(problem.gravity);
  keys["domain.x"].add({problem.domain.left, problem.domain.right});
  keys["domain.cells"].add(static_cast<double>(problem.domain.cells));
  keys["scheme"].add(problem.scheme.name);
  keys["time.start"].add({time.start, time.epoch.value_or(-1)});
  keys["time.cfl"].add(time.cfl);
  keys["time.max_courant"].add(time.max_courant);
  keys["time.max_step"].add(time.max_step);
  keys["time.tolerance"].add(time.tolerance);
  keys["time.step"].add(time.fixed_step.value_or(0));
  keys["friction"].add(problem.drag == Drag::manning ? "manning"
                       : problem.drag == Drag::chezy ? "chezy"
                                                     : "");
  keys["ensemble"].add(static_cast<double>(problem.ensemble.empty() ? 0 : problem.members.size()));
  for (const bool wanted : problem.output.fields) keys["output.fields"].add(wanted ? 1 : 0);
  keys["output.gauges"].add(static_cast<double>(problem.output.gauges.size()));
  for (const Gauge& gauge : problem.output.gauges) {
    keys["output.gauges"].add(gauge.name);
    keys["output.gauges"].add(gauge.x);
  }
  Digest& sources = keys["sources"];
  for (const Source& source : problem.sources) sources.add({source.from, source.to, source.rise_per_unit});
  for (const Member& member : problem.members) {
    keys["bed"].add(member.fields.bed);
    keys["initial"].add(member.fields.depth);
    keys["initial"].add(member.fields.discharge);
    keys["friction"].add(member.fields.drag);
    for (const Series& series : member.sources) add_series(sources, series, end);
    for (const int side : {west, east}) {
      Digest& boundary = keys[std::string("boundaries.") + side_names[side]];
      boundary.add(name_of(problem.ends[side]));
      boundary.add(problem.ratings[side].keys);
      boundary.add(problem.ratings[side].values);
      add_series(boundary, member.ends[side], end);
      add_series(boundary, member.inlet_depths[side], end);
    }
  }
  Fingerprint fingerprint;
  for (const auto& [key, digest] : keys) fingerprint[key] = digest.value();
  return fingerprint;
}

}  // namespace slackwater
