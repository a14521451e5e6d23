// Runs the checks on a case that has been read.
#include "core/line/slips/checks.hpp"
#include "core/line/slips/slips.hpp"

namespace slackwater {
namespace slips {
namespace {

using Check = std::string (*)(const Subject&);

template <std::string (*EndCheck)(const Subject&, const End&)>
std::string at_either_end(const Subject& subject) {
  const std::string left = EndCheck(subject, subject.ends[west]);
  return left.empty() ? EndCheck(subject, subject.ends[east]) : left;
}

// The first that speaks, since one wrong level sets off the later ones too.
template <Check... Checks>
std::string first_of(const Subject& subject) {
  for (const Check check : {Checks...}) {
    if (std::string warning = check(subject); !warning.empty()) return warning;
  }
  return "";
}

const std::array<Check, 14> case_checks{
    first_of<never_wet, at_either_end<level_off_datum>, at_either_end<shock_at_start>>,
    at_either_end<rating_off_datum>,
    friction_of_another_law,
    rain_in_other_units,
    at_either_end<discharge_of_whole_width>,
    at_either_end<slope_in_other_units>,
    at_either_end<inflow_at_low_end>,
    missed_sections,
    floodplain_without_banks,
    buried_ineffective_land,
    chainage_in_other_units,
    buried_weir,
    lost_crest,
    unresolved_formula};

// Some checks search, so a large ensemble is checked where slips show first: at each parameter's extremes.
std::set<std::size_t> members_to_check(const LineProblem& problem) {
  constexpr std::size_t checked_in_turn = 100;
  std::set<std::size_t> members;
  for (std::size_t i = 0; i < std::min(problem.members.size(), checked_in_turn); ++i) members.insert(i);
  for (const auto& [name, list] : problem.ensemble) {
    const auto [least, greatest] = std::minmax_element(list.begin(), list.end());
    members.insert(least - list.begin());
    members.insert(greatest - list.begin());
  }
  return members;
}

// A table that may be misread has said so, and its odd values are no second slip.
bool has_table_warning(const LineProblem& problem, const std::string& warning) {
  const std::string key = warning.substr(0, warning.find(" = ")) + ": ";
  return std::any_of(problem.warnings.begin(), problem.warnings.end(),
                     [&](const std::string& earlier) { return earlier.rfind(key, 0) == 0; });
}

}  // namespace
}  // namespace slips

void warn_of_slips(const Node& root, Values& values, LineProblem& problem) {
  std::array<bool, slips::case_checks.size()> spoke{};
  for (const std::size_t index : slips::members_to_check(problem)) {
    values.set_member(index);
    const slips::Subject subject(root, values, problem, index);
    for (std::size_t i = 0; i < spoke.size(); ++i) {
      const std::string warning = spoke[i] ? "" : slips::case_checks[i](subject);
      if (warning.empty() || slips::has_table_warning(problem, warning)) continue;
      spoke[i] = true;
      problem.warnings.push_back(slips::of_member(index, warning));
    }
  }
}

}  // namespace slackwater
