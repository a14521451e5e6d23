#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "slackwater/errors.hpp"

namespace slackwater {

struct Problem;

// A validated case. Both readers throw InputError. An override is "PATH=VALUE", as for --set.
class Case {
 public:
  static Case from_file(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});
  // Paths in the text are relative to `folder`.
  static Case from_json(const std::string& text, const std::filesystem::path& folder = ".",
                        const std::vector<std::string>& overrides = {});
  // The JSON Schema of a case file.
  static std::string schema();

  // The case as JSON, with every default filled in.
  const std::string& resolved() const;
  const std::vector<std::string>& warnings() const;
  // `output.file`, or else the case's name in the current folder, with .h5 for a line and .nc for a plane.
  const std::filesystem::path& result_file() const;
  // Opaque outside the library.
  const Problem& problem() const { return *problem_; }

 private:
  explicit Case(std::shared_ptr<const Problem> problem) : problem_(std::move(problem)) {}

  std::shared_ptr<const Problem> problem_;
};

}  // namespace slackwater
