#include "kernels/plane/engine.hpp"

#include "kernels/base/runtime.hpp"
#include "kernels/plane/stepper.hpp"

namespace slackwater::plane {

class Engine::Storage {
 public:
  Storage(Setup setup, int members) : setup_(std::move(setup)), members_(members) {}

  MemberArrays& member(int index) { return *members_[index]; }
  Stepper& stepper() { return *stepper_; }

  // The first member to start gives the domain its shape.
  void start(int index, const Fields& fields) {
    if (!ground_) {
      ground_ = std::make_unique<Ground>(setup_, fields.bed);
      stepper_ = std::make_unique<Stepper>(setup_, *ground_);
      setup_.patch_of_cell = std::vector<std::uint16_t>();
    }
    members_[index] = std::make_unique<MemberArrays>(setup_, *ground_, fields);
    stepper_->look_beyond_rim(member(index));
  }

 private:
  Setup setup_;
  std::unique_ptr<Ground> ground_;
  std::unique_ptr<Stepper> stepper_;
  std::vector<std::unique_ptr<MemberArrays>> members_;
};

Engine::Engine(Setup setup, int members) {
  start_runtime();
  storage_ = std::make_unique<Storage>(std::move(setup), members);
}

Engine::~Engine() = default;

double Engine::bytes_needed(const Setup& setup, int members) {
  const Layout layout(setup.block());
  double edges = 0;
  for (const Opening& opening : setup.openings) edges += static_cast<double>(opening.faces.size());
  // As if friction and infiltration differed from cell to cell, and this rank had all edges.
  const int arrays = field::count + (setup.drag == Drag::none ? 0 : 1) + (setup.infiltrates ? 1 : 0);
  const double of_member =
      arrays * static_cast<double>(layout.size) * sizeof(double) + edges * sizeof(OuterWater);
  return Stepper::bytes_needed(setup, layout) + edges * (sizeof(Edge) + sizeof(EdgeFlux) + sizeof(Tally)) +
         members * of_member;
}

void Engine::start(int member, const Fields& fields) { storage_->start(member, fields); }

void Engine::attempt(int member, const StepInput& input, StepOutput& output) {
  storage_->stepper().attempt(storage_->member(member), input, output);
}

void Engine::accept(int member) { storage_->member(member).accept(); }

std::vector<double> Engine::read(int member, Quantity quantity, const Block& part) const {
  return storage_->member(member).read(quantity, part);
}

void Engine::write(int member, Quantity quantity, const Block& part, const std::vector<double>& values) {
  storage_->member(member).write(quantity, part, values);
}

void Engine::resume(int member) { storage_->member(member).resume(); }

}  // namespace slackwater::plane
