// What the tests of slips share.
#pragma once

#include "tests/support/support.hpp"

namespace slackwater::test {

inline Case slip_case(const std::string& name, const Settings& settings = {}) {
  return Case::from_file(project_file("tests/faults/cases/" + name + ".json"), settings);
}

inline Case estuary_with(const Settings& settings) {
  return Case::from_file(project_file("cases/estuary.json"), settings);
}

// Those of the case, then those of its run.
inline Settings all_warnings(const Case& setup) {
  Settings warnings = setup.warnings();
  for (const std::string& warning : run(setup).warnings) warnings.push_back(warning);
  return warnings;
}

template <class... Parts>
auto is_one_warning(const Parts&... parts) {
  return testing::ElementsAre(AllOf(HasSubstr(parts)...));
}

inline auto is_silent() { return testing::IsEmpty(); }

}  // namespace slackwater::test
