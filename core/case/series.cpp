#include "core/case/series.hpp"

#include <algorithm>
#include <utility>

#include "core/case/series_reader.hpp"

namespace slackwater {
namespace {

void sort_unique(std::vector<double>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

double least_of(const std::vector<double>& values) { return *std::min_element(values.begin(), values.end()); }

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

}  // namespace

Series::Series(std::shared_ptr<const Table> table) : constant_(table->values.front()) {
  if (table->keys.size() > 1) rows_ = std::move(table);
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
  Survey survey{landmarks_of(std::move(numbers), start), Lattice(start, end), {}};
  Table rows;
  rows.keys = survey.landmarks;
  for (std::size_t i = 1; i < survey.landmarks.size(); ++i)
    rows.keys.push_back(0.5 * (survey.landmarks[i - 1] + survey.landmarks[i]));
  rows.keys.erase(std::remove_if(rows.keys.begin(), rows.keys.end(), [&](double t) { return t > end; }),
                  rows.keys.end());
  rows.keys.insert(rows.keys.end(), {start, end});
  sort_unique(rows.keys);
  for (const double time : rows.keys) rows.values.push_back(evaluate(time));
  survey.on_lattice.resize(Lattice::points);
  for (int i = 0; i < Lattice::points; ++i) survey.on_lattice[i] = evaluate(survey.lattice.time(i));
  survey.lattice.note_curvature(survey.on_lattice);
  survey.least_on_lattice = least_of(survey.on_lattice);
  rows_ = std::make_shared<const Table>(std::move(rows));
  survey_ = std::make_shared<const Survey>(std::move(survey));
}

double Series::at(double time, bool before) const { return SeriesReader(*this, formula()).at(time, before); }

double Series::mean(double from, double to) const { return SeriesReader(*this, formula()).mean(from, to); }

double Series::least() const {
  if (is_constant()) return constant_;
  return survey_ ? std::min(least_of(rows_->values), survey_->least_on_lattice) : least_of(rows_->values);
}

std::shared_ptr<const Table> Series::samples() const {
  if (!survey_) return rows_;
  Table merged;
  int point = 0;
  for (std::size_t row = 0; row < rows_->keys.size(); ++row) {
    for (; point < Lattice::points && survey_->lattice.time(point) < rows_->keys[row]; ++point) {
      merged.keys.push_back(survey_->lattice.time(point));
      merged.values.push_back(survey_->on_lattice[point]);
    }
    merged.keys.push_back(rows_->keys[row]);
    merged.values.push_back(rows_->values[row]);
  }
  return std::make_shared<const Table>(std::move(merged));
}

}  // namespace slackwater
