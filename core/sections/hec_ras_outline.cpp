#include "core/sections/hec_ras_outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/input/table/text.hpp"

namespace slackwater {
namespace {

constexpr std::string_view ras_node_key = "Type RM Length L Ch R";

std::string ras_reach_name(const RasEntry& entry) {
  return fmt::format("{},{}", entry.field(0), entry.field(1));
}

struct RasOutline {
  std::vector<std::string> names;                  // of the reaches
  std::vector<std::vector<RasNode>> nodes;         // by reach
  std::vector<RasEntry> areas;                     // off the river, and the links between them
  std::multimap<std::string, RasEntry> junctions;  // by the reaches that they join
  std::multimap<std::string, RasEntry> designs;    // by the reaches that they modify
};

RasOutline scan_ras_file(std::string_view text, const SectionFile& file) {
  RasOutline outline;
  std::map<std::string, std::size_t> reach_lines;
  std::optional<RasEntry> junction;
  bool in_node = false;
  TextLines lines(text);
  while (const auto entry = next_ras_entry(lines, file)) {
    const std::string_view key = entry->key;
    if (ends_ras_node(key)) in_node = key == ras_node_key;
    if (key == "River Reach") {
      const auto [first, fresh] = reach_lines.emplace(ras_reach_name(*entry), entry->line);
      if (!fresh) {
        throw file.error(entry->line,
                         fmt::format("the reach {} already starts on line {}. Delete or rename one.",
                                     quoted_excerpt(first->first), first->second));
      }
      outline.names.push_back(first->first);
      outline.nodes.emplace_back();
    } else if (key == ras_node_key && !outline.nodes.empty()) {
      outline.nodes.back().push_back({*entry, lines});
    } else if (key == ras_node_key || (key == "#Sta/Elev" && !in_node)) {
      throw file.error(entry->line,
                       fmt::format("{} has no {} line above it. Restore that line.", quoted_excerpt(key),
                                   in_node ? "\"River Reach\"" : quoted_excerpt(ras_node_key)));
    } else if (key == "Storage Area" || key == "Connection" || key == "Pump Station") {
      outline.areas.push_back(*entry);
    } else if (key == "Junct Name") {
      junction = entry;
    } else if (junction && (key == "Up River,Reach" || key == "Dn River,Reach")) {
      outline.junctions.emplace(ras_reach_name(*entry), *junction);
    } else if (key == "CM River Reach") {
      outline.designs.emplace(ras_reach_name(*entry), *entry);
    }
  }
  return outline;
}

std::string ras_structure_name(const RasEntry& heading, const SectionFile& file) {
  constexpr std::array<std::string_view, 5> kinds{"culvert", "bridge", "multiple opening", "inline structure",
                                                  "lateral structure"};
  const std::string_view type = heading.field(0);
  if (type.empty() || !std::all_of(type.begin(), type.end(), is_digit)) {
    throw file.error(heading.line, fmt::format("the node's type {} is not a whole number. A section's is 1.",
                                               quoted_excerpt(type)));
  }
  const bool known = type.size() == 1 && type[0] >= '2' && type[0] <= '6';
  return fmt::format("the {} at station {}",
                     known ? std::string(kinds[type[0] - '2']) : "node of type " + quoted_excerpt(type),
                     quoted_excerpt(heading.field(1)));
}

std::string ras_area_name(const RasEntry& entry) {
  const std::string kind = entry.key == "Storage Area" ? "storage area or 2D area" : lower(entry.key);
  return fmt::format("the {} {}", kind, quoted_excerpt(entry.field(0)));
}

void warn_of_ras_network(const RasOutline& outline, const std::string& reach, SectionFile& file) {
  const auto [first, last] = outline.junctions.equal_range(reach);
  for (auto junction = first; junction != last; ++junction) {
    file.warn("junction", junction->second.line,
              fmt::format("the junction {} is not modelled. Give the flow or the level there as a boundary.",
                          quoted_excerpt(junction->second.value)));
  }
  if (const auto design = outline.designs.find(reach); design != outline.designs.end()) {
    file.warn("design", design->second.line,
              "the channel modification of this reach is not applied. To use it, have HEC-RAS write the "
              "modified geometry.");
  }
}

}  // namespace

std::string_view RasEntry::field(std::size_t index) const {
  std::string_view rest = value;
  for (; index > 0; --index) {
    const std::size_t comma = rest.find(',');
    if (comma == std::string_view::npos) return {};
    rest.remove_prefix(comma + 1);
  }
  return trim(rest.substr(0, rest.find(',')));
}

std::optional<RasEntry> next_ras_entry(TextLines& lines, const SectionFile& file) {
  std::size_t described = 0;
  while (const auto line = lines.next()) {
    const std::string_view text = trim(line->text);
    const auto is_fence = [&](std::string_view start) {
      return starts_with(text, start) && text.find("DESCRIPTION") != std::string_view::npos;
    };
    if (is_fence("BEGIN ")) {
      if (described != 0) break;
      described = line->line;
    } else if (described != 0) {
      if (is_fence("END ")) described = 0;
    } else {
      const std::size_t equals = text.find('=');
      return RasEntry{line->line, trim(text.substr(0, equals)),
                      equals == std::string_view::npos ? "" : trim(text.substr(equals + 1))};
    }
  }
  if (described != 0) throw file.error(described, "this description has no end. Add \"END DESCRIPTION:\".");
  return std::nullopt;
}

bool ends_ras_node(std::string_view key) {
  constexpr std::array<std::string_view, 9> keys{ras_node_key,   "River Reach",    "Junct Name",
                                                 "Storage Area", "Connection",     "Pump Station",
                                                 "LCMann Time",  "CM Alternative", "Chan Stop Cuts"};
  return std::find(keys.begin(), keys.end(), key) != keys.end();
}

std::vector<RasNode> outline_hec_ras(std::string_view text, SectionFile& file) {
  const RasOutline outline = scan_ras_file(text, file);
  if (outline.names.empty()) {
    throw file.error(
        outline.areas.empty()
            ? R"(no line starts with "River Reach=". Check the file, or set "format".)"
            : "the file has storage areas or 2D areas, but no reach. Give one with cross-sections.");
  }
  const std::size_t chosen = choose_reach(outline.names, file);
  std::vector<RasNode> sections;
  std::vector<std::string> structures;
  std::size_t first_line = 0;
  const auto add_structure = [&](const std::string& name, std::size_t line) {
    if (structures.empty()) first_line = line;
    structures.push_back(fmt::format("{} (line {})", name, line));
  };
  for (const RasNode& node : outline.nodes[chosen]) {
    if (node.heading.field(0) == "1") {
      sections.push_back(node);
    } else {
      add_structure(ras_structure_name(node.heading, file), node.heading.line);
    }
  }
  for (const RasEntry& area : outline.areas) add_structure(ras_area_name(area), area.line);
  if (!structures.empty() && !file.options().ignore_structures) {
    throw file.error(first_line, fmt::format("structures cannot be modelled, and the file has {}. To go on "
                                             "without them, set \"ignore\" to [\"structures\"].",
                                             short_list(structures)));
  }
  if (!structures.empty()) {
    file.warn("structures", first_line,
              fmt::format("structures are ignored, with the water that they hold back or take: {}.",
                          short_list(structures)));
  }
  warn_of_ras_network(outline, outline.names[chosen], file);
  return sections;
}

}  // namespace slackwater
