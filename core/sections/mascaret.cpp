// MASCARET's geometry: a line that starts with PROFIL, then a line for each point.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/input/table/numbers.hpp"
#include "core/input/table/text.hpp"
#include "core/sections/formats.hpp"
#include "core/sections/lines.hpp"

namespace slackwater {
namespace {

using MascaretWords = std::vector<std::string_view>;

MascaretWords mascaret_words(std::string_view text) {
  constexpr std::size_t most_words = 12;  // more than any line has
  MascaretWords words;
  for (text = trim(text); !text.empty() && text.front() != '#' && words.size() < most_words;) {
    // A name may hold a '#'.
    const bool named = !words.empty() && words.size() < 3 && is_letter(words[0][0]);
    words.push_back(text.substr(0, text.find_first_of(named ? " \t" : " \t#")));
    text = trim(text.substr(words.back().size()));
  }
  return words;
}

bool is_mascaret_heading(const MascaretWords& words) { return !words.empty() && lower(words[0]) == "profil"; }

// The .georef form adds the map coordinates of the section's ends and axis.
bool is_georeferenced(const MascaretWords& words) { return words.size() == 11 && lower(words[8]) == "axe"; }

std::vector<std::string> mascaret_reaches(std::string_view text, const SectionFile& file) {
  std::vector<std::string> names;
  std::set<std::string_view> seen;
  TextLines lines(text);
  while (const auto line = lines.next()) {
    const MascaretWords words = mascaret_words(line->text);
    if (words.empty() || (!names.empty() && !is_mascaret_heading(words))) continue;
    if (!is_mascaret_heading(words) || (words.size() != 4 && !is_georeferenced(words))) {
      throw file.error(
          line->line,
          fmt::format("{} does not start a MASCARET section. Write \"PROFIL reach name chainage\", "
                      "with no blank in a name; start a comment with #; or set \"format\".",
                      quoted_excerpt(trim(line->text))));
    }
    if (seen.insert(words[1]).second) names.emplace_back(words[1]);
  }
  if (names.empty()) throw file.error("no line starts with PROFIL. Check the file, or set \"format\".");
  return names;
}

double mascaret_number(std::string_view word, std::string_view what, std::size_t line,
                       const SectionFile& file) {
  const auto value = parse_program_number(word);
  if (!value) {
    throw file.error(line, fmt::format("the {} {} is not a number. Write one, with a decimal point.", what,
                                       quoted_excerpt(word)));
  }
  if (what == "elevation" && *value < 0 && is_gap_number(*value)) {
    throw file.error(
        line, fmt::format("the elevation {} marks a gap. Give the point one, or delete its line.", *value));
  }
  return *value;
}

void add_mascaret_point(DraftSection& section, const Excerpt& line, const MascaretWords& words, bool mapped,
                        SectionFile& file) {
  const std::string kind = words.size() == 3 || (mapped && words.size() == 5) ? lower(words[2]) : "";
  if (kind != "b" && kind != "t") {
    throw file.error(line.line,
                     fmt::format("{} is not a point. Write its offset, its elevation, and B for the "
                                 "channel or T for a floodplain. Layers of sediment are not read.",
                                 quoted_excerpt(trim(line.text))));
  }
  const std::size_t index = section.points.size();
  file.add_point(section,
                 {mascaret_number(words[0], "offset", line.line, file),
                  mascaret_number(words[1], "elevation", line.line, file)},
                 line.line);
  if (kind == "b") section.banks = {section.banks ? section.banks->first : index, index};
}

}  // namespace

DraftReach read_mascaret(std::string_view text, SectionFile& file) {
  const std::vector<std::string> names = mascaret_reaches(text, file);
  const std::string& wanted = names[choose_reach(names, file)];
  DraftReach reach;
  bool chosen = false;
  bool mapped = false;
  TextLines lines(text);
  while (const auto line = lines.next()) {
    const MascaretWords words = mascaret_words(line->text);
    if (is_mascaret_heading(words)) {
      chosen = words[1] == wanted;
      mapped = is_georeferenced(words);
      if (!chosen) continue;
      const double chainage = mascaret_number(words[3], "chainage", line->line, file);
      file.add_section(reach,
                       fmt::format("the section {} at chainage {}", quoted_excerpt(words[2]), chainage),
                       line->line, chainage);
      if (mapped)
        file.warn("georef", line->line, "the map coordinates of this .georef section are not used.");
    } else if (chosen && !words.empty()) {
      add_mascaret_point(reach.sections.back(), *line, words, mapped, file);
    }
  }
  for (DraftSection& section : reach.sections) {
    if (section.banks && section.banks->first < section.banks->second) continue;
    section.banks.reset();
    file.warn(
        "banks", section.line,
        fmt::format("{} has fewer than two points marked B, so it has no banks. Mark its channel with B.",
                    section.name));
  }
  return reach;
}

}  // namespace slackwater
