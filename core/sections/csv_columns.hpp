// The header of a table of cross-sections.
#pragma once

#include "core/sections/draft.hpp"

namespace slackwater {

struct SectionColumns {
  std::size_t header_line = 0;
  std::size_t chainage = 0, offset = 0, elevation = 0;
  std::optional<std::size_t> manning, bank, ineffective;
};

// Also judges the units that the file declares, and the names of the other columns.
SectionColumns find_section_columns(const Sheet& sheet, SectionFile& file);

}  // namespace slackwater
