// Slips that only a reach can have.
#include <fmt/format.h>

#include <algorithm>

#include "core/line/hydraulics.hpp"
#include "core/line/slips/checks.hpp"

namespace slackwater::slips {
namespace {

// From the left end to the right, by least squares, since a river's deepest line is far from even.
double rise_of_bed(const Array& bed) {
  const auto cells = static_cast<double>(bed.size());
  double moment = 0;
  for (std::size_t i = 0; i < bed.size(); ++i)
    moment += (bed[i] - bed[0]) * ((static_cast<double>(i) + 0.5) / cells - 0.5);
  return 12 * moment / cells;
}

// The greatest share that a section has in any cell.
double greatest_share(const std::vector<CrossSection>& sections, std::size_t i, const Domain& domain) {
  const double x = sections[i].x;
  const auto before = static_cast<std::int64_t>(std::floor((x - domain.left) / domain.cell_width() - 0.5));
  return std::max(1 - (x - domain.centre(before)) / (x - sections[i - 1].x),
                  1 - (domain.centre(before + 1) - x) / (sections[i + 1].x - x));
}

// Whether the cells on either side of a section, joined by a straight line, give another bed or area.
bool stands_out(const Subject& subject, std::size_t section) {
  constexpr double bed_gap = 0.05, area_share = 0.05;
  const LineProblem& problem = subject.problem;
  const double x = problem.survey->sections()[section].x;
  const double place = std::clamp((x - problem.domain.left) / problem.cell_width() - 0.5, 0.0,
                                  static_cast<double>(problem.cells() - 1));
  const auto cell = static_cast<std::size_t>(place);
  const std::size_t next = std::min<std::size_t>(cell + 1, problem.cells() - 1);
  const auto between = [&](double a, double b) { return a + (place - static_cast<double>(cell)) * (b - a); };
  const Array& bed = subject.member.fields.bed;
  if (std::abs(between(bed[cell], bed[next]) - problem.survey->bed_at(x)) > bed_gap) return true;
  const SectionTables& tables = *problem.survey->tables();
  const Hydraulics cells(problem, subject.member);
  const std::array<int, 2> rungs{64, 128};  // 1 and 4 m
  return std::any_of(rungs.begin(), rungs.end(), [&](int rung) {
    const double own = tables.rungs[section * tables.shape.rungs + rung].stored;
    const double depth = depth_of_rung(rung);
    return std::abs(between(cells.wetted(cell, depth).stored, cells.wetted(next, depth).stored) - own) >
           area_share * own;
  });
}

}  // namespace

std::string inflow_at_low_end(const Subject& subject, const End& end) {
  constexpr double least_climb = 0.1;
  if (!subject.problem.survey || !end.gives_discharge()) return "";
  const Interval inflow = end.inward() * end.series.range();
  const double climb = end.inward() * rise_of_bed(subject.member.fields.bed);
  if (inflow.low < 0 || inflow.high == 0 || climb < least_climb) return "";
  const bool reversed =
      subject.root["sections"].has("reverse") && subject.root["sections"]["reverse"].boolean();
  return subject.node_of(end).message(
      fmt::format("the inflow enters at the low end: the bed climbs by about {:.3g} m from there. If the "
                  "chainages rise {}.",
                  climb,
                  reversed ? R"(downstream, remove "reverse" from "sections")"
                           : R"(upstream, add "reverse": true to "sections")"));
}

std::string missed_sections(const Subject& subject) {
  constexpr double least_share = 0.25;
  const LineProblem& problem = subject.problem;
  if (!problem.survey) return "";
  const std::vector<CrossSection>& sections = problem.survey->sections();
  const Domain& domain = problem.domain;
  std::vector<std::size_t> missed;
  double narrowest = HUGE_VAL;  // of the spans in which a section has half a share or more
  for (std::size_t i = 1; i + 1 < sections.size(); ++i) {
    if (sections[i].x <= domain.left || sections[i].x >= domain.right) continue;
    narrowest = std::min(narrowest, 0.5 * (sections[i + 1].x - sections[i - 1].x));
    if (greatest_share(sections, i, domain) < least_share && stands_out(subject, i)) missed.push_back(i);
  }
  if (missed.empty()) return "";
  return subject.root["domain"]["cells"].message(fmt::format(
      "cells of {:.3g} m miss {} of the {} sections, the first at x = {:.6g} ({}). A crest or a narrows "
      "there is "
      "lost. {:.0f} cells would resolve them all.",
      domain.cell_width(), missed.size(), sections.size(), sections[missed.front()].x,
      problem.survey->where(missed.front()), std::ceil((domain.right - domain.left) / narrowest)));
}

std::string floodplain_without_banks(const Subject& subject) {
  if (!subject.root.has("friction") || !subject.root["friction"].has("floodplain")) return "";
  const std::vector<CrossSection>& sections = subject.problem.survey->sections();
  const auto unmarked = [](const CrossSection& section) { return !section.banks; };
  const auto first = std::find_if(sections.begin(), sections.end(), unmarked);
  if (first == sections.end()) return "";
  return subject.root["friction"]["floodplain"].message(
      fmt::format("{} of the {} sections have no banks marked, the first at {}. Their floodplains are taken "
                  "to start where "
                  "the conveyance would first fall with depth, if it does. Mark the banks in the file.",
                  std::count_if(first, sections.end(), unmarked), sections.size(),
                  subject.problem.survey->where(first - sections.begin())));
}

std::string buried_ineffective_land(const Subject& subject) {
  const ReachSurvey* survey = subject.problem.survey.get();
  if (survey == nullptr || !survey->tables()->shape.has_dead_water) return "";
  for (const CrossSection& section : survey->sections()) {
    const auto holds_water = [](const SurveyPoint& from, const SurveyPoint& to) {
      return from.ineffective > std::min(from.elevation, to.elevation);
    };
    if (std::adjacent_find(section.points.begin(), section.points.end(), holds_water) != section.points.end())
      return "";
  }
  return subject.root["sections"]["file"].message(
      "every ineffective level lies below its ground, so none has any effect. Give them as elevations, on "
      "the datum of the survey.");
}

std::string chainage_in_other_units(const Subject& subject) {
  if (!subject.problem.survey || subject.root["sections"].has("key_scale")) return "";
  const std::vector<CrossSection>& sections = subject.problem.survey->sections();
  const double length = sections.back().x - sections.front().x;
  double narrowest = HUGE_VAL;
  for (const CrossSection& section : sections)
    narrowest = std::min(narrowest, section.points.back().offset - section.points.front().offset);
  const double fall = std::abs(lowest_point(sections.front()) - lowest_point(sections.back()));
  if (length >= 0.1 * narrowest && fall <= 0.3 * length) return "";
  return subject.root["sections"]["file"].message(fmt::format(
      R"(the reach is {:.4g} m long and falls by {:.4g} m, and its narrowest section is {:.4g} m wide. If the chainages are in km, set "key_scale" to 1000.)",
      length, fall, narrowest));
}

std::string buried_weir(const Subject& subject) {
  const Array& bed = subject.member.fields.bed;
  for (std::size_t i = 0; i < subject.member.weirs.size(); ++i) {
    const auto face = static_cast<std::size_t>(subject.problem.weir_faces[i]);
    if (subject.member.weirs[i].crest >= std::min(bed[face - 1], bed[face])) continue;
    return subject.root["weirs"].item(i)["crest"].message(
        fmt::format("this lies below the bed, so the crest is taken to be at the bed's {:.6g} m. Give it as "
                    "an elevation, on "
                    "the datum of the bed.",
                    std::max(bed[face - 1], bed[face])));
  }
  return "";
}

}  // namespace slackwater::slips
