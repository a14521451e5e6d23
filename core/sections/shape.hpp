// The checks of one section, whatever its format.
#pragma once

#include "core/sections/draft.hpp"

namespace slackwater {

// Two sections under one chainage would pass for one with an overhang, and hold twice the water.
// The section has at least one point.
void refuse_second_pass(const DraftSection& section, const SectionFile& file);

// Turns the points into metres, towards greater offsets, and refuses a shape that cannot hold water.
// The top width is then positive at every level above the lowest point. x is left as it is.
void settle_shape(DraftSection& section, bool has_roughness, SectionFile& file);

}  // namespace slackwater
