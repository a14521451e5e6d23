// The parts of a HEC-RAS geometry file, found without reading their numbers.
#pragma once

#include "core/sections/draft.hpp"
#include "core/sections/lines.hpp"

namespace slackwater {

// A line such as "Bank Sta=10,20".
struct RasEntry {
  std::size_t line;
  std::string_view key, value;  // a line without "=" is all key

  // Of the value's fields between commas, trimmed. Empty beyond the last.
  std::string_view field(std::size_t index) const;
};

// The next line that is not part of a description.
std::optional<RasEntry> next_ras_entry(TextLines& lines, const SectionFile& file);

// Whether this key starts another node, or a part of the file that follows the nodes.
bool ends_ras_node(std::string_view key);

// A cross-section or a structure.
struct RasNode {
  RasEntry heading;
  TextLines body;  // stands after the heading
};

// The cross-sections of the chosen reach. Structures are refused, unless the options ignore them.
std::vector<RasNode> outline_hec_ras(std::string_view text, SectionFile& file);

}  // namespace slackwater
