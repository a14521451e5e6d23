#include "core/run/reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/input/parameters.hpp"
#include "core/input/schema.hpp"
#include "core/input/table/text.hpp"
#include "core/run/agreement.hpp"

namespace slackwater {
namespace {

void read_members(const Node& root, const KeyTree& keys, const Capacity& capacity, Values& values,
                  Problem& problem) {
  for (std::size_t i = 0; i < problem.member_count(); ++i) {
    // Again after the first member, which shows what the series take.
    if (i <= 1) fail_together(*problem.peers, [&] { require_memory(problem, capacity); });
    values.set_member(i);
    try {
      fail_together(*problem.peers, [&] {
        problem.begin_member();
        keys.read_member(root);
        problem.finish_member(root, values);
      });
    } catch (const InputError& error) {
      throw i == 0 ? error : InputError(fmt::format("member {}: {}", i, error.what()));
    }
  }
}

}  // namespace

KeyTree keys_of(Problem& problem, Values& values) {
  std::vector<Key> keys = problem.keys(values);
  for (Key& key : common_keys(problem, values, field_choices(problem.catalogue())))
    keys.push_back(std::move(key));
  return KeyTree(std::move(keys));
}

CaseText CaseText::of_file(const std::filesystem::path& file) {
  return {decode(read_bytes(file, limits::case_bytes), "", file.string()), file, file.parent_path()};
}

std::shared_ptr<const Problem> read_problem(const ModelKinds& kinds, const CaseText& source,
                                            const std::vector<std::string>& overrides,
                                            const Capacity& capacity, const Peers& launched) {
  Json document;
  Json named_before;
  const Node root(document, "");
  std::shared_ptr<Problem> problem;
  fail_together(launched, [&] {
    document = parse_document(source.text, source.file.empty() ? "the case" : source.file.string());
    root.keys();
    named_before = parameters_in_formulas(document);
    for (const std::string& assignment : overrides) apply_override(document, assignment);
    const auto kind = std::find_if(kinds.begin(), kinds.end(),
                                   [&](const ModelKind& one) { return one.recognises(document); });
    if (kind == kinds.end()) throw root.error("no model takes this case. Compare it with a shipped one.");
    problem = kind->blank();
  });

  problem->input_files = {source.file};
  problem->output.file =
      (source.file.empty() ? "case" : source.file.stem().string()) + problem->catalogue().extension();
  Values values(*problem, source.folder);
  const KeyTree keys = keys_of(*problem, values);
  fail_together(launched, [&] { keys.read_shared(root); });
  problem->runs_once = capacity.runs_once;
  if (problem->can_split() && problem->member_count() < static_cast<std::size_t>(launched.size()))
    problem->peers = &launched;
  fail_together(launched, [&] {
    read_members(root, keys, capacity, values, *problem);
    check_parameters_are_used(root, named_before, values, *problem);
    problem->finish(root, values);
    problem->resolved = to_text(document);
    problem->text_digests = keys.text_digests(*problem);
  });
  return problem;
}

Json schema_of(const ModelKind& kind) {
  const std::unique_ptr<Problem> problem = kind.blank();
  Values values(*problem, "");
  return complete_schema(keys_of(*problem, values).schema(), problem->definitions());
}

}  // namespace slackwater
