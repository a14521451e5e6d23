// Splits the domain into patches, one source at a time. A patch is the cells that the same sources feed.
#pragma once

#include "core/plane/case/region.hpp"
#include "core/plane/spread.hpp"

namespace slackwater::plane {

// All ranks make the same calls.
class Patchwork {
 public:
  Patchwork(const Setup& setup, const Array& bed) : spread_(setup), bed_(bed) {}

  // Returns how many of the cells are inside the domain.
  std::int64_t add(int source, const CellRuns& cells);
  // Numbers the patches in the order of their first cells. `sources` is the key to blame for too many.
  void finish(const Node& sources, PlaneProblem& problem);

 private:
  // The part of an earlier patch that one more source feeds.
  struct Split {
    std::int32_t parent;
    int source;
  };

  std::vector<int> sources_of(std::int32_t patch) const;
  // By the sources of each patch on any rank.
  std::map<std::vector<int>, std::int64_t> first_cells(const std::map<std::int32_t, std::int64_t>& own) const;

  Spread spread_;
  const Array& bed_;
  std::vector<Split> splits_{{0, 0}};  // this rank's own; the first has no source
  std::vector<std::int32_t> split_of_cell_;
};

}  // namespace slackwater::plane
