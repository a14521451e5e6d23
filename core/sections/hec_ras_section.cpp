#include "core/sections/hec_ras_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "core/input/table/numbers.hpp"
#include "core/input/table/text.hpp"
#include "core/sections/limits.hpp"

namespace slackwater {
namespace {

// Drawing, bookkeeping, and settings of HEC-RAS's own solvers.
bool is_idle_ras_key(std::string_view key) {
  constexpr std::array<std::string_view, 7> starts{"XS GIS ", "XS HTab ", "Node ",          "Exp/Cntr",
                                                   "Ice ",    "GIS ",     "Vertical n Flow"};
  return std::any_of(starts.begin(), starts.end(), [&](auto start) { return starts_with(key, start); });
}

bool ras_key_has_word(std::string_view key, std::string_view word) {
  std::string words = lower(key);
  std::replace_if(
      words.begin(), words.end(), [](char c) { return !is_letter(c); }, ' ');
  return is_one_of(word, words);
}

// Whether a feature's line switches it on: HEC-RAS also writes them blank, or with zeros.
bool is_ras_feature_on(const RasEntry& entry) {
  return entry.value.find_first_of("123456789T") != std::string_view::npos;
}

class RasSectionReader {
 public:
  RasSectionReader(const RasNode& node, const std::string& name, SectionFile& file)
      : lines_(node.body), name_(name), file_(file) {}

  RasSection read() {
    bool parted = false;  // by a blank line, after which other parts of the file may start
    while (const auto entry = next_ras_entry(lines_, file_)) {
      if (ends_ras_node(entry->key)) break;
      parted = parted || entry->key.empty();
      if (read_geometry(*entry)) {
        parted = false;
        if (seen_.insert(entry->key).second) continue;
        throw file_.error(entry->line, fmt::format("{} has {} twice. Delete one, or restore the line that "
                                                   "starts the next section.",
                                                   name_, quoted_excerpt(entry->key)));
      }
      const bool known = judge_feature(*entry) || is_idle_ras_key(entry->key);
      if (!known && !parted && !entry->value.empty()) {
        file_.warn(
            "key", entry->line,
            fmt::format("{} in {} is not known, and is skipped. Check that the flow does not depend on it.",
                        quoted_excerpt(entry->key), name_));
      }
    }
    return std::move(section_);
  }

 private:
  using Numbers = std::vector<std::optional<double>>;

  std::optional<double> number(std::string_view text, std::size_t line) const {
    if (text.empty()) return std::nullopt;
    const auto value = parse_program_number(text);
    if (value && std::abs(*value) < 1e30) return value;
    throw file_.error(line,
                      fmt::format("{} in {} is not a usable number. Correct it. Under a count, each number "
                                  "fills 8 columns.",
                                  quoted_excerpt(text), name_));
  }

  std::optional<double> field(const RasEntry& entry, std::size_t index) const {
    return number(entry.field(index), entry.line);
  }

  // The groups of numbers under a line with their count.
  Numbers block(const RasEntry& entry, std::size_t group, std::size_t limit) {
    constexpr std::size_t width = 8;
    const double count = parse_program_number(entry.field(0)).value_or(-1);
    if (count < 0 || count > static_cast<double>(limit) || count != std::floor(count)) {
      throw file_.error(entry.line,
                        fmt::format("the count {} of {} must be a whole number up to {}. Correct it.",
                                    quoted_excerpt(entry.field(0)), quoted_excerpt(entry.key), limit));
    }
    const auto miscounted = [&](std::size_t line, std::string_view than) {
      return file_.error(line,
                         fmt::format("{} has {} numbers than the count {} on line {} calls for. Correct "
                                     "the count, or the numbers, which fill 8 columns each.",
                                     name_, than, count, entry.line));
    };
    const std::size_t total = group * static_cast<std::size_t>(count);
    Numbers numbers;
    for (std::size_t last_line = entry.line; numbers.size() < total;) {
      const auto line = lines_.next();
      if (!line || line->text.find('=') != std::string_view::npos) throw miscounted(last_line, "fewer");
      last_line = line->line;
      std::string_view rest = line->text;
      for (std::size_t i = 0; i < (group == 2 ? 10U : 9U) && numbers.size() < total; ++i) {
        numbers.push_back(number(trim(rest.substr(0, width)), last_line));
        rest.remove_prefix(std::min(width, rest.size()));
      }
      if (!trim(rest).empty()) throw miscounted(last_line, "more");
    }
    const auto after = TextLines(lines_).next();
    if (after && parse_program_number(trim(after->text.substr(0, width))))
      throw miscounted(after->line, "more");
    return numbers;
  }

  bool read_geometry(const RasEntry& entry) {
    if (entry.key == "#Sta/Elev") {
      read_ground(entry);
    } else if (entry.key == "#Mann") {
      read_roughness(entry);
    } else if (entry.key == "#XS Ineff") {
      read_blocks(entry, "ineffective area", section_.ineffective);
    } else if (entry.key == "#Block Obstruct") {
      read_blocks(entry, "obstruction", section_.obstructions);
    } else if (entry.key == "Bank Sta") {
      read_banks(entry);
    } else if (entry.key == "Levee") {
      read_levees(entry);
    } else {
      return false;
    }
    return true;
  }

  void read_ground(const RasEntry& entry) {
    const Numbers numbers = block(entry, 2, limits::section_points);
    section_.ground_line = entry.line;
    for (std::size_t i = 0; i < numbers.size(); i += 2) {
      const auto& offset = numbers[i];
      const auto& elevation = numbers[i + 1];
      if (!offset || !elevation || (*elevation < 0 && is_gap_number(*elevation))) {
        throw file_.error(entry.line + 1 + i / 10,
                          fmt::format("point {} of {} has a gap. Give it an offset and an elevation, in 8 "
                                      "columns each, or correct the count on line {}.",
                                      i / 2 + 1, name_, entry.line));
      }
      section_.ground.push_back({*offset, *elevation});
    }
  }

  void read_roughness(const RasEntry& entry) {
    if (field(entry, 2).value_or(0) != 0)
      throw unmodelled(entry, "roughness heights (k values)", "Give Manning's n in their place");
    const Numbers numbers = block(entry, 3, limits::section_zones);
    section_.roughness_line = entry.line;
    std::vector<RasZone>& zones = section_.roughness;
    for (std::size_t i = 0; i < numbers.size(); i += 3) {
      const auto& from = numbers[i];
      if (!from && !numbers[i + 1]) continue;
      if (!from || (!zones.empty() && *from < zones.back().from)) {
        throw file_.error(entry.line + 1 + i / 9,
                          fmt::format("roughness zone {} of {} starts {}. Give the zones from left to right.",
                                      i / 3 + 1, name_, from ? "before the one above" : "at no offset"));
      }
      if (!zones.empty()) zones.back().to = *from;
      // A missing n is refused later, and only if its zone has ground.
      zones.push_back({zones.empty() ? -HUGE_VAL : *from, HUGE_VAL, numbers[i + 1].value_or(0)});
    }
  }

  void read_blocks(const RasEntry& entry, std::string_view what, std::vector<RasZone>& zones) {
    const Numbers numbers = block(entry, 3, limits::section_zones);
    const bool sides = field(entry, 1).value_or(0) == 0;
    for (std::size_t i = 0; i < numbers.size(); i += 3) {
      std::optional<double> from = numbers[i];
      std::optional<double> to = numbers[i + 1];
      const auto& level = numbers[i + 2];
      if (from.value_or(0) == 0 && to.value_or(0) == 0 && level.value_or(0) == 0) continue;
      const bool right = i > 0 || (numbers.size() == 3 && from.value_or(0) != 0 && to.value_or(0) == 0);
      if (sides && !level && !(right ? from : to)) continue;
      if (sides && right) to = HUGE_VAL;
      if (sides && !right) from = -HUGE_VAL;
      const std::size_t line = entry.line + 1 + i / 9;
      if (!from || !to || !level) {
        file_.warn(what, line,
                   fmt::format("an {} of {} has no {}, and is left out. Complete it, or delete it.", what,
                               name_, level ? "offset" : "elevation"));
      } else if (*from > *to || (sides && i > 3)) {
        throw file_.error(line,
                          fmt::format("{} {} of {} is no stretch from left to right. Give a left and a "
                                      "right side under flag 0, or blocks with rising offsets under -1.",
                                      what, i / 3 + 1, name_));
      } else {
        zones.push_back({*from, *to, *level});
      }
    }
  }

  void read_banks(const RasEntry& entry) {
    const auto left = field(entry, 0);
    const auto right = field(entry, 1);
    if (!left && !right) return;
    if (!left || !right || *left > *right || !entry.field(2).empty()) {
      throw file_.error(entry.line, fmt::format("the banks {} of {} must be two offsets, the lesser first. "
                                                "Correct them.",
                                                quoted_excerpt(entry.value), name_));
    }
    section_.banks = {*left, *right};
    section_.banks_line = entry.line;
  }

  void read_levees(const RasEntry& entry) {
    bool found = false;
    for (const std::size_t side : {0, 3}) {
      if (field(entry, side).value_or(0) == 0) continue;
      const auto offset = field(entry, side + 1);
      const auto crest = field(entry, side + 2);
      if (!offset || !crest) {
        file_.warn("open levee", entry.line,
                   fmt::format("a levee of {} has no {}, and is left out. Complete it, or delete it.", name_,
                               offset ? "crest" : "offset"));
        continue;
      }
      section_.ineffective.push_back(side == 0 ? RasZone{-HUGE_VAL, *offset, *crest}
                                               : RasZone{*offset, HUGE_VAL, *crest});
      found = true;
    }
    if (!found) return;
    file_.warn(
        "levee", entry.line,
        fmt::format("the land behind a levee of {} is made ineffective up to the crest. It stores water "
                    "even below the crest. To keep it dry, make it an obstruction.",
                    name_));
  }

  InputError unmodelled(const RasEntry& entry, std::string_view what, std::string_view remedy) const {
    return file_.error(entry.line,
                       fmt::format("{} has {}, which cannot be modelled. {}.", name_, what, remedy));
  }

  // Refuses a feature that would change the flow, or warns of a milder one. False if the key is none.
  bool judge_feature(const RasEntry& entry) {
    const std::string_view key = entry.key;
    const bool on = is_ras_feature_on(entry);
    const auto note = [&](bool present, std::string_view what, std::string_view outcome) {
      if (present) file_.warn(what, entry.line, fmt::format("{} has {}. {}.", name_, what, outcome));
    };
    if (ras_key_has_word(key, "lid") || starts_with(key, "Deck Dist")) {
      if (on || entry.value.empty()) throw unmodelled(entry, "a lid", "Remove it, if water never reaches it");
    } else if (key == "Ice Thickness") {
      if (on) throw unmodelled(entry, "an ice cover", "Remove it, for open water");
    } else if (key == "Vertical n Elevations") {
      if (on) throw unmodelled(entry, "a vertical variation of n", "Give each zone one n");
    } else if (key == "Sediment Elevation") {
      const auto level = field(entry, 0);
      if (level) section_.sediment = *level;
      note(level.has_value(), "a sediment fill", "The ground is raised to its level");
    } else if (key == "Permanent Ineff") {
      note(has_permanent_flag(), "a permanent ineffective area",
           "It is read as an ordinary one, whose whole depth flows once it is overtopped");
    } else if (key == "Skew Angle") {
      note(on, "a skew", "Its offsets are read as they stand, so check that they are square to the flow");
    } else if (key == "XS Rating Curve") {
      note(field(entry, 0).value_or(0) != 0, "a rating curve",
           "It is not used. Give it as a boundary or a weir");
    } else if (ras_key_has_word(key, "pilot")) {
      note(on, "a pilot channel", "It is left out, since a reach may run dry");
    } else {
      return false;
    }
    return true;
  }

  bool has_permanent_flag() const {
    TextLines ahead = lines_;
    while (const auto line = ahead.next()) {
      if (line->text.empty() || line->text.find_first_not_of(" TF") != std::string_view::npos) break;
      if (line->text.find('T') != std::string_view::npos) return true;
    }
    return false;
  }

  TextLines lines_;
  const std::string& name_;
  SectionFile& file_;
  RasSection section_;
  std::set<std::string_view> seen_;
};

}  // namespace

RasSection read_ras_section(const RasNode& node, const std::string& name, SectionFile& file) {
  return RasSectionReader(node, name, file).read();
}

}  // namespace slackwater
