// Numbers as spreadsheets spell them.
#pragma once

#include <optional>
#include <string_view>

namespace slackwater {

// `decimal` is '.' or ','. The other mark, spaces and apostrophes may group thousands.
std::optional<double> parse_number(std::string_view text, char decimal);

// An empty cell, "NaN", "#N/A" and the like.
bool is_gap_word(std::string_view text);
// -9999 and its relatives.
bool is_gap_number(double value);

}  // namespace slackwater
