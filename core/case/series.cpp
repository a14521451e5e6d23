#include "core/case/series.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace slackwater {
namespace {

constexpr int lattice_points = 4096;
// The golden ratio's share of a step aliases with no period that a person would write.
constexpr double golden_share = 0.3819660112501051;

void sort_unique(std::vector<double>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// A pulse too short for the lattice has its time in the text: a number, or two of them combined.
std::vector<double> landmarks_of(std::vector<double> numbers, double start) {
  constexpr std::size_t most_combined = 12;
  sort_unique(numbers);
  std::vector<double> times = numbers;
  for (std::size_t i = 0; i < numbers.size() && numbers.size() <= most_combined; ++i) {
    for (const double other : numbers)
      times.insert(times.end(), {numbers[i] + other, numbers[i] - other, numbers[i] * other});
  }
  times.erase(std::remove_if(times.begin(), times.end(), [&](double t) { return !(t > start); }),
              times.end());
  sort_unique(times);
  return times;
}

// Calls `visit(i)` for each row with from < key < to.
template <class Visit>
void for_rows_between(const std::vector<double>& keys, double from, double to, const Visit& visit) {
  auto i = static_cast<std::size_t>(std::upper_bound(keys.begin(), keys.end(), from) - keys.begin());
  for (; i < keys.size() && keys[i] < to; ++i) visit(i);
}

}  // namespace

Series::Series(std::shared_ptr<const Table> table) : constant_(table->values.front()) {
  if (table->keys.size() > 1) samples_ = std::move(table);
}

Series::Series(std::shared_ptr<const Formula> formula, std::vector<double> variables, double start,
               double end)
    : formula_(std::move(formula)), variables_(std::move(variables)) {
  constant_ = evaluate(start);
  if (!formula_->uses(0)) return;
  std::vector<double> numbers = formula_->literals();
  for (std::size_t i = 1; i < variables_.size(); ++i) {
    if (formula_->uses(i)) numbers.push_back(variables_[i]);
  }
  landmarks_ = landmarks_of(std::move(numbers), start);
  Table samples;
  samples.keys = landmarks_;
  for (std::size_t i = 1; i < landmarks_.size(); ++i)
    samples.keys.push_back(0.5 * (landmarks_[i - 1] + landmarks_[i]));
  samples.keys.erase(
      std::remove_if(samples.keys.begin(), samples.keys.end(), [&](double t) { return t > end; }),
      samples.keys.end());
  samples.keys.insert(samples.keys.end(), {start, end});
  for (int i = 0; i < lattice_points; ++i)
    samples.keys.push_back(start + (i + golden_share) * (end - start) / lattice_points);
  sort_unique(samples.keys);
  for (const double time : samples.keys) samples.values.push_back(evaluate(time));
  samples_ = std::make_shared<const Table>(std::move(samples));
}

double Series::evaluate(double time) const {
  std::vector<double>& variables = formula_->variables();
  std::copy(variables_.begin(), variables_.end(), variables.begin());
  variables[0] = time;
  return formula_->evaluate();
}

double Series::at(double time, bool before) const {
  if (!samples_) return constant_;
  if (!formula_) return samples_->at(time, before);
  const bool may_jump = std::binary_search(landmarks_.begin(), landmarks_.end(), time);
  return evaluate(may_jump ? std::nextafter(time, before ? -HUGE_VAL : HUGE_VAL) : time);
}

// Five-point Lobatto rules, halved until they agree. Their end points reveal any kink or jump.
double Series::integrate(double from, double to) const {
  struct Piece {
    double from, to, first, middle, last, sum;
  };
  const auto piece = [&](double a, double b, double first, double last) {
    const double centre = 0.5 * (a + b);
    const double reach = 0.5 * (b - a) * std::sqrt(3.0 / 7);
    const double middle = evaluate(centre);
    const double mean =
        (9 * (first + last) + 49 * (evaluate(centre - reach) + evaluate(centre + reach)) + 64 * middle) / 180;
    return Piece{a, b, first, middle, last, mean * (b - a)};
  };
  const Piece whole = piece(from, to, at(from), at(to, true));
  const double allowed =
      1e-13 * (to - from) * std::max({std::abs(whole.first), std::abs(whole.middle), std::abs(whole.last)});
  int budget = 2000;
  const auto refine = [&](const auto& self, const Piece& p, int depth) -> double {
    const double centre = 0.5 * (p.from + p.to);
    const Piece left = piece(p.from, centre, p.first, p.middle);
    const Piece right = piece(centre, p.to, p.middle, p.last);
    const double sum = left.sum + right.sum;
    if (!(std::abs(sum - p.sum) > std::max(allowed, 1e-13 * std::abs(sum))) || depth == 48 || --budget < 0)
      return sum;
    const double first_half = self(self, left, depth + 1);
    return first_half + self(self, right, depth + 1);
  };
  return refine(refine, whole, 0);
}

double Series::mean(double from, double to) const {
  if (!samples_ || to <= from) return at(from);
  double sum = 0;
  double time = from;
  if (formula_) {
    for_rows_between(landmarks_, from, to, [&](std::size_t i) {
      sum += integrate(std::exchange(time, landmarks_[i]), landmarks_[i]);
    });
    return (sum + integrate(time, to)) / (to - from);
  }
  double value = at(from);
  for_rows_between(samples_->keys, from, to, [&](std::size_t i) {
    sum += 0.5 * (value + samples_->values[i]) * (samples_->keys[i] - time);
    time = samples_->keys[i];
    value = samples_->values[i];
  });
  return (sum + 0.5 * (value + at(to, true)) * (to - time)) / (to - from);
}

double Series::bend(double from, double to) const {
  if (!samples_) return 0;
  const double first = at(from);
  const double rate = (at(to, true) - first) / (to - from);
  const auto gap = [&](double time, double value) { return std::abs(value - first - rate * (time - from)); };
  double widest = 0;
  for_rows_between(samples_->keys, from, to, [&](std::size_t i) {
    widest = std::max(widest, gap(samples_->keys[i], samples_->values[i]));
  });
  if (!formula_) return widest;
  // The lattice depends on the end time. At half weight it decides only what these points miss,
  // so a run that is extended takes the steps of one that was long from the start.
  widest *= 0.5;
  for (const double share : {golden_share, 0.5 + 0.5 * golden_share}) {
    const double time = from + share * (to - from);
    widest = std::max(widest, gap(time, evaluate(time)));
  }
  return widest;
}

}  // namespace slackwater
