#pragma once

#include <memory>
#include <vector>

#include "core/case/formula.hpp"
#include "core/table/table.hpp"

namespace slackwater {

// A value in time: a constant, a table or a formula. Copies share their data.
class Series {
 public:
  explicit Series(double constant = 0) : constant_(constant) {}
  explicit Series(std::shared_ptr<const Table> table);
  // `variables` are the formula's; the first is t.
  Series(std::shared_ptr<const Formula> formula, std::vector<double> variables, double start, double end);

  bool is_constant() const { return !samples_; }
  // At a jump, the value after it, or with `before` the one before.
  double at(double time, bool before = false) const;
  double mean(double from, double to) const;
  // How far the series strays from the straight line between its values at the two times.
  double bend(double from, double to) const;

  // A table's rows, or a dense sampling of a formula over the run. Null for a constant.
  const Table* samples() const { return samples_.get(); }
  const Formula* formula() const { return formula_.get(); }
  // The formula itself, without regard to jumps.
  double evaluate(double time) const;
  const std::vector<double>& variables() const { return variables_; }

 private:
  double integrate(double from, double to) const;

  double constant_ = 0;
  std::shared_ptr<const Table> samples_;
  std::shared_ptr<const Formula> formula_;
  std::vector<double> variables_;
  std::vector<double> landmarks_;  // times that the formula's text suggests
};

}  // namespace slackwater
