// What the grid or the steps cannot see.
#include <fmt/format.h>

#include <deque>

#include "core/case/formula_reader.hpp"
#include "core/slips/checks.hpp"

namespace slackwater::slips {
namespace {

struct Crest {
  double level = -HUGE_VAL;
  Interval top;  // in x
};

// The highest point of the bed between each two cell centres, by the first of the two cells.
class Crests {
 public:
  explicit Crests(const Domain& domain) : domain_(domain) {}

  void note(double x, double level) {
    const double cell = std::floor((x - domain_.centre(0)) / domain_.cell_width());
    if (cell < 0 || cell + 1 >= static_cast<double>(domain_.cells) || !std::isfinite(level)) return;
    Crest& crest = by_cell_[static_cast<std::size_t>(cell)];
    if (level > crest.level) crest = {level, {x, x}};
    if (level == crest.level) crest.top = hull(crest.top, {x, x});
  }
  const std::map<std::size_t, Crest>& by_cell() const { return by_cell_; }

 private:
  const Domain& domain_;
  std::map<std::size_t, Crest> by_cell_;
};

// Halves the domain wherever the formula's enclosure leaves room for a bump of this height.
void search_formula(const Formula& bed, const std::vector<double>& variables, const Domain& domain,
                    double height, Crests& crests) {
  constexpr int most_spans = 20'000;
  const double width = domain.cell_width();
  std::deque<Interval> spans{{domain.left, domain.right}};
  for (int tried = 0; tried < most_spans && !spans.empty(); ++tried, spans.pop_front()) {
    const Interval span = spans.front();
    const Enclosure bounds = bed.enclose(variables.data(), span);
    if (!bounds.slope.holds(0) || bounds.value.width() < height || span.width() < 1e-4 * width ||
        bounds.most_bend(std::min(span.width(), width)) < height)
      continue;
    const double middle = 0.5 * (span.low + span.high);
    crests.note(middle, bed.evaluate(variables.data(), middle));
    spans.insert(spans.end(), {{span.low, middle}, {middle, span.high}});
  }
}

Crests crests_of(const Subject& subject, double height) {
  const Node node = subject.root["bed"];
  Crests crests(subject.problem.domain);
  if (node.json().is_string()) {
    search_formula(*subject.values.formula(node, {"x"}), subject.values.variables(1), subject.problem.domain,
                   height, crests);
  } else if (node.json().is_object()) {
    const Table& survey = *subject.values.table(node, Values::Key::x);
    for (std::size_t i = 0; i < survey.keys.size(); ++i) crests.note(survey.keys[i], survey.values[i]);
  }
  return crests;
}

// About how deep the water passes between a cell and the next; 0 if it does not get there.
double depth_of_passage(const Subject& subject, std::size_t cell) {
  const Fields& fields = subject.member.fields;
  const double sill = std::max(fields.bed[cell], fields.bed[cell + 1]);
  double depth = 0;
  for (const std::size_t i : {cell, cell + 1}) {
    if (fields.depth[i] > dry_depth) depth = std::max(depth, fields.bed[i] + fields.depth[i] - sill);
  }
  if (depth > 0) return depth;
  return std::max(std::min(subject.highest_level - sill, subject.deepest),
                  critical_depth(subject.problem, subject.greatest_inflow));
}

// Cell centres always clip the corner of a broad ridge. That matters only if it lets held water over.
bool is_clipped_corner(const Subject& subject, std::size_t cell, const Crest& crest) {
  const std::vector<double>& bed = subject.member.fields.bed;
  if (cell == 0 || cell + 2 >= bed.size()) return false;
  const double sill = std::max(bed[cell], bed[cell + 1]);
  const double flank = std::min(bed[cell] - bed[cell - 1], bed[cell + 1] - bed[cell + 2]);
  return crest.level - sill < flank && !Interval{sill, crest.level}.holds(subject.highest_level);
}

}  // namespace

// A crest counts if it would block much of the water, and stands out from the roughness of the survey.
std::string lost_crest(const Subject& subject) {
  const std::vector<double>& bed = subject.member.fields.bed;
  const double depth_scale =
      std::max(subject.deepest, critical_depth(subject.problem, subject.greatest_inflow));
  const double least_loss = std::min(0.1, 0.25 * depth_scale);
  if (least_loss == 0) return "";
  const Crests crests = crests_of(subject, 0.1 * least_loss);
  Crest worst;
  double worst_loss = 0;
  double all_losses = 0;
  for (const auto& [cell, crest] : crests.by_cell()) {
    const double loss = std::max(0.0, crest.level - std::max(bed[cell], bed[cell + 1]));
    all_losses += loss;
    const double depth = depth_of_passage(subject, cell);
    if (depth == 0 || loss <= std::max({least_loss, 0.25 * depth, worst_loss})) continue;
    if (is_clipped_corner(subject, cell, crest)) continue;
    worst = crest;
    worst_loss = loss;
  }
  const double usual_loss = (all_losses - worst_loss) / static_cast<double>(bed.size());
  if (worst_loss <= 5 * usual_loss) return "";
  return subject.root["bed"].message(fmt::format(
      "the crest at x = {:.6g} is lost between two cell centres. It reaches {:.6g} m, and the {} cells have "
      "it {:.3g} m lower. Use more cells, or widen the crest to a cell's {:.3g} m.",
      0.5 * (worst.top.low + worst.top.high), worst.level, bed.size(), worst_loss,
      subject.problem.domain.cell_width()));
}

std::string unresolved_formula(const Subject& subject) {
  const Timing& time = subject.problem.time;
  std::vector<std::pair<Node, const Series*>> all;
  for (const End& end : subject.ends) {
    if (!end.series.is_constant()) all.emplace_back(subject.node_of(end), &end.series);
    if (end.kind == EndKind::inlet) {
      all.emplace_back(subject.root["boundaries"][side_names[end.side]]["depth"],
                       &subject.member.inlet_depths[end.side]);
    }
  }
  for (std::size_t i = 0; i < subject.member.sources.size(); ++i)
    all.emplace_back(subject.node_of_source(i), &subject.member.sources[i]);
  for (const auto& [node, series] : all) {
    if (series->is_constant() || series->formula() == nullptr) continue;
    const FormulaReader reader(series->formula(), series->variables());
    if (const auto when = reader.find_unresolved(time.start, time.end)) {
      return node.message(
          fmt::format("this formula is not resolved near t = {:.6g} s: it switches too often, or compares "
                      "two terms that stay equal. Short pulses may be missed. Simplify it, or use a table.",
                      *when));
    }
  }
  return "";
}

}  // namespace slackwater::slips
