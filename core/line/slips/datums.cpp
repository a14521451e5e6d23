// Levels that do not fit the bed, or each other.
#include <fmt/format.h>

#include <algorithm>

#include "core/line/slips/checks.hpp"

namespace slackwater::slips {
namespace {

// Soundings are positive down, so a bed made of them lies wholly above 0.
std::string remedy_for_high_bed(const Subject& subject) {
  const char* datums = "Give the bed and the levels on one datum.";
  if (subject.bed.high <= 0 || subject.problem.survey) return datums;
  return fmt::format("{} If the bed is given as depths, {} turns them into a bed.", datums,
                     subject.root["bed"].has("file") ? R"("scale": -1)" : "a minus sign");
}

// Any level from the cell's to the face's fits the initial state. The cell must be wet.
Interval initial_levels(const Subject& subject, const End& end) {
  const Fields& fields = subject.member.fields;
  const double level = end.cell_bed + fields.depth[end.cell];
  if (fields.depth[end.inner_cell] <= dry_depth) return {level, level};
  const double inner = fields.bed[end.inner_cell] + fields.depth[end.inner_cell];
  return Interval::between(level, level + 0.5 * (level - inner));
}

// In m. A constant level is mostly run to a steady state, and a river's initial depth is a guess.
double harmless_jump(const Subject& subject, const End& end) {
  const double depth = subject.member.fields.depth[end.cell];
  const bool river = subject.ends[1 - end.side].gives_discharge();
  if (end.series.is_constant()) return river ? std::max(1.0, depth) : 0.25;
  // A bore is no smaller for a large tide behind it.
  return std::clamp(0.2 * end.series.range().width(), river ? 0.5 : 0.1, river ? 1.0 : 0.5);
}

// A reservoir may fill to its spillway. A curve that starts near 0 is more likely by gauge height.
bool may_fill_to_curve(const Subject& subject, const End& end) {
  const double crest = end.rating.keys.front();
  const LineProblem& problem = subject.problem;
  const Fields& fields = subject.member.fields;
  double room = 0;
  for (std::size_t i = 0; i < fields.bed.size(); ++i)
    room += (crest - fields.bed[i] - fields.depth[i]) * problem.domain.cell_width();
  return std::abs(crest) > 5 && room <= subject.greatest_inflow * (problem.time.end - problem.time.start);
}

}  // namespace

std::string never_wet(const Subject& subject) {
  if (!subject.stays_dry()) return "";
  const char* cause = "the domain starts dry and stays dry, since no water enters";
  if (!subject.root["initial"].has("level") && !subject.ends[west].holds_level() &&
      !subject.ends[east].holds_level()) {
    return subject.root["initial"]["depth"].message(fmt::format(
        "{}. Add water, or check the signs: inflow is positive at the left and negative at the right.",
        cause));
  }
  return subject.node_of_bed().message(fmt::format("{}. The lowest cell is at {:.4g} m. {}", cause,
                                                   subject.bed.low, remedy_for_high_bed(subject)));
}

std::string level_off_datum(const Subject& subject, const End& end) {
  constexpr double greatest_rise = 50;  // three times the highest tide
  if (!end.holds_level()) return "";
  const Interval held = end.datum() + end.series.range();
  // A constant a little below the bed is the way to ask for a free overfall.
  if (end.kind == EndKind::level &&
      end.series.bounds().high < end.bed() - (end.series.is_constant() ? datum_gap : 0) &&
      (subject.greatest_inflow == 0 || held.high < end.bed() - datum_gap)) {
    return subject.node_of(end).message(
        fmt::format("this is at most {:.6g} m, and the bed there is at {:.6g} m, so the end is a free "
                    "overfall throughout. {}",
                    held.high, end.cell_bed, remedy_for_high_bed(subject)));
  }
  // An estimate of the steady flow takes its level from this end, and so only the bed can tell against it.
  if (subject.problem.steady_start && subject.root["initial"].keys().size() == 1 &&
      held.low > subject.bed.high + greatest_rise) {
    return subject.node_of(end).message(
        fmt::format("this holds the level at {:.6g} m or more, which is {:.4g} m above the highest bed. Give "
                    "it in metres, on the datum of the bed.",
                    held.low, held.low - subject.bed.high));
  }
  const double depth = subject.member.fields.depth[end.cell];
  const double initial = end.cell_bed + depth;
  // A reservoir may rise as far as its valley does.
  if (held.low < initial + datum_gap && held.high < std::max(initial + greatest_rise, subject.bed.high))
    return "";
  return subject.node_of(end).message(fmt::format(
      "this holds the level at up to {:.6g} m, which is {:.4g} m above the {} there, {:.6g} m. {}", held.high,
      held.high - initial, depth > dry_depth ? "initial level" : "dry bed", initial,
      end.kind == EndKind::depth ? "Give the depth in metres above the bed, or give a level instead."
                                 : "Give it in metres, on the datum of the bed."));
}

std::string shock_at_start(const Subject& subject, const End& end) {
  const double depth = subject.member.fields.depth[end.cell];
  if (!end.holds_level() || depth <= dry_depth || subject.problem.steady_start) return "";
  const double held = end.datum() + end.series.at(subject.problem.time.start);
  const bool overfall = end.series.is_constant() && held <= std::max(end.cell_bed, end.face_bed);
  const Interval initial = initial_levels(subject, end);
  if (overfall || std::max(held - initial.high, initial.low - held) <= harmless_jump(subject, end)) return "";
  return subject.node_of(end).message(fmt::format(
      "this starts at a level of {:.6g} m, and the initial level there is {:.6g} m. The jump sends a {} "
      "through the domain, which the results and their maxima keep. Start both at one level, or ramp the "
      "boundary in.",
      held, end.cell_bed + depth, held > initial.high ? "bore" : "sudden drawdown"));
}

std::string rating_off_datum(const Subject& subject, const End& end) {
  if (end.kind != EndKind::rating || subject.stays_dry()) return "";
  const Table& rating = end.rating;
  const auto warning = [&](const std::string& fault) {
    return subject.node_of(end).message(fmt::format(
        "the curve runs from {:.6g} to {:.6g} m, and the bed there is at {:.6g} m, so {}. If its levels "
        R"(are gauge heights, set "key_offset" to the level of the gauge's zero.)",
        rating.keys.front(), rating.keys.back(), end.face_bed, fault));
  };
  if (end.is_rating_buried())
    return warning("the whole curve lies below the bed, and the end is a free overfall");
  const double at_bed = rating.at(end.bed());
  if (at_bed - rating.values.front() > 0.1 * rating.values.back())
    return warning(
        fmt::format("it asks for {:.3g} {}/s with no depth of water", at_bed, subject.problem.volume_unit()));
  if (rating.keys.front() > std::max(subject.bed.high, subject.highest_level) + datum_gap &&
      !may_fill_to_curve(subject, end))
    return warning("nothing flows out until the whole domain is deeply drowned");
  return "";
}

}  // namespace slackwater::slips
