// A crew: one thread of a CPU, or one team of a GPU, with its scratch memory.
#pragma once

#include "kernels/base/team.hpp"

namespace slackwater::plane {

class Crew {
 public:
  SLACKWATER_INLINE Crew(void* scratch, const TeamMember* team) : scratch_(scratch), team_(team) {}

  SLACKWATER_INLINE int rank() const { return SLACKWATER_GPU ? team_->team_rank() : 0; }
  SLACKWATER_INLINE int size() const { return SLACKWATER_GPU ? team_->team_size() : 1; }
  SLACKWATER_INLINE void barrier() const {
    if (team_ != nullptr) team_->team_barrier();
  }
  template <class Value>
  SLACKWATER_INLINE Value* scratch() const {
    return static_cast<Value*>(scratch_);
  }

  // Merges the parts that lie in scratch, one for each thread, into the first. The order is fixed.
  template <class Part>
  SLACKWATER_INLINE void merge_held() const {
    Part* held = scratch<Part>();
    for (int gap = size() / 2; gap > 0; gap /= 2) {
      barrier();
      if (rank() < gap) merge(held[rank()], held[rank() + gap]);
    }
    barrier();
  }
  // Gives each thread the merge of all their parts. It overwrites the scratch memory.
  template <class Part>
  SLACKWATER_INLINE Part merged(const Part& part) const {
    if (!SLACKWATER_GPU) return part;
    barrier();
    scratch<Part>()[rank()] = part;
    merge_held<Part>();
    return scratch<Part>()[0];
  }

 private:
  void* scratch_;
  const TeamMember* team_;
};

// So many sums in plain doubles, for a crew to merge.
template <int count>
struct Sums {
  double of[count] = {};
};

template <int count>
SLACKWATER_INLINE void merge(Sums<count>& into, const Sums<count>& other) {
  for (int i = 0; i < count; ++i) into.of[i] += other.of[i];
}

template <class Kernel>
struct OnCrew {
  static constexpr const char* name = Kernel::name;
  static constexpr int width = Kernel::team_size;
  Kernel kernel;

#if SLACKWATER_GPU
  static constexpr std::size_t doubles = Kernel::scratch_bytes / sizeof(double) + 1;
  std::size_t scratch_bytes() const { return Scratch<double>::shmem_size(doubles); }
  SLACKWATER_INLINE void run(const TeamMember& team, int /*slot*/, int item) const {
    const Scratch<double> scratch(team.team_scratch(0), doubles);
    kernel.run(Crew(scratch.data(), &team), item);
  }
#else
  void run(int /*slot*/, int item) const {
    alignas(64) unsigned char scratch[Kernel::scratch_bytes + 1];
    // A copy that no store can alias, so that its numbers stay in registers.
    const Kernel own = kernel;
    own.run(Crew(scratch, nullptr), item);
  }
#endif
};

// Runs `Kernel::run(crew, item)` for each item. The kernel states its `team_size`, which is a power of two,
// and its `scratch_bytes`.
template <class Kernel>
void launch_crews(int items, [[maybe_unused]] bool threaded, const Kernel& kernel) {
  if (items == 0) return;
#if SLACKWATER_GPU
  launch_teams(1, items, OnCrew<Kernel>{kernel});
#else
  launch_slots(1, items, threaded, OnCrew<Kernel>{kernel});
#endif
}

}  // namespace slackwater::plane
