#pragma once

#include <memory>
#include <vector>

#include "core/input/formula.hpp"
#include "core/input/table/table.hpp"

namespace slackwater {

// How a table passes from row to row.
enum class Interpolation { linear, hold, cosine };

// A value in time: a constant, a table or a formula. Copies share the table or the formula.
class Series {
 public:
  explicit Series(double constant = 0) : range_{constant, constant} {}
  explicit Series(std::shared_ptr<const Table> table, Interpolation interpolation = Interpolation::linear);
  // `variables` are the formula's; the first is t.
  Series(std::shared_ptr<const Formula> formula, std::vector<double> variables, double start, double end);

  bool is_constant() const { return !rows_ && !(formula_ && formula_->uses(0)); }
  // As a SeriesReader gives them. The time loop keeps a reader instead.
  double at(double time, bool before = false) const;
  double mean(double from, double to) const;

  // A table's rows, or a dense sampling of a formula over the run, made anew at each call. Null for a
  // constant.
  std::shared_ptr<const Table> samples() const;
  // Of those samples, or the constant. The series reaches both ends of it.
  Interval range() const { return range_; }
  double least() const { return range_.low; }
  // The series stays within these, even between the samples.
  Interval bounds() const;
  Interpolation interpolation() const { return interpolation_; }
  const Formula* formula() const { return formula_.get(); }
  // The formula itself, without regard to jumps.
  double evaluate(double time) const { return formula_->evaluate(variables_.data(), time); }
  const std::vector<double>& variables() const { return variables_; }
  // What a member needs for it, with its reader.
  double bytes_in_run() const;

 private:
  friend class SeriesReader;

  Interval range_;
  std::shared_ptr<const Table> rows_;
  Interpolation interpolation_ = Interpolation::linear;
  std::shared_ptr<const Formula> formula_;
  std::vector<double> variables_;
  Interval run_;  // over which a formula is sampled
};

}  // namespace slackwater
