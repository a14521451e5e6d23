#include "core/input/fingerprint.hpp"

namespace slackwater {
namespace {

// The default of exex2 and imex2 in release 0.1, whose checkpoints are those without this key.
constexpr double first_default_cfl = 0.9;
constexpr const char* relative_tolerance_key = "time.relative_tolerance";

bool agree_in(const std::string& key, const Digests& a, const Digests& b) {
  return a.count(key) > 0 && b.count(key) > 0 && a.at(key) == b.at(key);
}

}  // namespace

void KeyDigests::add_to(Digests& finished) const {
  for (const auto& [key, digest] : digests_) finished[key] = digest.value();
}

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

// Checkpoints hold these digests, so none may change. A new key needs none.
Fingerprint common_fingerprint(const CommonCase& setup, const std::set<std::string>& default_fields) {
  const Timing& time = setup.time;
  KeyDigests keys;
  keys["gravity"].add(setup.gravity);
  keys["time.start"].add({time.start, time.epoch.value_or(-1)});
  keys["time.cfl"].add(time.cfl);
  keys["time.max_courant"].add(time.max_courant);
  keys["time.max_step"].add(time.max_step);
  keys["time.tolerance"].add(time.tolerance);
  keys[relative_tolerance_key].add(time.relative_tolerance);
  keys["time.step"].add(time.fixed_step.value_or(0));
  keys["ensemble"].add(static_cast<double>(setup.ensemble.empty() ? 0 : setup.member_count()));
  Digest& fields = keys["output.fields"];
  for (const std::string& name : default_fields)
    fields.add(static_cast<double>(setup.output.fields.count(name)));
  for (const std::string& name : setup.output.fields) {
    if (default_fields.count(name) == 0) fields.add(name);
  }
  Fingerprint fingerprint;
  keys.add_to(fingerprint.values);
  fingerprint.texts = setup.text_digests;
  return fingerprint;
}

std::vector<std::string> changed_keys(const Fingerprint& saved, Fingerprint now, const CommonCase& setup) {
  if (saved.values.count(relative_tolerance_key) == 0 && !setup.time.cfl_given &&
      setup.stepping.controls_error) {
    Digest cfl;
    cfl.add(first_default_cfl);
    if (agree_in("time.cfl", saved.values, {{"time.cfl", cfl.value()}})) now.values["time.cfl"] = cfl.value();
  }
  std::set<std::string> changed;
  for (const auto& [key, digest] : saved.values) {
    if (!agree_in(key, saved.values, now.values) && !agree_in(key, saved.formulas, now.formulas))
      changed.insert(key);
  }
  for (const Digests& texts : {saved.texts, now.texts}) {
    for (const auto& [key, digest] : texts) {
      if (!agree_in(key, saved.texts, now.texts)) changed.insert(key);
    }
  }
  return {changed.begin(), changed.end()};
}

}  // namespace slackwater
