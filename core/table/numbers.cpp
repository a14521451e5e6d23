#include "core/table/numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "core/limits.hpp"
#include "core/table/decimal.hpp"
#include "core/table/text.hpp"

namespace slackwater {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool take(std::string_view& text, std::string_view start) {
  if (text.substr(0, start.size()) != start) return false;
  text.remove_prefix(start.size());
  return true;
}

std::size_t take_digits(std::string_view& text, std::string& plain) {
  const auto count =
      static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_digit) - text.begin());
  plain += text.substr(0, count);
  text.remove_prefix(count);
  return count;
}

bool take_group_mark(std::string_view& text, char decimal) {
  return take(text, decimal == '.' ? "," : ".") || take(text, " ") || take(text, "'") ||
         take(text, "\u00A0") || take(text, "\u202F") || take(text, "\u2009") || take(text, "\u2019");
}

std::optional<double> parse_plain(std::string_view text) {
  const auto number = leading_decimal(text);
  if (!number || number->length != text.size()) return std::nullopt;
  return number->value;
}

}  // namespace

std::optional<double> parse_number(std::string_view text, char decimal) {
  if (decimal == '.') {
    if (const auto value = parse_plain(text)) return value;
  }
  std::string plain;
  if (take(text, "-") || take(text, "\u2212") || take(text, "\u2013")) {
    plain = "-";
  } else {
    take(text, "+");
  }
  const bool leading_zero = !text.empty() && text.front() == '0';
  const std::size_t leading = take_digits(text, plain);
  while (leading >= 1 && leading <= 3 && !leading_zero && take_group_mark(text, decimal)) {
    if (take_digits(text, plain) != 3) return std::nullopt;
  }
  std::size_t fraction = 0;
  if (take(text, std::string_view(&decimal, 1))) {
    plain += '.';
    fraction = take_digits(text, plain);
    // "0," is a value and its separator.
    if (fraction == 0 && decimal == ',') return std::nullopt;
  }
  if (leading + fraction == 0) return std::nullopt;
  if (take(text, "e") || take(text, "E") || take(text, "d") || take(text, "D")) {
    plain.append("e").append(text);
  } else if (!text.empty()) {
    return std::nullopt;
  }
  return parse_plain(plain);
}

bool is_gap_word(std::string_view text) {
  constexpr std::array<std::string_view, 18> words{"",     "nan",  "-nan", "na",      "n/a",    "n.a.",
                                                   "null", "none", "nil",  "-",       "--",     "---",
                                                   "?",    "inf",  "-inf", "missing", "nodata", "\u2014"};
  return (!text.empty() && text.front() == '#') ||
         std::find(words.begin(), words.end(), lower(text)) != words.end();
}

bool is_gap_number(double value) {
  constexpr std::array<double, 13> marks{-999,   -999.9,  -999.99, -999.999, -9999, -9999.9, -9999.99,
                                         -99999, -999999, -32767,  -32768,   9999,  99999};
  return std::abs(value) >= limits::magnitude || std::find(marks.begin(), marks.end(), value) != marks.end();
}

}  // namespace slackwater
