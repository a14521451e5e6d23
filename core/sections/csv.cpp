// A table of cross-sections: a row for each point.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/table/numbers.hpp"
#include "core/input/table/preamble.hpp"
#include "core/input/table/text.hpp"
#include "core/sections/csv_columns.hpp"
#include "core/sections/formats.hpp"
#include "core/sections/shape.hpp"

namespace slackwater {
namespace {

class SurveyTable {
 public:
  SurveyTable(const Sheet& sheet, SectionFile& file)
      : sheet_(sheet), file_(file), columns_(find_section_columns(sheet, file)) {
    std::vector<std::size_t> used{columns_.chainage, columns_.offset, columns_.elevation};
    if (columns_.manning) used.push_back(*columns_.manning);
    if (columns_.ineffective) used.push_back(*columns_.ineffective);
    decimal_ = sheet.decimal_for(used);
    for (const GapMark& mark : declared_gap_marks(sheet)) {
      if (mark.certain) gap_marks_.push_back(mark.value);
    }
    reach_.has_roughness = columns_.manning.has_value();
  }

  DraftReach read(std::string_view text) {
    // Not from sheet.data(), which takes a first row without its first number for part of the header.
    Rows row(text, sheet_.separator());
    row.skip_lines(columns_.header_line);
    while (row.next()) {
      if (holds_point(row)) add_row(row);
    }
    finish_section();
    if (flag_line_ != 0 && !has_levels_) {
      file_.warn("flags", flag_line_,
                 "\"ineffective\" holds only 0 and 1, which are read as levels. Give the level below which "
                 "water does not flow, or leave the cell empty.");
    }
    return std::move(reach_);
  }

 private:
  bool holds_point(const Rows& row) {
    // A spreadsheet's errors start with the comment sign.
    if (row.comment()) return is_one_of(row.cell(0), "REF! VALUE! DIV/0! NAME? NUM! NULL!");
    const bool placed = is_value(row.cell(columns_.offset)) || is_value(row.cell(columns_.elevation));
    if (!placed && (starts_with(row.cell(0), "*") || starts_with(row.cell(0), "--"))) return false;
    const auto& cells = row.cells();
    if (std::any_of(cells.begin(), cells.end(), is_value)) return true;
    if (reach_.sections.empty()) return false;  // a row of units
    if (std::all_of(cells.begin(), cells.end(), is_gap_word)) return true;
    if (starts_with(lower(row.cell(columns_.offset)), "offset")) throw sheet_.second_header(row);
    file_.warn("text", row.line(),
               fmt::format("{} holds no number, and is skipped. If it is a note, start it with #.",
                           quoted_excerpt(*std::find_if_not(cells.begin(), cells.end(), is_gap_word))));
    return false;
  }

  // Empty for a gap. 9999 is a fair offset or chainage, and as an ineffective level it means "always".
  std::optional<double> number(const Rows& row, std::size_t column) const {
    const std::string_view cell = row.cell(column);
    const auto value = parse_number(cell, decimal_);
    if (!value && is_gap_word(cell)) return std::nullopt;
    if (!value) throw sheet_.not_a_number(row, column, "delete the row");
    const bool usual = is_gap_number(*value) && (*value < 0 || column == columns_.elevation);
    if (usual || std::count(gap_marks_.begin(), gap_marks_.end(), *value) > 0) return std::nullopt;
    return value;
  }

  double required(const Rows& row, std::size_t column) const {
    if (const auto value = number(row, column)) return *value;
    const std::string_view cell = row.cell(column);
    throw file_.error(row.line(), fmt::format("{} has a gap{}. Give every point its chainage, offset and "
                                              "elevation, or delete the row.",
                                              sheet_.title(column),
                                              cell.empty() ? "" : ", marked " + quoted_excerpt(cell)));
  }

  double chainage(const Rows& row) {
    const std::string_view cell = row.cell(columns_.chainage);
    const auto stationed = parse_chainage(cell);
    if (!stationed) return required(row, columns_.chainage);
    if (chainage_digits_ == 0) chainage_digits_ = stationed->digits;
    if (stationed->digits != 0 && stationed->digits != chainage_digits_) {
      throw file_.error(
          row.line(), fmt::format("{} has {} digits after the plus, and the rows above have {}. Write all in "
                                  "hundreds, as 12+50, or all in thousands, as 1+250.",
                                  quoted_excerpt(cell), stationed->digits, chainage_digits_));
    }
    return stationed->distance;
  }

  bool marks_bank(const Rows& row, std::size_t column) const {
    const std::string cell = lower(row.cell(column));
    const auto value = parse_number(cell, decimal_);
    if (value == 1.0 || is_one_of(cell, "true yes x l r left right")) return true;
    if (value == 0.0 || is_one_of(cell, "false no") || is_gap_word(cell)) return false;
    throw file_.error(row.line(),
                      fmt::format("{} in {} is no mark of a bank. Write 1 at the two banks, and 0 or "
                                  "nothing elsewhere.",
                                  quoted_excerpt(row.cell(column)), sheet_.title(column)));
  }

  void add_row(const Rows& row) {
    sheet_.check_width(row);
    const double x = chainage(row);
    SurveyPoint point{required(row, columns_.offset), required(row, columns_.elevation)};
    if (reach_.sections.empty() || x != reach_.sections.back().x) {
      finish_section();
      file_.add_section(reach_, fmt::format("the section at chainage {}", x), row.line(), x);
    }
    DraftSection& section = reach_.sections.back();
    if (columns_.manning) point.manning = number(row, *columns_.manning).value_or(NAN);
    if (const auto level = columns_.ineffective ? number(row, *columns_.ineffective) : std::nullopt) {
      point.ineffective = *level;
      has_levels_ = has_levels_ || (*level != 0 && *level != 1);
      if (flag_line_ == 0 && (*level == 0 || *level < point.elevation)) flag_line_ = row.line();
    }
    if (columns_.bank && marks_bank(row, *columns_.bank)) banks_.push_back(section.points.size());
    file_.add_point(section, point, row.line());
  }

  void finish_section() {
    if (reach_.sections.empty()) return;
    DraftSection& section = reach_.sections.back();
    refuse_second_pass(section, file_);  // before it is blamed on the banks
    for (std::size_t i = 0; i + 1 < section.points.size(); ++i) {
      if (!std::isnan(section.points[i].manning)) continue;
      throw file_.error(section.lines[i],
                        "\"manning\" has a gap. Give n at every point but the last of a "
                        "section, or delete the column.");
    }
    if (banks_.size() == 2) {
      section.banks = {banks_[0], banks_[1]};
    } else if (!banks_.empty()) {
      throw file_.error(
          section.lines[banks_[banks_.size() > 2 ? 2 : 0]],
          fmt::format("{} has {} marked as a bank, and must have two or none. {}", section.name,
                      banks_.size() > 2 ? fmt::format("{} points", banks_.size()) : "one point",
                      banks_.size() > 2 ? "Mark only the two ends of the channel."
                                        : "On a side without a floodplain, mark the end point."));
    }
    banks_.clear();
  }

  const Sheet& sheet_;
  SectionFile& file_;
  SectionColumns columns_;
  char decimal_ = '.';
  std::vector<double> gap_marks_;
  DraftReach reach_;
  std::vector<std::size_t> banks_;  // of the section being read
  std::size_t chainage_digits_ = 0;
  std::size_t flag_line_ = 0;  // the first "ineffective" that looks like yes or no
  bool has_levels_ = false;
};

}  // namespace

DraftReach read_section_table(const std::string& text, SectionFile& file) {
  if (!file.options().reach.empty()) {
    throw file.error(fmt::format("a table holds one reach, so {} cannot be chosen. Remove \"reach\".",
                                 quoted_excerpt(file.options().reach)));
  }
  Dialect dialect = file.options().dialect;
  dialect.encoding = "UTF-8";
  // Two numbers make a row of data, so that a gap in the third is reported with its line.
  const Sheet sheet(text, file.origin(), dialect, 2);
  return SurveyTable(sheet, file).read(text);
}

}  // namespace slackwater
