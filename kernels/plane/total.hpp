// Merges the parts that kernels report, over a device and then over the ranks.
//
// `merge(Part& into, const Part& other)` must give the same bits in any order, and `Part()` must add nothing.
#pragma once

#include "kernels/base/mirrored.hpp"
#include "kernels/base/peers.hpp"
#include "kernels/plane/crew.hpp"

namespace slackwater::plane {

template <class Part>
struct MergeParts {
  static constexpr const char* name = "plane_total";
  static constexpr int team_size = SLACKWATER_GPU ? 64 : 1;
  static constexpr std::size_t scratch_bytes = team_size * sizeof(Part);
  const Part* parts;
  Part* merged;  // one for each crew
  int count, crews;

  SLACKWATER_INLINE void run(const Crew& crew, int item) const {
    Part& held = *new (crew.scratch<Part>() + crew.rank()) Part();
    for (int i = item * team_size + crew.rank(); i < count; i += crews * team_size) merge(held, parts[i]);
    crew.merge_held<Part>();
    if (crew.rank() == 0) merged[item] = held;
  }
};

template <class Part>
class Total {
 public:
  Total(const std::string& label, std::int64_t most_parts, const Peers& peers)
      : peers_(&peers),
        parts_(uninitialised<Part>(label, most_crews + most_parts)),
        total_(label + "_total", 1) {}

  Part* parts() const { return parts_.data() + most_crews; }

  // Of the first `count` parts of each rank. It waits for the device only if there are several ranks.
  const Part* on_device(int count) const {
    merge_parts(count);
    if (peers_->size() > 1) {
      peers_->reduce<merge_over_ranks>(&fetched());
      total_.upload(1);
    }
    return total_.device().data();
  }

  // `convert` may change this rank's total before the ranks merge theirs.
  template <class Convert>
  const Part& on_host(int count, const Convert& convert) const {
    merge_parts(count);
    convert(fetched());
    peers_->reduce<merge_over_ranks>(&total_[0]);
    return total_[0];
  }
  const Part& on_host(int count) const {
    return on_host(count, [](Part& /*total*/) {});
  }

 private:
  // A thread of a GPU merges at most about `in_turn` parts, until so many crews are at work.
  static constexpr int most_crews = SLACKWATER_GPU ? 512 : 1;
  static constexpr int in_turn = 8;

  static void merge_over_ranks(Part& into, const Part& other) { merge(into, other); }

  void merge_parts(int count) const {
    const int crews = std::min((count - 1) / (in_turn * MergeParts<Part>::team_size) + 1, most_crews);
    Part* total = total_.device().data();
    if (crews <= 1) return launch_crews(1, false, MergeParts<Part>{parts(), total, count, 1});
    launch_crews(crews, false, MergeParts<Part>{parts(), parts_.data(), count, crews});
    launch_crews(1, false, MergeParts<Part>{parts_.data(), total, crews, 1});
  }
  Part& fetched() const {
    total_.download(1);
    wait_for_device();
    return total_[0];
  }

  const Peers* peers_;
  Kokkos::View<Part*> parts_;  // first those of the crews
  Mirrored<Part> total_;
};

}  // namespace slackwater::plane
