// What the reader of each format hands to the checks that all formats share.
#pragma once

#include <string_view>

#include "core/sections/reader.hpp"

namespace slackwater {

// A section in the file's own units and order, with its chainage as x.
struct DraftSection : CrossSection {
  std::vector<std::size_t> lines;  // of the points
};

struct DraftReach {
  std::vector<DraftSection> sections;
  bool has_roughness = false;
};

// The file being read: its options, and the messages about it.
class SectionFile {
 public:
  SectionFile(const std::string& origin, const SectionOptions& options)
      : origin_(origin), options_(options) {}

  const std::string& origin() const { return origin_; }
  const SectionOptions& options() const { return options_; }
  double metres_per_unit() const { return options_.metres_per_unit.value_or(1); }
  double metres_per_chainage() const { return metres_per_unit() * options_.key_scale.value_or(1); }

  InputError error(const std::string& cause) const;
  InputError error(std::size_t line, const std::string& cause) const;
  // Later warnings of a kind are only counted, since a trait of a survey recurs in hundreds of sections.
  void warn(std::string_view kind, std::size_t line, const std::string& cause);
  std::vector<std::string> warnings() const;

  // These refuse what exceeds the limits before it fills the memory.
  DraftSection& add_section(DraftReach& reach, std::string name, std::size_t line, double chainage) const;
  void add_point(DraftSection& section, const SurveyPoint& point, std::size_t line);

 private:
  struct Warning {
    std::string kind, text;
    std::size_t repeats;
  };

  const std::string& origin_;
  const SectionOptions& options_;
  std::vector<Warning> warnings_;
  std::size_t points_ = 0;
};

// The first few of many, with a count of the rest.
std::string short_list(const std::vector<std::string>& items);

// The index of the reach that the options choose. A name is "river,reach", or has one part.
std::size_t choose_reach(const std::vector<std::string>& names, const SectionFile& file);

}  // namespace slackwater
