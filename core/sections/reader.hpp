// Reads a file of cross-sections.
#pragma once

#include "core/input/table/sheet.hpp"
#include "core/sections/cross_section.hpp"

namespace slackwater {

enum class SectionFormat { csv, mascaret, hec_ras };

// By the extension, in either case: .geo, or .g01 to .g99. Any other file is a table.
SectionFormat section_format_of(const std::string& file_name);

// The keys of "sections".
struct SectionOptions {
  SectionFormat format = SectionFormat::csv;
  Dialect dialect;                        // only its encoding counts outside a table
  std::optional<double> metres_per_unit;  // empty unless the case gives "units"
  std::optional<double> key_scale;        // multiplies chainages as well
  bool reverse = false;
  std::string reach;
  bool ignore_structures = false;
};

// Throws InputError, with the line at fault. Messages and warnings start with `origin`.
SurveyedReach read_sections(std::string bytes, const std::string& origin, const SectionOptions& options,
                            std::vector<std::string>& warnings);

}  // namespace slackwater
