// Which ranks hold each member, and how its values reach the root.
//
// Either the ranks share out whole members, or they split the grid and each holds its block of every member.
#pragma once

#include <optional>

#include "core/run/problem.hpp"
#include "core/run/ranks.hpp"

namespace slackwater {

class Holders {
 public:
  Holders(const Problem& problem, const Catalogue& catalogue, const Ranks& ranks);

  // This rank holds the members `first`, `first + stride` and so on.
  int first() const { return split_ ? 0 : ranks_.rank(); }
  int stride() const { return split_ ? 1 : ranks_.size(); }
  // The member's index on this rank, if it is here.
  std::optional<int> own(int member) const {
    return member % stride() == first() ? std::optional(member / stride()) : std::nullopt;
  }

  // Runs `make(own)` on each holder, for what they all know alike. The root gets the result.
  template <class Make>
  auto collect(int member, const Make& make) const {
    return split_ ? make(member) : ranks_.collect(member, make);
  }

  // Each holder makes its parts of a variable. The root uses a map strip by strip, and any other at once.
  using MakePart = std::function<Array(int own, const Block& part)>;
  void stream(int member, const Variable& variable, const MakePart& make,
              const std::function<void(const Array&)>& use) const;

 private:
  Block block_of(int member, int rank) const;
  Array assemble(int member, const Block& strip, const MakePart& make) const;
  void contribute(Array values) const;

  const Catalogue& catalogue_;
  const Ranks& ranks_;
  bool split_;
  std::vector<Block> blocks_;
};

}  // namespace slackwater
