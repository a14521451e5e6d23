#pragma once

#include "core/run/problem.hpp"
#include "core/run/ranks.hpp"
#include "slackwater/run.hpp"

namespace slackwater {

// A run shared among ranks. Only the root's summary is filled in, and failed members do not throw.
Summary run(const Problem& problem, const RunOptions& options, const Ranks& ranks);

// Those of the case, and that of the result's name.
std::vector<std::string> warnings_before_run(const Problem& problem, const std::filesystem::path& file);

}  // namespace slackwater
