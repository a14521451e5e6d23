// From the text of a case to a problem of the first kind of model that recognises it.
#pragma once

#include "core/run/memory.hpp"

namespace slackwater {

struct CaseText {
  std::string text;              // in UTF-8
  std::filesystem::path file;    // empty if it has none
  std::filesystem::path folder;  // of the paths in it

  static CaseText of_file(const std::filesystem::path& file);
};

// A case that does not fit the capacity is refused before its fields are sampled.
// All `launched` ranks call this together. They split a plane that has fewer members than there are ranks.
// An InputError on one of them is thrown on all.
std::shared_ptr<const Problem> read_problem(const ModelKinds& kinds, const CaseText& source,
                                            const std::vector<std::string>& overrides,
                                            const Capacity& capacity, const Peers& launched = Peers::alone());

// The model's keys and the common ones, as rows that fill the problem.
KeyTree keys_of(Problem& problem, Values& values);
Json schema_of(const ModelKind& kind);

}  // namespace slackwater
