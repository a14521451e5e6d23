// The variables of a catalogue that one case records as it runs.
#pragma once

#include "core/input/common_case.hpp"
#include "core/store/catalogue.hpp"

namespace slackwater {

struct ResultLayout {
  // The case and the catalogue must outlive it.
  ResultLayout(const CommonCase& setup, const Catalogue& catalogue)
      : setup(setup), catalogue(catalogue), balance(catalogue.with(Role::balance)) {
    for (const Variable* variable : catalogue.with(Role::frame)) {
      if (setup.output.fields.count(variable->name) > 0) frames.push_back(variable);
    }
    if (!setup.output.gauges.empty()) gauges = catalogue.with(Role::gauge);
    if (!setup.output.sections.empty()) sections = catalogue.with(Role::section);
    sampled = gauges;
    sampled.insert(sampled.end(), sections.begin(), sections.end());
  }

  // The values in one sample of a variable: one for each gauge, or for each section.
  std::size_t places_of(const Variable& variable) const {
    return (variable.role == Role::gauge ? setup.output.gauges : setup.output.sections).size();
  }
  // A model's row of samples holds the `sampled` variables in turn.
  std::size_t start_in_row(std::size_t variable) const {
    std::size_t start = 0;
    for (std::size_t i = 0; i < variable; ++i) start += places_of(*sampled[i]);
    return start;
  }
  std::size_t row_length() const { return start_in_row(sampled.size()); }

  // An ensemble puts its member first.
  template <class T>
  std::vector<T> led_by(T member, std::vector<T> rest) const {
    if (!setup.ensemble.empty()) rest.insert(rest.begin(), member);
    return rest;
  }

  const CommonCase& setup;
  const Catalogue& catalogue;
  std::vector<const Variable*> frames, balance, gauges, sections;
  std::vector<const Variable*> sampled;  // those of the gauges, then those of the sections
};

}  // namespace slackwater
