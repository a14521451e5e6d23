// Reads a series step by step. It remembers the last values and its place, which saves work and changes no
// answer.
#pragma once

#include <cmath>
#include <memory_resource>

#include "core/case/series.hpp"

namespace slackwater {

class SeriesReader {
 public:
  // `formula` is the series' own or a copy. Both must outlive the reader.
  SeriesReader(const Series& series, const Formula* formula,
               std::pmr::memory_resource* memory = std::pmr::get_default_resource());

  bool is_constant() const { return rows_ == nullptr; }
  // At a jump, the value after it, or with `before` the one before.
  double at(double time, bool before = false) { return is_constant() ? constant_ : varying_at(time, before); }
  double mean(double from, double to);
  // Whether the series stays within `slack` of the straight line between its values at the two times.
  bool is_straight(double from, double to, double slack);

 private:
  struct Known {
    double time = NAN, value = 0;
  };

  double varying_at(double time, bool before);
  // Whether both times lie strictly between the same two rows.
  bool is_between_rows(double from, double to);
  double evaluate(double time) const { return formula_->evaluate(variables_.data(), time); }
  double integrate(double from, double to);

  double constant_;
  const Table* rows_;
  const Series::Survey* survey_;
  // Copies, so that a step touches little memory that is not the reader's own.
  const Formula* formula_ = nullptr;
  std::pmr::vector<double> variables_;

  Known known_[2];  // the last value after a time, and the last before one
  double row_before_ = NAN, row_after_ = NAN;
  Lattice lattice_;
};

}  // namespace slackwater
