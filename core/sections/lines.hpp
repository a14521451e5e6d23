// The lines and numbers of files that programs write.
#pragma once

#include <optional>

#include "core/input/table/sheet.hpp"

namespace slackwater {

// Walks over text with any line ending, without copying it.
class TextLines {
 public:
  explicit TextLines(std::string_view text) : rest_(text) {}

  // Empty at the end. The text is not trimmed, since its columns may count.
  std::optional<Excerpt> next();

 private:
  std::string_view rest_;
  std::size_t line_ = 0;
};

// With a decimal point, and nothing between thousands: there, "1 250" is two numbers run together.
std::optional<double> parse_program_number(std::string_view text);

}  // namespace slackwater
