// The "sections" section: a file of surveyed cross-sections.
#include <fmt/format.h>

#include "core/input/schema.hpp"
#include "core/line/keys.hpp"
#include "core/sections/limits.hpp"
#include "core/sections/reader.hpp"

namespace slackwater {
namespace {

constexpr std::array<const char*, 4> table_keys{"separator", "decimal", "encoding", "skip_rows"};

SectionOptions read_section_options(const Node& node) {
  constexpr double metres_per_foot = 0.3048;
  SectionOptions options;
  options.format = node.has("format")
                       ? static_cast<SectionFormat>(node["format"].choice({"csv", "mascaret", "hec-ras"}))
                       : section_format_of(node["file"].text());
  for (const std::string key : table_keys) {
    if (node.has(key) && key != "encoding" && options.format != SectionFormat::csv)
      throw node[key].error("only a table takes this key. Remove it.");
  }
  options.dialect = read_dialect(node);
  if (node.has("units"))
    options.metres_per_unit = node["units"].choice({"m", "ft"}) == 0 ? 1 : metres_per_foot;
  if (node.has("key_scale")) options.key_scale = node["key_scale"].positive();
  options.reverse = node.has("reverse") && node["reverse"].boolean();
  if (node.has("reach")) options.reach = node["reach"].text();
  for (std::size_t i = 0; node.has("ignore") && i < node["ignore"].list_size(); ++i)
    options.ignore_structures = node["ignore"].item(i).choice({"structures"}) == 0;
  return options;
}

void read_survey(const Node& node, Values& values, LineProblem& problem) {
  const SectionOptions options = read_section_options(node);
  ConveyanceRule rule{options.format == SectionFormat::mascaret ? Conveyance::debord : Conveyance::divided};
  if (node.has("conveyance"))
    rule.joining = static_cast<Conveyance>(node["conveyance"].choice({"divided", "debord"}));
  if (node.has("overtopping")) rule.overtopping = node["overtopping"].positive();
  auto [bytes, name] = values.bytes_and_name(node["file"], limits::section_file_bytes);
  std::vector<std::string> warnings;
  try {
    problem.survey =
        std::make_shared<ReachSurvey>(read_sections(std::move(bytes), name, options, warnings), name, rule);
  } catch (const InputError& error) {
    throw InputError(node.path() + ": " + error.what());
  }
  for (const std::string& warning : warnings) problem.warnings.push_back(node.path() + ": " + warning);
  problem.shape = SectionShape::tabulated;
}

}  // namespace

void require_surveyed(const Node& extent, const LineProblem& problem) {
  const std::vector<CrossSection>& sections = problem.survey->sections();
  const double slack = 1e-9 * (sections.back().x - sections.front().x);
  const bool too_far_left = problem.domain.left < sections.front().x - slack;
  if (!too_far_left && problem.domain.right <= sections.back().x + slack) return;
  throw extent.error(fmt::format(
      "this goes beyond the survey, which covers x from {:.10g} to {:.10g}. Its {} section is at {}. Shorten "
      "domain.x, or leave it out.",
      sections.front().x, sections.back().x, too_far_left ? "first" : "last",
      problem.survey->where(too_far_left ? 0 : sections.size() - 1)));
}

std::vector<Key> section_keys(LineProblem& problem, Values& values) {
  std::vector<Key> keys{
      Key("sections", "{}", "Surveyed cross-sections, in place of bed and width.")
          .read([&](const Node& node) { read_survey(node, values, problem); }),
      Key("sections.file", R"({"type": "string"})", "Relative to the case file.").required(),
      Key("sections.format", R"({"enum": ["csv", "mascaret", "hec-ras"]})",
          "By default, from the extension."),
      Key("sections.units", R"({"enum": ["m", "ft"]})",
          "Of all lengths in the file. A HEC-RAS file needs this key."),
      Key("sections.key_scale", "positive", "Multiplies the chainages as well: 1000 for km."),
      Key("sections.reverse", R"({"type": "boolean"})", "Makes x the greatest chainage less the chainage."),
      Key("sections.conveyance", R"({"enum": ["divided", "debord"]})",
          "How channel and floodplains convey together. By default, debord for a MASCARET file, and else "
          "divided."),
      Key("sections.overtopping", "positive",
          "The depth in m over which ineffective land comes to flow. By default it does at once."),
      Key("sections.reach", R"({"type": "string"})", "Which reach, if the file has several."),
      Key("sections.ignore", R"({"type": "array", "items": {"enum": ["structures"]}})",
          "What to go on without, of the things that a reach cannot model.")};
  for (const std::string key : table_keys)
    keys.emplace_back("sections." + key, shared_definitions().at("members").at("properties").at(key).dump());
  return keys;
}

}  // namespace slackwater
