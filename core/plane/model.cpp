#include "core/plane/model.hpp"

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include "core/run/tuning.hpp"
#include "kernels/base/orderless_sum.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

Quantity saved_quantity(const std::string& variable) {
  static const std::map<std::string, Quantity> saved{{"bed", Quantity::bed},
                                                     {"depth", Quantity::depth},
                                                     {"discharge_x", Quantity::discharge_x},
                                                     {"discharge_y", Quantity::discharge_y},
                                                     {"max_depth", Quantity::max_depth},
                                                     {"max_speed", Quantity::max_speed},
                                                     {"max_discharge", Quantity::max_discharge},
                                                     {"arrival_time", Quantity::arrival_time},
                                                     {"flood_duration", Quantity::flood_duration}};
  return saved.at(variable);
}

}  // namespace

std::unique_ptr<Model> PlaneProblem::make_model(const Share& share, const StartUp& /*start_up*/) const {
  return std::make_unique<PlaneModel>(*this, share);
}

PlaneModel::PlaneModel(const PlaneProblem& problem, const Share& share)
    : peers_(*problem.peers),
      block_(problem.setup.block()),
      cell_area_(problem.grid.cell_width * problem.grid.cell_width),
      gauges_(problem),
      engine_(problem.setup, share.size),
      workspaces_(share.groups) {
  for (int group = 0; group < share.groups; ++group) {
    for (int i = share.first_of(group); i < share.first_of(group + 1); ++i) {
      const Member& member = problem.members[share.in_problem(i)];
      courses_.emplace_back(problem, member, workspaces_[group]);
      engine_.start(i, member.fields);
      problem.release_fields(share.in_problem(i));
    }
  }
  // Those of other ranks' members too.
  for (std::size_t member = 0; member < problem.members.size(); ++member) problem.release_fields(member);
#ifdef __GLIBC__
  // Its heap keeps what is freed.
  if (problem.runs_once) malloc_trim(0);
#endif
}

double PlaneModel::motion(int member, const MemberState& state, double frame) {
  return courses_[member].motion.look_ahead(state, frame);
}

bool PlaneModel::is_forcing_straight(int member, const MemberState& state, double length, double slack) {
  return courses_[member].forcing.is_straight(state, length, slack);
}

void PlaneModel::prepare(const Step& step, const MemberState& state) {
  Course& course = courses_[step.member];
  StepInput& input = course.input;
  input.implicit = step.implicit;
  input.probed = step.sampled;
  input.time = state.time;
  input.step = step.length;
  input.deepest = state.now.deepest;
  input.tolerance = std::min(step.tolerance, tuning::depth_share * std::max(input.deepest, reported_depth));
  course.forcing.over(state.time, step.arrival, input);
}

void PlaneModel::attempt(const std::vector<Step>& steps) {
  for (const Step& step : steps) {
    Course& course = courses_[step.member];
    engine_.attempt(step.member, course.input, course.output);
  }
}

Diagnostics PlaneModel::diagnostics(int member) const {
  const StepOutput& output = courses_[member].output;
  const Survey state{output.wave, output.flow, {}, output.deepest};
  return {state,         output.overdraw,   output.error,    output.gained,
          output.solves, output.iterations, output.converged};
}

void PlaneModel::sample(int member, double share, double* row) const {
  const Course& course = courses_[member];
  row = gauges_.sample(course.bed, course.output, share, row);
  for (const SectionFlow& flow : course.output.sections) *row++ = flow.mean + (share - 0.5) * flow.change;
}

void PlaneModel::accept(int member, const MemberState& state) {
  Course& course = courses_[member];
  course.motion.follow(state, course.input, course.output.strongest);
  engine_.accept(member);
}

double PlaneModel::volume(int member) const {
  OrderlessSum sum;
  for (const Block& strip : strips_of(block_)) {
    for (const double depth : engine_.read(member, Quantity::depth, strip)) {
      if (!std::isnan(depth)) sum += depth;
    }
  }
  peers_.reduce<add_up<OrderlessSum>>(&sum);
  return sum.value() * cell_area_;
}

Array PlaneModel::read(int member, const std::string& variable, const Block& part) const {
  return engine_.read(member, saved_quantity(variable), part);
}

void PlaneModel::write(int member, const std::string& variable, const Block& part, const Array& values) {
  engine_.write(member, saved_quantity(variable), part, values);
}

void PlaneModel::recall(int member, const Json& memory) {
  courses_[member].motion.recall(memory);
  engine_.resume(member);
}

}  // namespace slackwater::plane
