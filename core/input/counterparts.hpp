// The keys that only a line or only a plane has, each refused by the other with what stands for it there.
#pragma once

#include "core/input/key.hpp"

namespace slackwater {

std::vector<Key> keys_foreign_to_line();
std::vector<Key> keys_foreign_to_plane();

}  // namespace slackwater
