#include "core/sections/lines.hpp"

#include <algorithm>

#include "core/input/table/numbers.hpp"

namespace slackwater {

std::optional<Excerpt> TextLines::next() {
  if (rest_.empty()) return std::nullopt;
  const std::string_view text = rest_.substr(0, rest_.find_first_of("\r\n"));
  rest_.remove_prefix(text.size());
  // A second conversion to Windows endings doubles the CR.
  const std::size_t ending = rest_.substr(0, 3) == "\r\r\n" ? 3 : rest_.substr(0, 2) == "\r\n" ? 2 : 1;
  rest_.remove_prefix(std::min(ending, rest_.size()));
  return Excerpt{++line_, text};
}

std::optional<double> parse_program_number(std::string_view text) {
  if (text.find_first_not_of("0123456789+-.eEdD") != std::string_view::npos) return std::nullopt;
  return parse_number(text, '.');
}

}  // namespace slackwater
