#include "core/sections/draft.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/table/text.hpp"
#include "core/sections/limits.hpp"

namespace slackwater {
namespace {

// HEC-RAS pads both parts of a name with blanks.
std::pair<std::string, std::string> river_and_reach(std::string_view name) {
  const std::size_t comma = name.find(',');
  if (comma == std::string_view::npos) return {"", lower(trim(name))};
  return {lower(trim(name.substr(0, comma))), lower(trim(name.substr(comma + 1)))};
}

}  // namespace

InputError SectionFile::error(const std::string& cause) const { return InputError(origin_ + ": " + cause); }

InputError SectionFile::error(std::size_t line, const std::string& cause) const {
  return InputError(fmt::format("{}, line {}: {}", origin_, line, cause));
}

void SectionFile::warn(std::string_view kind, std::size_t line, const std::string& cause) {
  for (Warning& warning : warnings_) {
    if (warning.kind != kind) continue;
    ++warning.repeats;
    return;
  }
  warnings_.push_back({std::string(kind), fmt::format("{}, line {}: {}", origin_, line, cause), 0});
}

std::vector<std::string> SectionFile::warnings() const {
  std::vector<std::string> texts;
  for (const Warning& warning : warnings_) {
    texts.push_back(warning.text);
    if (warning.repeats > 0) texts.back() += fmt::format(" The file has {} more like it.", warning.repeats);
  }
  return texts;
}

DraftSection& SectionFile::add_section(DraftReach& reach, std::string name, std::size_t line,
                                       double chainage) const {
  if (reach.sections.size() == limits::sections)
    throw error(line, fmt::format("a reach may have at most {} sections. Thin them out.", limits::sections));
  DraftSection& section = reach.sections.emplace_back();
  section.name = std::move(name);
  section.line = line;
  section.x = chainage;
  return section;
}

void SectionFile::add_point(DraftSection& section, const SurveyPoint& point, std::size_t line) {
  if (section.points.size() == limits::section_points) {
    throw error(line, fmt::format("{} has more than the limit of {} points. Thin them out.", section.name,
                                  limits::section_points));
  }
  if (++points_ > limits::reach_points)
    throw error(line,
                fmt::format("a reach may have at most {} points. Thin them out.", limits::reach_points));
  section.points.push_back(point);
  section.lines.push_back(line);
}

std::string short_list(const std::vector<std::string>& items) {
  constexpr std::size_t listed = 20;
  std::string list;
  for (std::size_t i = 0; i < std::min(items.size(), listed); ++i) list += (i > 0 ? ", " : "") + items[i];
  return items.size() > listed ? fmt::format("{} and {} more", list, items.size() - listed) : list;
}

std::size_t choose_reach(const std::vector<std::string>& names, const SectionFile& file) {
  const std::string& wanted = file.options().reach;
  if (wanted.empty() && names.size() == 1) return 0;
  const auto asked = river_and_reach(wanted);
  std::vector<std::string> all;
  std::vector<std::string> matches;
  std::size_t chosen = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == wanted && !wanted.empty()) return i;
    all.push_back(quoted_excerpt(names[i]));
    const auto name = river_and_reach(names[i]);
    if (name == asked ||
        (asked.first.empty() && (name.first == asked.second || name.second == asked.second))) {
      matches.push_back(all.back());
      chosen = i;
    }
  }
  if (wanted.empty()) {
    throw file.error(fmt::format("the file has {} reaches, and a case takes one. Set \"reach\" to one of {}.",
                                 names.size(), short_list(all)));
  }
  if (matches.empty()) {
    throw file.error(fmt::format("no reach is named {}. {}Set \"reach\" to one of {}.",
                                 quoted_excerpt(wanted), did_you_mean(wanted, names), short_list(all)));
  }
  if (matches.size() > 1) {
    throw file.error(fmt::format("{} fits {} reaches. Set \"reach\" to one of {}.", quoted_excerpt(wanted),
                                 matches.size(), short_list(matches)));
  }
  return chosen;
}

}  // namespace slackwater
