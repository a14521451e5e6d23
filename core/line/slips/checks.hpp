// The checks that need no run. To add one, declare it here and list it in before_run.cpp.
#pragma once

#include "core/input/values.hpp"
#include "core/line/slips/setting.hpp"

namespace slackwater::slips {

// A member, with the text that it was read from. `values` holds its parameters.
struct Subject : Setting {
  Subject(const Node& root, Values& values, const LineProblem& problem, std::size_t index)
      : Setting(problem, index), root(root), values(values) {}

  Node node_of(const End& end) const { return root["boundaries"][side_names[end.side]][end.condition()]; }
  Node node_of_bed() const { return root[problem.survey ? "sections" : "bed"]; }
  Node node_of_source(std::size_t index) const {
    const Node source = root["sources"].item(index);
    return source[source.has("rain") ? "rain" : "inflow"];
  }

  const Node& root;
  Values& values;
};

// Each gives its warning, or an empty string.

// datums.cpp
std::string never_wet(const Subject& subject);
std::string level_off_datum(const Subject& subject, const End& end);
std::string shock_at_start(const Subject& subject, const End& end);
std::string rating_off_datum(const Subject& subject, const End& end);

// units.cpp
std::string friction_of_another_law(const Subject& subject);
std::string rain_in_other_units(const Subject& subject);
std::string discharge_of_whole_width(const Subject& subject, const End& end);
std::string slope_in_other_units(const Subject& subject, const End& end);

// reach.cpp
std::string inflow_at_low_end(const Subject& subject, const End& end);
std::string missed_sections(const Subject& subject);
std::string floodplain_without_banks(const Subject& subject);
std::string buried_ineffective_land(const Subject& subject);
std::string chainage_in_other_units(const Subject& subject);
std::string buried_weir(const Subject& subject);

// resolution.cpp
std::string lost_crest(const Subject& subject);
std::string unresolved_formula(const Subject& subject);

}  // namespace slackwater::slips
