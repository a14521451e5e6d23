#include "core/sections/reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/table/text.hpp"
#include "core/sections/formats.hpp"
#include "core/sections/limits.hpp"
#include "core/sections/lines.hpp"
#include "core/sections/shape.hpp"

namespace slackwater {
namespace {

// A file with another extension would otherwise be refused for its lack of columns.
void refuse_model_file_as_table(std::string_view text, const SectionFile& file) {
  TextLines lines(text.substr(0, 4096));
  while (const auto line = lines.next()) {
    const bool mascaret = starts_with(line->text, "PROFIL ") && line->line > file.options().dialect.skip_rows;
    if (!mascaret && !starts_with(line->text, "Geom Title=") && !starts_with(line->text, "River Reach="))
      continue;
    if (lower(text.substr(0, 4096)).find("elevation") != std::string::npos && mascaret) return;  // a title
    throw file.error(line->line,
                     fmt::format("{} belongs to a {} file, not to a table. Set \"format\" to \"{}\".",
                                 quoted_excerpt(line->text), mascaret ? "MASCARET" : "HEC-RAS",
                                 mascaret ? "mascaret" : "hec-ras"));
  }
}

DraftReach read_draft_reach(const std::string& text, SectionFile& file) {
  if (file.options().format == SectionFormat::mascaret) return read_mascaret(text, file);
  if (file.options().format == SectionFormat::hec_ras) return read_hec_ras(text, file);
  refuse_model_file_as_table(text, file);
  return read_section_table(text, file);
}

void convert_chainages(std::vector<DraftSection>& sections, const SectionFile& file) {
  for (DraftSection& section : sections) {
    section.x *= file.metres_per_chainage();
    if (std::abs(section.x) <= limits::survey_distance) continue;
    throw file.error(
        section.line,
        fmt::format("{} lies at {:g} m, beyond the limit of {:g} m. Correct it, or \"key_scale\".",
                    section.name, section.x, limits::survey_distance));
  }
}

void check_chainage_order(const std::vector<DraftSection>& sections, const SectionFile& file) {
  const bool rising = sections[1].x > sections[0].x;
  for (auto section = sections.begin() + 1; section != sections.end(); ++section) {
    const DraftSection& before = *(section - 1);
    if ((rising ? 1 : -1) * (section->x - before.x) >= limits::least_section_spacing) continue;
    const auto twin = std::find_if(sections.begin(), section, [&](const DraftSection& other) {
      return std::abs(other.x - section->x) < limits::least_section_spacing;
    });
    if (twin != section) {
      throw file.error(
          section->line,
          fmt::format("{} has the chainage of the one on line {}, to within {} m. A chainage may "
                      "not be given twice. Delete one section, or correct its chainage.",
                      section->name, twin->line, limits::least_section_spacing));
    }
    throw file.error(section->line,
                     fmt::format("{} is out of order: it follows {}, and the chainages above {}. Move the "
                                 "section, or correct its chainage.",
                                 section->name, before.name, rising ? "rise" : "fall"));
  }
}

}  // namespace

SectionFormat section_format_of(const std::string& file_name) {
  const std::string end = lower(file_name.substr(std::min(file_name.rfind('.'), file_name.size())));
  if (end == ".geo") return SectionFormat::mascaret;
  const bool numbered = end.size() == 4 && end[1] == 'g' && is_digit(end[2]) && is_digit(end[3]);
  return numbered && end != ".g00" ? SectionFormat::hec_ras : SectionFormat::csv;
}

SurveyedReach read_sections(std::string bytes, const std::string& origin, const SectionOptions& options,
                            std::vector<std::string>& warnings) {
  SectionFile file(origin, options);
  if (bytes.size() > limits::section_file_bytes) {
    throw file.error(fmt::format("the file is larger than the limit of {} MiB. Thin it out.",
                                 limits::section_file_bytes >> 20));
  }
  DraftReach draft = read_draft_reach(decode(std::move(bytes), options.dialect.encoding, origin), file);
  std::vector<DraftSection>& sections = draft.sections;
  if (sections.empty()) throw file.error("there is no section, and a reach needs at least two. Add them.");
  convert_chainages(sections, file);
  if (sections.size() > 1) check_chainage_order(sections, file);
  for (DraftSection& section : sections) settle_shape(section, draft.has_roughness, file);
  if (sections.size() == 1) {
    throw file.error(
        sections[0].line,
        fmt::format("there is only one section, {}, and a reach needs at least two. For a uniform "
                    "channel, repeat it at the other end.",
                    sections[0].name));
  }

  if (options.reverse) {
    const double greatest = std::max(sections.front().x, sections.back().x);
    for (DraftSection& section : sections) section.x = greatest - section.x;
  }
  if (sections.front().x > sections.back().x) std::reverse(sections.begin(), sections.end());
  SurveyedReach reach;
  reach.has_roughness = draft.has_roughness;
  reach.sections.assign(std::make_move_iterator(sections.begin()), std::make_move_iterator(sections.end()));
  for (std::string& warning : file.warnings()) warnings.push_back(std::move(warning));
  return reach;
}

}  // namespace slackwater
