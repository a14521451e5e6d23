#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/input/common_case.hpp"
#include "core/store/catalogue.hpp"

namespace slackwater {

// Empty, unless the name promises a format that a result does not have.
std::string result_name_warning(const std::filesystem::path& file);

// Those of the case, and that of the result's name.
std::vector<std::string> warnings_before_run(const CommonCase& setup, const Catalogue& catalogue,
                                             const std::filesystem::path& file);

}  // namespace slackwater
