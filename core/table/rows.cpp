#include "core/table/rows.hpp"

#include <algorithm>

#include "core/limits.hpp"
#include "core/table/text.hpp"

namespace slackwater {

void Rows::skip_blanks() {
  while (at_ < text_.size() && (text_[at_] == ' ' || (text_[at_] == '\t' && separator_ != '\t'))) ++at_;
}

void Rows::finish_line() {
  while (!at_line_end()) ++at_;
  at_ = std::min(at_ + (text_.substr(at_, 2) == "\r\n" ? 2 : 1), text_.size());
  ++next_line_;
}

void Rows::skip_lines(std::size_t count) {
  for (; count > 0 && at_ < text_.size(); --count) finish_line();
}

std::string_view Rows::take_cell() {
  const std::size_t start = at_;
  if (!at_line_end() && (text_[at_] == '"' || text_[at_] == '\'')) {
    // A quote that does not close soon, just before a separator, is an ordinary character.
    const char quote = text_[at_];
    const std::string_view rest = text_.substr(start + 1, 4096);
    std::size_t close = rest.find(quote);
    while (close < rest.size() - 1 && rest[close + 1] == quote) close = rest.find(quote, close + 2);
    const std::string_view inside = rest.substr(0, close);
    const auto breaks = std::count(inside.begin(), inside.end(), '\n');
    if (close < rest.size() && (quote == '"' || breaks == 0)) {
      at_ = start + close + 2;
      if (separator_ != ' ') skip_blanks();
      if (at_line_end() || at_separator()) {
        next_line_ += breaks;
        return trim(inside);
      }
      at_ = start;
    }
  }
  while (!at_line_end() && !at_separator()) ++at_;
  return trim(text_.substr(start, at_ - start));
}

bool Rows::next() {
  cells_.clear();
  while (cells_.empty() && at_ < text_.size()) {
    line_ = next_line_;
    skip_blanks();
    // "#N/A" is a spreadsheet's gap.
    comment_ = text_.substr(at_, 1) == "#" && text_.substr(at_, 4) != "#N/A";
    if (comment_) ++at_;
    while (cells_.size() < limits::table_columns) {
      skip_blanks();
      cells_.push_back(take_cell());
      if (at_line_end()) break;
      ++at_;
    }
    finish_line();
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  }
  return !cells_.empty();
}

}  // namespace slackwater
