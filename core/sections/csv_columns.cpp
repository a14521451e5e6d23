#include "core/sections/csv_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/table/preamble.hpp"
#include "core/input/table/text.hpp"

namespace slackwater {
namespace {

bool is_survey_length(const Unit& unit) { return unit.kind == Unit::Kind::length; }

// "Elevation (ft)" and "elevation_ft" are both "elevation".
std::string survey_column_name(std::string_view label) {
  std::string name = lower(trim(label.substr(0, label.find_first_of("(["))));
  const std::size_t gap = name.find_last_of("_ /");
  if (gap == std::string::npos) return name;
  const std::vector<Unit> units = units_in(label);
  const bool unit = std::any_of(units.begin(), units.end(), [&](const Unit& candidate) {
    return is_survey_length(candidate) && candidate.name == name.substr(gap + 1);
  });
  return unit ? std::string(trim(name.substr(0, gap))) : name;
}

struct SurveyHeader {
  std::size_t line = 0;
  std::vector<std::string> labels, names;
};

// Of the rows just above the data, the one that names most of the required columns.
SurveyHeader survey_header(const Sheet& sheet) {
  SurveyHeader best;
  std::ptrdiff_t most = -1;
  for (const Excerpt& row : sheet.labels(0)) {
    SurveyHeader header{row.line, {}, {}};
    for (std::size_t column = 0;; ++column) {
      const std::vector<Excerpt> labels = sheet.labels(column);
      const auto label = std::find_if(labels.begin(), labels.end(),
                                      [&](const Excerpt& cell) { return cell.line == row.line; });
      if (label == labels.end()) break;
      header.labels.emplace_back(label->text);
      header.names.push_back(survey_column_name(label->text));
    }
    const auto found = std::count_if(header.names.begin(), header.names.end(), [](const std::string& name) {
      return is_one_of(name, "chainage offset elevation");
    });
    if (found > most) best = std::move(header);
    most = std::max(most, found);
  }
  return best;
}

std::optional<std::size_t> survey_column(const SurveyHeader& header, const std::string& name,
                                         const SectionFile& file) {
  const auto count = std::count(header.names.begin(), header.names.end(), name);
  if (count == 0) return std::nullopt;
  if (count > 1)
    throw file.error(header.line,
                     fmt::format("{} columns are named \"{}\". Rename all but one.", count, name));
  return std::find(header.names.begin(), header.names.end(), name) - header.names.begin();
}

std::size_t required_survey_column(const SurveyHeader& header, const std::string& name,
                                   const SectionFile& file) {
  if (const auto column = survey_column(header, name, file)) return *column;
  std::vector<std::string> labels(header.labels.size());
  std::transform(header.labels.begin(), header.labels.end(), labels.begin(), quoted_excerpt);
  throw file.error(std::max<std::size_t>(header.line, 1),
                   fmt::format("no column is named \"{}\". {} Name the columns \"chainage\", \"offset\" and "
                               "\"elevation\", in a row just above the numbers.",
                               name,
                               labels.empty() ? "No header fits the data."
                                              : fmt::format("The header has {}.", short_list(labels))));
}

bool resembles_survey_column(const std::string& name, const std::string& optional) {
  if (is_one_of(name, "easting northing")) return false;
  std::string_view others = "ineff ifa inactive storage levee";
  if (optional == "manning") others = "n nvalue roughness rough strickler k ks kst chezy friction";
  if (optional == "bank") others = "lb rb lob rob marker";
  const std::string_view first_word = std::string_view(name).substr(0, name.find_first_of(" _-"));
  return is_one_of(first_word, others) || !did_you_mean(name, {optional}).empty();
}

std::optional<std::size_t> optional_survey_column(const SurveyHeader& header, const std::string& name,
                                                  SectionFile& file) {
  if (const auto column = survey_column(header, name, file)) return column;
  for (std::size_t i = 0; i < header.names.size(); ++i) {
    if (!resembles_survey_column(header.names[i], name)) continue;
    file.warn(name + " column", header.line,
              fmt::format("column {} ({}) is not read. If it holds {}, name it \"{}\".", i + 1,
                          quoted_excerpt(header.labels[i]),
                          name == "manning" ? "Manning's n"
                          : name == "bank"  ? "the marks of the banks"
                                            : "the levels of ineffective areas",
                          name));
  }
  return std::nullopt;
}

// A unit that disagrees is refused, unless the case has spoken.
void check_survey_unit(const Sheet& sheet, std::size_t column, bool chainage, SectionFile& file) {
  const auto declared =
      declared_unit(sheet, column, chainage ? Subject::distance : Subject::value, is_survey_length);
  const double used = chainage ? file.metres_per_chainage() : file.metres_per_unit();
  if (!declared || std::abs(std::abs(used) / declared->unit.factor - 1) < 1e-4) return;
  const double factor = declared->unit.factor;
  std::string remedy = R"(Convert the column to m or ft. If the header is wrong, correct it.)";
  if (chainage) {
    remedy = fmt::format("Set \"key_scale\" to {:.9g}.", factor / file.metres_per_unit());
  } else if (factor == 1 || std::abs(factor - 0.3048) < 1e-6) {
    remedy = fmt::format(R"(Set "units" to "{}", which holds for all lengths.)", factor == 1 ? "m" : "ft");
  }
  const std::string cause =
      fmt::format("{} is in {}, but would be read in units of {:g} m. {}", sheet.title(column),
                  quoted_excerpt(declared->unit.name), used, remedy);
  if (!(chainage ? file.options().key_scale : file.options().metres_per_unit))
    throw file.error(declared->line, cause);
  file.warn(fmt::format("unit {}", column), declared->line, cause);
}

}  // namespace

SectionColumns find_section_columns(const Sheet& sheet, SectionFile& file) {
  const SurveyHeader header = survey_header(sheet);
  const SectionColumns columns{header.line,
                               required_survey_column(header, "chainage", file),
                               required_survey_column(header, "offset", file),
                               required_survey_column(header, "elevation", file),
                               optional_survey_column(header, "manning", file),
                               optional_survey_column(header, "bank", file),
                               optional_survey_column(header, "ineffective", file)};
  check_survey_unit(sheet, columns.elevation, false, file);
  check_survey_unit(sheet, columns.offset, false, file);
  if (columns.ineffective) check_survey_unit(sheet, *columns.ineffective, false, file);
  check_survey_unit(sheet, columns.chainage, true, file);
  return columns;
}

}  // namespace slackwater
