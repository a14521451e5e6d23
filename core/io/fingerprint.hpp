#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "core/case/problem.hpp"

namespace slackwater {

// A digest for each key that a restart may not change, of its values rather than its spelling.
// Series count only up to `end`, so rows may be added for a longer run.
using Fingerprint = std::map<std::string, std::uint64_t>;
Fingerprint fingerprint_of(const Problem& problem, double end);

}  // namespace slackwater
