// A digest for each key that a restart may not change.
#pragma once

#include "core/input/common_case.hpp"
#include "core/input/digest.hpp"
#include "core/input/series.hpp"

namespace slackwater {

struct Fingerprint {
  // Of the values, however they are spelt.
  Digests values;
  // Of the formulas and what they are given, since processors round `sin` and the like differently.
  Digests formulas;
  // Of the keys that have no digest of their values.
  Digests texts;
};

// Digests while they are being made.
class KeyDigests {
 public:
  Digest& operator[](const std::string& key) { return digests_[key]; }
  void add_to(Digests& finished) const;

 private:
  std::map<std::string, Digest> digests_;
};

// A table counts only up to `end`, and without its interpolation.
void add_series(Digest& digest, const Series& series, double end);

// A model adds its own values to this. `default_fields` are the frame variables that a case has unless it
// chooses.
Fingerprint common_fingerprint(const CommonCase& setup, const std::set<std::string>& default_fields);

// The keys whose texts differ, and those that have neither their saved values nor their saved formulas.
std::vector<std::string> changed_keys(const Fingerprint& saved, Fingerprint now, const CommonCase& setup);

}  // namespace slackwater
