#pragma once

#include "core/io/checkpoint.hpp"
#include "slackwater/run.hpp"

namespace slackwater {

Summary summarise(const Problem& problem, Checkpoint& checkpoint);

}  // namespace slackwater
