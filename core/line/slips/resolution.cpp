// What the grid or the steps cannot see.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <functional>
#include <numeric>

#include "core/input/formula_reader.hpp"
#include "core/line/slips/checks.hpp"

namespace slackwater::slips {
namespace {

struct Crest {
  double level = -HUGE_VAL;
  Interval top;  // in x
};

// The highest point of the bed around each face: between two cell centres, or between an end and one.
class Crests {
 public:
  explicit Crests(const Domain& domain) : domain_(domain) {}

  void note(double x, double level) {
    if (x <= domain_.left || x >= domain_.right || !std::isfinite(level)) return;
    Crest& crest = by_face_[static_cast<std::size_t>(std::round((x - domain_.left) / domain_.cell_width()))];
    if (level > crest.level) crest = {level, {x, x}};
    if (level == crest.level) crest.top = hull(crest.top, {x, x});
  }
  const std::map<std::size_t, Crest>& by_face() const { return by_face_; }

  std::array<double, 2> bed_at_ends{-HUGE_VAL, -HUGE_VAL};

 private:
  const Domain& domain_;
  std::map<std::size_t, Crest> by_face_;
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
  const Domain& domain = subject.problem.domain;
  Crests crests(domain);
  if (node.json().is_string()) {
    const auto bed = subject.values.formula(node, {"x"});
    const std::vector<double> variables = subject.values.variables(1);
    search_formula(*bed, variables, domain, height, crests);
    crests.bed_at_ends = {bed->evaluate(variables.data(), domain.left),
                          bed->evaluate(variables.data(), domain.right)};
  } else if (node.json().is_object()) {
    const Table& survey = *subject.values.table(node, TableKey::x);
    for (std::size_t i = 0; i < survey.keys.size(); ++i) crests.note(survey.keys[i], survey.values[i]);
    crests.bed_at_ends = {survey.at(domain.left), survey.at(domain.right, true)};
  }
  return crests;
}

// The higher ground on the two sides of a face. A bed that just rises to an end has no crest there.
double sill_at(const Subject& subject, const Crests& crests, std::size_t face) {
  const std::vector<double>& bed = subject.member.fields.bed;
  return std::fmax(face == 0 ? crests.bed_at_ends[west] : bed[face - 1],
                   face == bed.size() ? crests.bed_at_ends[east] : bed[face]);
}

// About how deep the water passes a face; 0 if it does not get there, or if a crest could not hinder it.
double depth_of_passage(const Subject& subject, std::size_t face, double sill) {
  const Fields& fields = subject.member.fields;
  if (face == 0 || face == fields.bed.size()) {
    if (subject.problem.fixes_flow(face == 0 ? west : east)) return 0;
  }
  double depth = 0;
  for (const std::size_t i : {face == 0 ? 0 : face - 1, std::min(face, fields.bed.size() - 1)}) {
    if (fields.depth[i] > dry_depth) depth = std::max(depth, fields.bed[i] + fields.depth[i] - sill);
  }
  if (depth > 0) return depth;
  return std::max(std::min(subject.highest_level - sill, subject.deepest),
                  subject.problem.critical_depth(subject.greatest_inflow));
}

// Cell centres always clip the corner of a broad ridge. That matters only if it lets held water over.
bool is_clipped_corner(const Subject& subject, std::size_t face, double sill, const Crest& crest) {
  const std::vector<double>& bed = subject.member.fields.bed;
  if (face < 2 || face + 1 >= bed.size()) return false;
  const double flank = std::min(bed[face - 1] - bed[face - 2], bed[face] - bed[face + 1]);
  return crest.level - sill < flank && !Interval{sill, crest.level}.holds(subject.highest_level);
}

// The mean of the other losses, but only as far as the median bears it out: roughness is everywhere, and
// several dikes are not. Faces that are not listed lose nothing.
double usual_loss(std::vector<double> losses, double worst, std::size_t faces) {
  if (losses.size() <= faces / 2) return 0;
  const double mean =
      (std::accumulate(losses.begin(), losses.end(), 0.0) - worst) / static_cast<double>(faces);
  const auto median = losses.begin() + static_cast<std::ptrdiff_t>(faces / 2);
  std::nth_element(losses.begin(), median, losses.end(), std::greater<>());
  return std::min(mean, 4 * *median);
}

}  // namespace

// A crest counts if it would block much of the water, and stands out from the roughness of the survey.
std::string lost_crest(const Subject& subject) {
  const std::vector<double>& bed = subject.member.fields.bed;
  const double depth_scale =
      std::max(subject.deepest, subject.problem.critical_depth(subject.greatest_inflow));
  const double least_loss = std::min(0.1, 0.25 * depth_scale);
  if (least_loss == 0 || subject.problem.survey) return "";
  const Crests crests = crests_of(subject, 0.1 * least_loss);
  Crest worst;
  double worst_loss = 0;
  bool at_end = false;
  std::vector<double> losses;
  for (const auto& [face, crest] : crests.by_face()) {
    const double sill = sill_at(subject, crests, face);
    const double loss = std::max(0.0, crest.level - sill);
    losses.push_back(loss);
    const double depth = depth_of_passage(subject, face, sill);
    if (depth == 0 || loss <= std::max({least_loss, 0.25 * depth, worst_loss})) continue;
    if (is_clipped_corner(subject, face, sill, crest)) continue;
    worst = crest;
    worst_loss = loss;
    at_end = face == 0 || face == bed.size();
  }
  if (worst_loss == 0 || worst_loss <= 5 * usual_loss(std::move(losses), worst_loss, bed.size())) return "";
  return subject.root["bed"].message(fmt::format(
      "the crest at x = {:.6g} is lost between {}. It reaches {:.6g} m, and the {} cells have "
      "it {:.3g} m lower. Use more cells, or widen the crest to a cell's {:.3g} m.",
      0.5 * (worst.top.low + worst.top.high), at_end ? "the end and a cell centre" : "two cell centres",
      worst.level, bed.size(), worst_loss, subject.problem.domain.cell_width()));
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
