#include "core/case/series_reader.hpp"

#include <algorithm>
#include <utility>

namespace slackwater {
namespace {

// Calls `visit(i)` for each row with from < key < to.
template <class Visit>
void for_rows_between(const std::vector<double>& keys, double from, double to, const Visit& visit) {
  auto i = static_cast<std::size_t>(std::upper_bound(keys.begin(), keys.end(), from) - keys.begin());
  for (; i < keys.size() && keys[i] < to; ++i) visit(i);
}

}  // namespace

SeriesReader::SeriesReader(const Series& series, const Formula* formula, std::pmr::memory_resource* memory)
    : constant_(series.constant_),
      rows_(series.rows_.get()),
      survey_(series.survey_.get()),
      variables_(series.variables_.begin(), series.variables_.end(), memory) {
  if (survey_ == nullptr) return;
  formula_ = formula;
  lattice_ = survey_->lattice;
}

bool SeriesReader::is_between_rows(double from, double to) {
  if (!(from >= row_before_ && from < row_after_)) {
    const std::vector<double>& keys = rows_->keys;
    const auto next = std::upper_bound(keys.begin(), keys.end(), from);
    if (next == keys.begin() || next == keys.end()) return false;
    row_before_ = next[-1];
    row_after_ = *next;
  }
  return from > row_before_ && to < row_after_;
}

double SeriesReader::varying_at(double time, bool before) {
  Known& known = known_[before ? 1 : 0];
  if (known.time == time) return known.value;
  // Every jump is at a row, so elsewhere a step starts with the value that the last one ended on.
  const bool smooth = (time > row_before_ && time < row_after_) || (!before && is_between_rows(time, time));
  if (smooth && known_[1].time == time) return (known = known_[1]).value;
  if (formula_ == nullptr) return (known = {time, rows_->at(time, before)}).value;
  const bool may_jump =
      !smooth && std::binary_search(survey_->landmarks.begin(), survey_->landmarks.end(), time);
  known = {time, evaluate(may_jump ? std::nextafter(time, before ? -HUGE_VAL : HUGE_VAL) : time)};
  return known.value;
}

// Five-point Lobatto rules, halved until they agree. Their end points reveal any kink or jump.
double SeriesReader::integrate(double from, double to) {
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

double SeriesReader::mean(double from, double to) {
  if (is_constant() || to <= from) return at(from);
  double sum = 0;
  double time = from;
  if (formula_ != nullptr) {
    if (is_between_rows(from, to)) return integrate(from, to) / (to - from);
    const std::vector<double>& landmarks = survey_->landmarks;
    for_rows_between(landmarks, from, to, [&](std::size_t i) {
      sum += integrate(std::exchange(time, landmarks[i]), landmarks[i]);
    });
    return (sum + integrate(time, to)) / (to - from);
  }
  double value = at(from);
  for_rows_between(rows_->keys, from, to, [&](std::size_t i) {
    sum += 0.5 * (value + rows_->values[i]) * (rows_->keys[i] - time);
    time = rows_->keys[i];
    value = rows_->values[i];
  });
  return (sum + 0.5 * (value + at(to, true)) * (to - time)) / (to - from);
}

bool SeriesReader::is_straight(double from, double to, double slack) {
  if (is_constant()) return true;
  const double first = at(from);
  const double rate = (at(to, true) - first) / (to - from);
  const auto gap = [&](double time, double value) { return std::abs(value - first - rate * (time - from)); };
  double widest = 0;
  if (!is_between_rows(from, to)) {
    for_rows_between(rows_->keys, from, to, [&](std::size_t i) {
      widest = std::max(widest, gap(rows_->keys[i], rows_->values[i]));
    });
  }
  if (formula_ == nullptr) return !(widest > slack);
  double inside = 0;
  for (const double share : {golden_share, 0.5 + 0.5 * golden_share}) {
    const double time = from + share * (to - from);
    inside = std::max(inside, gap(time, evaluate(time)));
  }
  if (inside > slack) return false;
  // Two points inside that lie on the lattice's curve hold it within 4.5 times this sum of the line.
  if (3 * (inside + lattice_.most_bend(from, to)) > slack) {
    for (int point = lattice_.first_after(from); point < Lattice::points && lattice_.time(point) < to;
         ++point)
      widest = std::max(widest, gap(lattice_.time(point), survey_->on_lattice[point]));
  }
  // The lattice depends on the end time. At half weight it decides only what the points inside miss,
  // so a run that is extended takes the steps of one that was long from the start.
  return !(0.5 * widest > slack);
}

}  // namespace slackwater
