#pragma once

#include <memory>
#include <vector>

#include "core/case/formula.hpp"
#include "core/case/lattice.hpp"
#include "core/table/table.hpp"

namespace slackwater {

// A value in time: a constant, a table or a formula. Copies share their data.
class Series {
 public:
  explicit Series(double constant = 0) : constant_(constant) {}
  explicit Series(std::shared_ptr<const Table> table);
  // `variables` are the formula's; the first is t.
  Series(std::shared_ptr<const Formula> formula, std::vector<double> variables, double start, double end);

  bool is_constant() const { return !rows_; }
  // As a SeriesReader gives them. The time loop keeps a reader instead.
  double at(double time, bool before = false) const;
  double mean(double from, double to) const;

  // A table's rows, or a dense sampling of a formula over the run. Null for a constant.
  std::shared_ptr<const Table> samples() const;
  // The least of those samples, or the constant.
  double least() const;
  const Formula* formula() const { return formula_.get(); }
  // The formula itself, without regard to jumps.
  double evaluate(double time) const { return formula_->evaluate(variables_.data(), time); }
  const std::vector<double>& variables() const { return variables_; }

 private:
  friend class SeriesReader;

  // What is known of a formula before the run.
  struct Survey {
    std::vector<double> landmarks;  // times that its text suggests
    Lattice lattice;
    std::vector<double> on_lattice;
    double least_on_lattice = 0;
  };

  double constant_ = 0;
  std::shared_ptr<const Table> rows_;  // for a formula: at both ends of the run, and at and between landmarks
  std::shared_ptr<const Formula> formula_;
  std::vector<double> variables_;
  std::shared_ptr<const Survey> survey_;
};

}  // namespace slackwater
