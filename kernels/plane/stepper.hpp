// Takes any member through the kernels of one step, on work arrays that all members share.
#pragma once

#include "kernels/base/thread_choice.hpp"
#include "kernels/plane/level_solver.hpp"
#include "kernels/plane/member.hpp"
#include "kernels/plane/probes.hpp"
#include "kernels/plane/stage.hpp"

namespace slackwater::plane {

class Stepper {
 public:
  Stepper(const Setup& setup, Ground& ground);
  static double bytes_needed(const Setup& setup, const Layout& layout);

  // Once for each member, at its start.
  void look_beyond_rim(const MemberArrays& member) const;
  void attempt(MemberArrays& member, const StepInput& input, StepOutput& output);

 private:
  // They are made at the first attempt, by when the host can have freed the fields of the case.
  struct Work {
    Work(const Stepper& stepper, const Ground& ground);

    ArraySet<double> doubles;
    ArraySet<float> singles;
    TileSet tiles;
    std::optional<LevelSolver> solver;
  };

  Basin basin_of(const MemberArrays& member, const StepInput& input) const;
  Rim rim_of(const MemberArrays& member, bool threaded) const;
  const TileList& tiles_for(const MemberArrays& member, const StepInput& input);
  void send(const StepInput& input) const;
  bool take_stages(const Swaths& swaths, const Rim& rim, Basin& basin, const StepInput& input,
                   StepOutput& output);
  void collect(MemberArrays& member, int swaths, const Rim& rim, const Basin& basin, bool probed,
               StepOutput& output);

  Ground& ground_;
  Basin common_{};  // what is the same in all members and steps
  bool implicit_;
  int work_count_;
  std::optional<Work> work_;

  Kokkos::View<Edge*> edges_;
  Kokkos::View<EdgeFlux*> edge_fluxes_;
  Kokkos::View<OpeningMean*> opening_means_;
  Kokkos::View<double*> samples_;
  Gathering sample_gathering_;
  Mirrored<OpeningState> openings_;
  Mirrored<SourceRates> patches_;
  ArraySet<std::uint16_t> patch_of_cell_;
  Total<Tally> tally_;
  Probes probes_;

  Reaches wetted_;
  ThreadChoice threads_;
  bool has_threads_;
};

}  // namespace slackwater::plane
