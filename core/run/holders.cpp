#include "core/run/holders.hpp"

#include <algorithm>

namespace slackwater {

Holders::Holders(const Problem& problem, const Catalogue& catalogue, const Ranks& ranks)
    : catalogue_(catalogue), ranks_(ranks), split_(problem.peers->size() > 1), blocks_(problem.blocks()) {}

Block Holders::block_of(int member, int rank) const {
  if (split_) return blocks_[rank];
  return member % ranks_.size() == rank ? catalogue_.grid() : Block();
}

void Holders::stream(int member, const Variable& variable, const MakePart& make,
                     const std::function<void(const Array&)>& use) const {
  if (!catalogue_.is_map(variable)) {
    const Array values = collect(member, [&](int index) { return make(index, Block()); });
    if (ranks_.is_root()) use(values);
    return;
  }
  for (const Block& strip : strips_of(catalogue_.grid())) {
    if (ranks_.is_root()) {
      use(assemble(member, strip, make));
    } else if (const Block part = strip.within(block_of(member, ranks_.rank())); part.cells() > 0) {
      contribute(make(member / stride(), part));
    }
  }
}

// A part goes only once the root calls for it. Otherwise MPI would keep all the small ones in the root.
void Holders::contribute(Array values) const {
  char call = 0;
  ranks_.peers().exchange({}, {{0, &call, 1}});
  ranks_.peers().exchange({{0, values.data(), values.size() * sizeof(double)}}, {});
}

Array Holders::assemble(int member, const Block& strip, const MakePart& make) const {
  if (strip.within(block_of(member, 0)) == strip) return make(member / stride(), strip);
  std::vector<std::pair<Block, Array>> parts;
  parts.reserve(ranks_.size());
  std::vector<Message> calls;
  std::vector<Message> answers;
  char call = 0;
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    const Block part = strip.within(block_of(member, rank));
    if (part.cells() == 0) continue;
    Array& values =
        parts.emplace_back(part, rank == 0 ? make(member / stride(), part) : Array(part.cells())).second;
    if (rank == 0) continue;
    calls.push_back({rank, &call, 1});
    answers.push_back({rank, values.data(), values.size() * sizeof(double)});
  }
  ranks_.peers().exchange(calls, answers);
  Array whole(strip.cells());
  for (const auto& [part, values] : parts) {
    for (int row = part.row; row < part.end_row(); ++row) {
      std::copy_n(&values[part.index_of(part.column, row)], part.columns,
                  &whole[strip.index_of(part.column, row)]);
    }
  }
  return whole;
}

}  // namespace slackwater
