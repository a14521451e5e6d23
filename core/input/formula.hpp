#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/input/postfix.hpp"

namespace mu {
class Parser;
}

namespace slackwater {

// A formula in named arguments, then named parameters. One serves every member of an ensemble.
// Evaluating it writes to it, so each thread needs a copy.
class Formula {
 public:
  // Throws InputError with the cause alone; the caller knows the key.
  Formula(const std::string& text, std::vector<std::string> names);
  Formula(const Formula& other) : Formula(other.text_, other.names_) {}
  Formula& operator=(const Formula&) = delete;
  ~Formula();

  static std::string library_version();
  // Whether a parameter may take this name.
  static bool is_free_name(const std::string& name);

  const std::string& text() const { return text_; }
  const std::string& name(std::size_t index) const { return names_[index]; }
  bool uses(std::size_t name) const { return used_[name]; }
  // The numbers written in the text.
  std::vector<double> literals() const { return postfix_.literals(); }

  // In the order of the names.
  std::vector<double>& variables() const { return variables_; }
  double evaluate() const;
  // With a value for each name, but `argument` for the first.
  double evaluate(const double* variables, double argument) const;
  Enclosure enclose(const double* variables, Interval span) const {
    return postfix_.enclose(variables, span);
  }

 private:
  std::string text_;
  std::vector<std::string> names_;
  std::vector<bool> used_;
  mutable std::vector<double> variables_;
  std::unique_ptr<mu::Parser> parser_;
  Postfix postfix_;
};

}  // namespace slackwater
