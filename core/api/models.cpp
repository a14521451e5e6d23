#include "core/api/models.hpp"

#include "core/input/table/text.hpp"
#include "core/line/problem.hpp"
#include "core/plane/problem.hpp"

namespace slackwater {

const ModelKinds& model_kinds() {
  static const ModelKinds kinds{plane::plane_kind(), reach_kind(), line_kind()};
  return kinds;
}

const Catalogue& catalogue_of(std::string_view model) {
  static const auto blanks = [] {
    std::vector<std::pair<std::unique_ptr<Problem>, Catalogue>> all;
    for (const ModelKind& kind : model_kinds()) {
      auto& [problem, catalogue] = all.emplace_back(kind.blank(), Catalogue());
      catalogue = problem->catalogue();
    }
    return all;
  }();
  for (const auto& [problem, catalogue] : blanks) {
    if (catalogue.model == model) return catalogue;
  }
  throw InputError("the result is of the model " + quoted_excerpt(model) +
                   ", which this program lacks. Use a newer Slackwater.");
}

}  // namespace slackwater
