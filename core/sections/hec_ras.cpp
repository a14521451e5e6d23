// A HEC-RAS geometry file: the sections of one reach, from upstream down.
#include <fmt/format.h>

#include <map>

#include "core/input/table/text.hpp"
#include "core/sections/formats.hpp"
#include "core/sections/hec_ras_section.hpp"

namespace slackwater {
namespace {

// It reaches the next section, past any structure between them.
double ras_channel_length(const RasEntry& heading, const std::string& name, const SectionFile& file) {
  const auto length = parse_program_number(heading.field(3));
  if (length && *length > 0 && heading.field(5).empty()) return *length;
  throw file.error(
      heading.line,
      fmt::format("{} gives {} no positive channel length. Write its type, its station, and the left, "
                  "channel and right distances to the next section.",
                  quoted_excerpt(heading.value), name));
}

}  // namespace

DraftReach read_hec_ras(std::string_view text, SectionFile& file) {
  if (!file.options().metres_per_unit) {
    throw file.error(
        R"(a HEC-RAS geometry file does not say whether it is in feet or metres. Set "units" to )"
        R"("ft" or "m". The project's .prj file says "English Units" or "SI Units".)");
  }
  const std::vector<RasNode> nodes = outline_hec_ras(text, file);
  DraftReach reach;
  std::map<std::string_view, std::size_t> stations;
  double chainage = 0;
  for (const RasNode& node : nodes) {
    const std::size_t line = node.heading.line;
    const std::string name = "the section at station " + quoted_excerpt(node.heading.field(1));
    if (const auto [twin, fresh] = stations.emplace(node.heading.field(1), line); !fresh) {
      throw file.error(line, fmt::format("{} is given twice, here and on line {}. Delete one, or rename it.",
                                         name, twin->second));
    }
    const RasSection given = read_ras_section(node, name, file);
    flatten_ras_section(given, file.add_section(reach, name, line, chainage), file);
    if (&node == &nodes.front()) reach.has_roughness = !given.roughness.empty();
    if (reach.has_roughness == given.roughness.empty()) {
      const DraftSection& bare = reach.has_roughness ? reach.sections.back() : reach.sections.front();
      throw file.error(bare.line, fmt::format("{} has no Manning's n, and other sections have. Give it under "
                                              "\"#Mann\".",
                                              bare.name));
    }
    if (&node != &nodes.back()) chainage += ras_channel_length(node.heading, name, file);
  }
  return reach;
}

}  // namespace slackwater
