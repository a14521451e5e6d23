#include "core/input/series.hpp"

#include <algorithm>
#include <utility>

#include "core/input/series_reader.hpp"

namespace slackwater {
namespace {

void sort_unique(std::vector<double>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// Unbounded if a value is NaN.
Interval range_of(const std::vector<double>& values) {
  Interval range{HUGE_VAL, -HUGE_VAL};
  for (const double value : values) range = hull(range, Interval::between(value, value));
  return range;
}

// A short pulse often has its time in the text: a number, or two of them combined. Gives those times, the
// times halfway between them, and the ends of the run.
std::vector<double> landmarks_of(std::vector<double> numbers, Interval run) {
  constexpr std::size_t most_combined = 12;
  sort_unique(numbers);
  std::vector<double> times = numbers;
  for (std::size_t i = 0; i < numbers.size() && numbers.size() <= most_combined; ++i) {
    for (const double other : numbers)
      times.insert(times.end(), {numbers[i] + other, numbers[i] - other, numbers[i] * other});
  }
  times.erase(std::remove_if(times.begin(), times.end(), [&](double t) { return !(t > run.low); }),
              times.end());
  sort_unique(times);
  for (std::size_t i = 1, count = times.size(); i < count; ++i)
    times.push_back(0.5 * (times[i - 1] + times[i]));
  times.insert(times.end(), {run.low, run.high});
  sort_unique(times);
  times.erase(std::upper_bound(times.begin(), times.end(), run.high), times.end());
  return times;
}

}  // namespace

Series::Series(std::shared_ptr<const Table> table, Interpolation interpolation)
    : range_(range_of(table->values)), interpolation_(interpolation) {
  if (table->keys.size() > 1) rows_ = std::move(table);
}

Series::Series(std::shared_ptr<const Formula> formula, std::vector<double> variables, double start,
               double end)
    : formula_(std::move(formula)), variables_(std::move(variables)), run_{start, end} {
  const double first = evaluate(start);
  range_ = is_constant() ? Interval{first, first} : range_of(samples()->values);
}

double Series::at(double time, bool before) const { return SeriesReader(*this, formula()).at(time, before); }

double Series::mean(double from, double to) const { return SeriesReader(*this, formula()).mean(from, to); }

Interval Series::bounds() const {
  return is_constant() || rows_ ? range_ : hull(range_, formula_->enclose(variables_.data(), run_).value);
}

// These sizes are measured, so they include the heap's own overhead.
double Series::bytes_in_run() const {
  constexpr double of_constant = 150;
  constexpr double of_reader = 800;
  constexpr double of_variable = 4 * sizeof(double);
  if (is_constant() && !formula_) return of_constant;
  return of_reader + of_variable * static_cast<double>(variables_.size());
}

std::shared_ptr<const Table> Series::samples() const {
  if (is_constant() || rows_) return rows_;
  constexpr int even_samples = 4096;
  std::vector<double> numbers = formula_->literals();
  for (std::size_t i = 1; i < variables_.size(); ++i) {
    if (formula_->uses(i)) numbers.push_back(variables_[i]);
  }
  Table table;
  std::vector<double>& times = table.keys;
  times = landmarks_of(std::move(numbers), run_);
  const auto landmarks = static_cast<std::ptrdiff_t>(times.size());
  for (int i = 0; i < even_samples; ++i)
    times.push_back(run_.low + (i + golden_share) * run_.width() / even_samples);
  std::inplace_merge(times.begin(), times.begin() + landmarks, times.end());
  table.values.reserve(times.size());
  for (const double time : times) table.values.push_back(evaluate(time));
  return std::make_shared<const Table>(std::move(table));
}

}  // namespace slackwater
