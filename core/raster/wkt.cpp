#include "core/raster/wkt.hpp"

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/input/table/decimal.hpp"
#include "core/input/table/text.hpp"

namespace slackwater {
namespace {

class WktParser {
 public:
  explicit WktParser(std::string_view text) : rest_(text) {}

  // ESRI writes a vertical system after the horizontal one, so the text is a list.
  std::optional<Wkt> whole() {
    Wkt list;
    if (!read_items(list, 0) || !rest_.empty() || list.children.empty()) return std::nullopt;
    return list;
  }

 private:
  bool take(std::string_view any_of) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
    if (rest_.empty() || any_of.find(rest_.front()) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view take_until(std::string_view any_of) {
    const std::string_view text = rest_.substr(0, rest_.find_first_of(any_of));
    rest_.remove_prefix(text.size());
    return text;
  }

  static void add_number(Wkt& node, std::string_view text) {
    if (starts_with(text, "+")) text.remove_prefix(1);
    const std::optional<Decimal> number = leading_decimal(text);
    if (number && number->length == text.size()) node.numbers.push_back(number->value);
  }

  bool read_items(Wkt& node, int depth) {
    if (depth > limits::nesting) return false;
    bool is_first = true;
    do {
      if (take("\"")) {
        std::string text;
        do {  // a doubled quote stands for one
          text += take_until("\"");
          if (!take("\"")) return false;
        } while (take("\""));
        if (is_first) node.name = text;
        if (!is_first) add_number(node, text);
      } else if (const std::string_view word = take_until("[](),\" \t\r\n"); take("[(")) {
        Wkt& child = node.children.emplace_back();
        child.keyword = lower(word);
        if (!read_items(child, depth + 1) || !take("])")) return false;
        child.text = {word.data(), static_cast<std::size_t>(rest_.data() - word.data())};
      } else {
        add_number(node, word);
      }
      is_first = false;
    } while (take(","));
    return true;
  }

  std::string_view rest_;
};

}  // namespace

std::optional<Wkt> Wkt::parse(std::string_view text) { return WktParser(text).whole(); }

const Wkt* Wkt::child(std::string_view keywords) const {
  for (const Wkt& node : children) {
    if (!node.keyword.empty() && is_one_of(node.keyword, keywords)) return &node;
  }
  return nullptr;
}

const Wkt* Wkt::find(std::string_view keywords) const {
  if (!keyword.empty() && is_one_of(keyword, keywords)) return this;
  for (const Wkt& node : children) {
    if (const Wkt* found = node.find(keywords)) return found;
  }
  return nullptr;
}

}  // namespace slackwater
