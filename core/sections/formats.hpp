// The reader of each format. `text` is UTF-8.
#pragma once

#include "core/sections/draft.hpp"

namespace slackwater {

DraftReach read_section_table(const std::string& text, SectionFile& file);
DraftReach read_mascaret(std::string_view text, SectionFile& file);
DraftReach read_hec_ras(std::string_view text, SectionFile& file);

}  // namespace slackwater
