// A HEC-RAS cross-section as its file gives it: ground, and zones that lie over it by offset.
#pragma once

#include "core/sections/hec_ras_outline.hpp"

namespace slackwater {

// `value` is Manning's n, or a level.
struct RasZone {
  double from, to, value;
};

struct RasSection {
  std::vector<SurveyPoint> ground;
  std::vector<RasZone> roughness, ineffective, obstructions;
  std::optional<std::pair<double, double>> banks;
  double sediment = -HUGE_VAL;  // the level of a fill
  std::size_t ground_line = 0, roughness_line = 0, banks_line = 0;
};

// `name` is for messages.
RasSection read_ras_section(const RasNode& node, const std::string& name, SectionFile& file);

// Raises the ground under obstructions, and gives each zone and bank a point to start at.
void flatten_ras_section(const RasSection& given, DraftSection& section, SectionFile& file);

}  // namespace slackwater
