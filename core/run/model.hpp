// What the time loop asks of a model. It holds the state of one rank's members, and counts them from 0.
// Ranks that split a grid make the same calls, but for `read` and `write`, and get the same answers.
#pragma once

#include <atomic>

#include "core/input/document.hpp"
#include "core/store/catalogue.hpp"
#include "core/store/member_state.hpp"

namespace slackwater {

// One attempt of one member. A step of no length reports on the state as it is, and changes nothing.
struct Step {
  int member = 0;
  bool implicit = false;
  bool sampled = false;  // a gauge sample falls in it
  Limit limit = Limit::output;
  std::int64_t cell = -1;  // where that limit applies
  double length = 0;
  double arrival = 0;    // the time after it
  double tolerance = 0;  // in m of level, before the bound by the depth
};

// What an attempt found.
struct Diagnostics {
  Survey state;       // after the step
  Extreme overdraft;  // 1 or more where positivity is lost; infinite where the state is not finite
  Extreme error;      // in m of level
  const double* gains = nullptr;   // of volume, for each balance term of the catalogue after the first
  int solves = 0, iterations = 0;  // of an iterative solver
  bool converged = true;           // otherwise nothing else here holds
};

// The members of one rank: the problem's `first`, `first + stride` and so on.
struct Share {
  int first = 0, stride = 1;
  int size = 1;
  int groups = 1;  // runs of neighbouring members, which one thread serves

  std::size_t in_problem(int member) const { return first + static_cast<std::size_t>(member) * stride; }
  int first_of(int group) const { return static_cast<int>(std::int64_t{size} * group / groups); }
};

// For a model that has work to do before its first step.
struct StartUp {
  bool restarting = false;  // a checkpoint will replace its state
  const std::atomic<int>* stop = nullptr;
  std::function<void(const std::string&)> on_notice{};
};

// Calls about one member may come from any thread, but those about one group come one at a time.
class Model {
 public:
  Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  // The size of the level's motion up to `frame`, which the default tolerance follows; 0 for still water.
  virtual double motion(int /*member*/, const MemberState& /*state*/, double /*frame*/) { return 0; }
  // Whether the forcing stays within `slack` metres of level of a straight line over a step of this length.
  virtual bool is_forcing_straight(int /*member*/, const MemberState& /*state*/, double /*length*/,
                                   double /*slack*/) {
    return true;
  }
  // The host's part of a step, such as reading the forcing.
  virtual void prepare(const Step& /*step*/, const MemberState& /*state*/) {}
  // Tries the prepared steps together, from the calling thread. The present states stay as they are.
  virtual void attempt(const std::vector<Step>& steps) = 0;
  virtual Diagnostics diagnostics(int member) const = 0;
  // At a share of the attempted step: the catalogue's first gauge variable at each gauge, then its second.
  // The section variables follow in the same way.
  virtual void sample(int /*member*/, double /*share*/, double* /*row*/) const {}
  // Makes the attempt's result the present state, which `state` now describes.
  virtual void accept(int member, const MemberState& state) = 0;

  // Of the water in a member, on all the ranks that split it.
  virtual double volume(int member) const = 0;

  // The catalogue's saved variables. A map goes by parts of this rank's block, and any other whole.
  virtual Array read(int member, const std::string& variable, const Block& part) const = 0;
  virtual void write(int member, const std::string& variable, const Block& part, const Array& values) = 0;
  // Whatever else a restart needs. It is recalled after the member's last `write`.
  virtual Json memory(int /*member*/) const { return Json::object(); }
  virtual void recall(int /*member*/, const Json& /*memory*/) {}
};

}  // namespace slackwater
