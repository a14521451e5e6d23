// A validated case of any model. A kind of model derives its own, and the run knows only this.
#pragma once

#include <memory>

#include "core/input/common_keys.hpp"
#include "core/run/model.hpp"
#include "core/store/checkpoint.hpp"
#include "kernels/base/block.hpp"
#include "kernels/base/peers.hpp"

namespace slackwater {

// In bytes, for the whole grid.
struct Footprint {
  double device = 0;         // the model's arrays, for all the members asked about
  double member_cells = 0;   // what the case holds of one member's cells
  double member_series = 0;  // and of its series, once a member is read
  double frame = 0;          // while one frame is written
  double reading = 0;        // beside the members, until the case is read
  double after_fields = 0;   // what the model takes only once it has freed the members' cells
};

struct Problem : CommonCase {
  Problem() = default;
  Problem(const Problem&) = default;
  Problem& operator=(const Problem&) = default;
  virtual ~Problem() = default;

  // The ranks that each hold a block of every member. With one, ranks share out whole members.
  const Peers* peers = &Peers::alone();
  // Its model may then free the fields, once it has started from them.
  bool runs_once = false;

  // The rows that fill this problem. Those that are not for each member come before the common keys.
  virtual std::vector<Key> keys(Values& values) = 0;
  // What those rows' types need beside the shared definitions.
  virtual Json definitions() const { return Json::object(); }
  // Called before and after each member's keys, and after the last member.
  virtual void begin_member() {}
  virtual void finish_member(const Node& /*root*/, Values& /*values*/) {}
  virtual void finish(const Node& /*root*/, Values& /*values*/) {}

  // Before a case is read, only its names and recipes hold. It refers to this problem.
  virtual Catalogue catalogue() const = 0;
  // Adds the keys that are `fingerprinted_by_value`. Series count only up to `end`, so that rows may be added
  // for a longer run.
  virtual void add_values(Fingerprint& /*fingerprint*/, double /*end*/) const {}
  // Whether ranks can share one member.
  virtual bool can_split() const { return false; }
  // By rank of `peers`. Empty for a model that has no maps.
  virtual std::vector<Block> blocks() const { return {}; }
  virtual Footprint footprint(std::size_t /*members*/) const { return {}; }
  virtual std::unique_ptr<Model> make_model(const Share& share, const StartUp& start_up) const = 0;
  // For each gauge; empty if the model cannot tell.
  virtual std::vector<bool> stayed_dry(Checkpoint& /*checkpoint*/, int /*member*/) const { return {}; }
  // What only the run could show.
  virtual std::vector<std::string> warnings_after(Checkpoint& /*checkpoint*/) const { return {}; }

  // In m. Speeds over this width are the rates that bound a step; where cells differ, a model scales them.
  virtual double cell_width() const { return 1; }
  // In m along each axis.
  virtual std::vector<std::pair<std::string, double>> place_of(std::int64_t /*cell*/) const { return {}; }
  virtual std::int64_t cells() const { return 1; }
  // The key that sets that number.
  virtual const char* size_key() const { return "cells"; }
};

// A row of the table of models.
struct ModelKind {
  const char* name;
  bool (*recognises)(const Json& document);
  std::unique_ptr<Problem> (*blank)();
};

using ModelKinds = std::vector<ModelKind>;

FieldChoices field_choices(const Catalogue& catalogue);
Fingerprint fingerprint_of(const Problem& problem, double end);

}  // namespace slackwater
