// Well-known text, versions 1 and 2, as a tree.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace slackwater {

// KEYWORD["name", numbers, children]
struct Wkt {
  std::string keyword;          // in lower case
  std::string name;             // the first quoted text
  std::vector<double> numbers;  // with a code in quotes, as in AUTHORITY["EPSG","32756"]
  std::vector<Wkt> children;
  std::string_view text;  // all of it, within the text that was parsed

  // None if the text is malformed.
  static std::optional<Wkt> parse(std::string_view text);
  // `keywords` has a blank between each two. Both give null if there is none.
  const Wkt* child(std::string_view keywords) const;
  // The first, depth first, from this one on.
  const Wkt* find(std::string_view keywords) const;
};

}  // namespace slackwater
