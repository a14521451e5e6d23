// Steps the members of a plane on the device, one after another. No Kokkos type shows here.
#pragma once

#include <memory>

#include "kernels/plane/step.hpp"

namespace slackwater::plane {

// The arrival time is NaN where no flood has come.
enum class Quantity {
  bed,  // cannot be written
  depth,
  discharge_x,
  discharge_y,
  max_depth,
  max_speed,
  max_discharge,
  arrival_time,
  flood_duration
};

// All ranks of the setup make the same calls, but for `read` and `write`, and get the same output.
class Engine {
 public:
  Engine(Setup setup, int members);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  // On this rank's device. It needs no `patch_of_cell`.
  static double bytes_needed(const Setup& setup, int members);

  // Absorbing openings look out on these fields, and floods are measured from them, after a `write` too.
  // They are not needed again, and the work arrays take memory only from the first attempt on.
  void start(int member, const Fields& fields);
  // Leaves the member's present state as it is.
  void attempt(int member, const StepInput& input, StepOutput& output);
  // Makes the last attempt's result the present state. It launches nothing, so any thread may call it.
  void accept(int member);

  // Of a `part` of this rank's block. NaN outside the domain.
  std::vector<double> read(int member, Quantity quantity, const Block& part) const;
  void write(int member, Quantity quantity, const Block& part, const std::vector<double>& values);
  // After a member's last `write`, and before its next attempt.
  void resume(int member);

 private:
  class Storage;
  std::unique_ptr<Storage> storage_;
};

}  // namespace slackwater::plane
