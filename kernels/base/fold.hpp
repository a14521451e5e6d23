// Folds the partial results of each slot into one, by `merge(T& into, const T& other)`.
//
// The order depends on the number of parts alone, so sums are the same on any number of threads.
#pragma once

#include "kernels/base/extreme.hpp"
#include "kernels/base/span.hpp"
#include "kernels/base/team.hpp"

namespace slackwater {

SLACKWATER_INLINE void merge(Extreme& into, const Extreme& other) {
  if (other.value > into.value) into = other;
}

// One round of a fold: groups of up to `fan_in` parts, `stride` apart, each merge into their first.
template <class T>
struct FoldRound {
  static constexpr const char* name = "fold";
  Span<T> parts, results;
  std::int64_t stride;
  int items, fan_in;  // `items` parts a slot

  SLACKWATER_INLINE int size_of(int group) const {
    const int left = (items - 1) / static_cast<int>(stride) + 1 - group * fan_in;
    return left < fan_in ? left : fan_in;
  }
  SLACKWATER_INLINE T& part(int slot, int group, int i) const {
    return parts(std::int64_t{slot} * items + (std::int64_t{group} * fan_in + i) * stride);
  }
  SLACKWATER_INLINE T& result(int slot, int group) const {
    return stride * fan_in >= items ? results(slot) : part(slot, group, 0);
  }
};

template <class T>
struct FoldInTurn : FoldRound<T> {
  SLACKWATER_INLINE void run(int slot, int group) const {
    const int size = this->size_of(group);
    T sum = this->part(slot, group, 0);
    for (int i = 1; i < size; ++i) merge(sum, this->part(slot, group, i));
    this->result(slot, group) = sum;
  }
};

// Neighbours merge, so that among equal peaks the first wins, as it does in turn.
template <class T>
struct FoldInPairs : FoldRound<T> {
  int width;

  std::size_t scratch_bytes() const { return Scratch<T>::shmem_size(width); }

  SLACKWATER_INLINE void run(const TeamMember& team, int slot, int group) const {
    const int size = this->size_of(group);
    const Scratch<T> held(team.team_scratch(0), width);
    in_round(team, size, [&](int i) { held(i) = this->part(slot, group, i); });
    for (int gap = 1, left = size; left > 1; gap *= 2, left = (left + 1) / 2)
      in_round(team, left / 2, [&](int pair) { merge(held(2 * pair * gap), held((2 * pair + 1) * gap)); });
    if (team.team_rank() == 0) this->result(slot, group) = held(0);
  }
};

// `parts` has `items` entries for each slot, and is overwritten. A GPU's layout folds `by_teams`.
template <class T>
void fold(const Span<T>& parts, const Span<T>& results, int slots, int items, bool by_teams, bool threaded) {
  constexpr int serial_fan_in = 64;
  FoldRound<T> round{parts, results, 1, items, by_teams ? team_fan_in : serial_fan_in};
  int groups = items;
  do {
    const int width = team_width(groups);
    groups = (groups + round.fan_in - 1) / round.fan_in;
    if (by_teams) {
      launch_teams(slots, groups, FoldInPairs<T>{round, width});
    } else {
      launch_small(slots, groups, threaded, FoldInTurn<T>{round});
    }
    round.stride *= round.fan_in;
  } while (groups > 1);
}

}  // namespace slackwater
