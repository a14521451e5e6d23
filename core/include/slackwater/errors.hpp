#pragma once

#include <stdexcept>
#include <string>

namespace slackwater {

// Every message gives the value at fault, the rule and a remedy.
class Error : public std::runtime_error {
 public:
  Error(const std::string& message, int exit_code) : std::runtime_error(message), exit_code_(exit_code) {}
  int exit_code() const { return exit_code_; }

 private:
  int exit_code_;
};

// Found before any result is touched.
struct InputError : Error {
  explicit InputError(const std::string& message) : Error(message, 2) {}
};

// The frames before the failure are in the result.
struct ComputeError : Error {
  explicit ComputeError(const std::string& message) : Error(message, 3) {}
};

// The last checkpoint is intact.
struct WriteError : Error {
  explicit WriteError(const std::string& message) : Error(message, 4) {}
};

}  // namespace slackwater
