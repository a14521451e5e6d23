#include "core/plane/model.hpp"

#include "core/run/tuning.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

Quantity saved_quantity(const std::string& variable) {
  static const std::map<std::string, Quantity> saved{{"depth", Quantity::depth},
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
    : block_(problem.setup.block()),
      gauges_(problem),
      engine_(problem.setup, share.size),
      workspaces_(share.groups) {
  for (int group = 0; group < share.groups; ++group) {
    for (int i = share.first_of(group); i < share.first_of(group + 1); ++i) {
      const Member& member = problem.members[share.in_problem(i)];
      basins_.emplace_back(problem, member, workspaces_[group]);
      engine_.start(i, member.fields);
    }
  }
}

double PlaneModel::motion(int member, const MemberState& state, double frame) {
  return basins_[member].motion.look_ahead(state, frame);
}

bool PlaneModel::is_forcing_straight(int member, const MemberState& state, double length, double slack) {
  return basins_[member].forcing.is_straight(state, length, slack);
}

void PlaneModel::prepare(const Step& step, const MemberState& state) {
  Basin& basin = basins_[step.member];
  StepInput& input = basin.input;
  input.implicit = step.implicit;
  input.probed = step.sampled;
  input.time = state.time;
  input.step = step.length;
  input.deepest = state.now.deepest;
  input.tolerance = std::min(step.tolerance, tuning::depth_share * std::max(input.deepest, reported_depth));
  basin.forcing.over(state.time, step.arrival, input);
}

void PlaneModel::attempt(const std::vector<Step>& steps) {
  for (const Step& step : steps) {
    Basin& basin = basins_[step.member];
    engine_.attempt(step.member, basin.input, basin.output);
  }
}

Diagnostics PlaneModel::diagnostics(int member) const {
  const StepOutput& output = basins_[member].output;
  const Survey state{output.wave, output.flow, {}, output.deepest};
  return {state,         output.overdraw,   output.error,    output.gained,
          output.solves, output.iterations, output.converged};
}

void PlaneModel::sample(int member, double share, double* row) const {
  const Basin& basin = basins_[member];
  row = gauges_.sample(basin.bed, basin.output, share, row);
  for (const SectionFlow& flow : basin.output.sections) *row++ = flow.mean + (share - 0.5) * flow.change;
}

void PlaneModel::accept(int member, const MemberState& state) {
  Basin& basin = basins_[member];
  basin.motion.follow(state, basin.input, basin.output.strongest);
  engine_.accept(member);
}

Array PlaneModel::read(int member, const std::string& variable) const {
  return engine_.read(member, saved_quantity(variable), block_);
}

void PlaneModel::write(int member, const std::string& variable, const Array& values) {
  engine_.write(member, saved_quantity(variable), block_, values);
  engine_.resume(member);
}

}  // namespace slackwater::plane
