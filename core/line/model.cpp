#include "core/line/model.hpp"

#include <algorithm>

#include "core/line/steady.hpp"

namespace slackwater {
namespace {

Quantity quantity_named(const std::string& variable) {
  static const std::map<std::string, Quantity> held{
      {"depth", Quantity::depth},         {"discharge", Quantity::discharge},
      {"max_depth", Quantity::max_depth}, {"max_speed", Quantity::max_speed},
      {"area", Quantity::area},           {"velocity", Quantity::velocity},
      {"top_width", Quantity::top_width}};
  return held.at(variable);
}

}  // namespace

std::unique_ptr<Model> LineProblem::make_model(const Share& share, const StartUp& start_up) const {
  if (!steady_start || start_up.restarting) return std::make_unique<LineModel>(*this, share, settled);
  return std::make_unique<LineModel>(*this, share, settle(*this, share, start_up));
}

LineModel::LineModel(const LineProblem& problem, const Share& share, const std::vector<SettledWater>& settled)
    : numerics_(problem.scheme.numerics),
      cell_width_(problem.domain.cell_width()),
      storage_(problem.is_reach() ? "area" : "depth"),
      gauges_(problem.gauge_places.size()),
      sources_(problem.sources.size()),
      engine_(problem.batch_setup(share.size)),
      workspaces_(share.groups),
      source_rates_(share.size * sources_),
      slots_(share.size) {
  channels_.reserve(share.size);
  for (int group = 0; group < share.groups; ++group) {
    for (int i = share.first_of(group); i < share.first_of(group + 1); ++i) {
      const Member& member = problem.members[share.in_problem(i)];
      channels_.push_back({Forcing(problem, member, workspaces_[group]), Motion(problem, member), {}});
      channels_.back().input.member = i;
      engine_.start(i, member.fields, member.sections, member.weirs);
      if (settled.empty()) continue;
      const SettledWater& water = settled[i];
      write(i, "depth", {}, water.depth);
      write(i, "discharge", {}, water.discharge);
      channels_.back().motion.start_from(member, {member.fields.bed, water.depth, water.discharge, {}});
      if (!water.doubt.empty()) doubts_[i] = water.doubt;
    }
  }
  if (numerics_.global_impedance) find_impedances();
}

// The speeds of the "glob" schemes depend on their one impedance, so that is found first.
void LineModel::find_impedances() {
  std::vector<Step> steps(channels_.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i].member = static_cast<int>(i);
    prepare(steps[i], {});
  }
  attempt(steps);
  for (const Step& step : steps) channels_[step.member].input.impedance = output_of(step.member).impedance;
}

double LineModel::motion(int member, const MemberState& state, double frame) {
  Channel& channel = channels_[member];
  return channel.motion.look_ahead(state, channel.forcing, frame);
}

bool LineModel::is_forcing_straight(int member, const MemberState& state, double length, double slack) {
  return channels_[member].forcing.is_straight(state.time, state.time + length, slack, state.now.wave.value);
}

void LineModel::prepare(const Step& step, const MemberState& state) {
  Channel& channel = channels_[step.member];
  StepInput& input = channel.input;
  input.implicit = step.implicit;
  input.probed = step.sampled;
  input.step = step.length;
  input.deepest = state.now.deepest;
  channel.forcing.over(state.time, step.arrival, input.ends, source_rates_.data() + step.member * sources_);
}

void LineModel::attempt(const std::vector<Step>& steps) {
  inputs_.clear();
  attempted_rates_.clear();
  for (const Step& step : steps) {
    slots_[step.member] = static_cast<int>(inputs_.size());
    inputs_.push_back(channels_[step.member].input);
    const double* rates = source_rates_.data() + step.member * sources_;
    attempted_rates_.insert(attempted_rates_.end(), rates, rates + sources_);
  }
  engine_.attempt(inputs_, attempted_rates_);
}

Diagnostics LineModel::diagnostics(int member) const {
  const StepOutput& output = output_of(member);
  Survey state{output.wave, output.flow, output.slope, output.deepest};
  // The kernel could only use the old impedance in a / h.
  if (numerics_.global_impedance && !numerics_.implicit)
    state.wave.value *= output.impedance / channels_[member].input.impedance;
  return {state, output.overdraw, output.error, output.gained};
}

void LineModel::sample(int member, double share, double* row) const {
  const Probe* probes = engine_.probes(slots_[member]);
  for (std::size_t gauge = 0; gauge < gauges_; ++gauge) {
    const Probe& probe = probes[gauge];
    row[gauge] = within_step(probe.level[0], probe.level[1], share);
    row[gauges_ + gauge] = within_step(probe.discharge[0], probe.discharge[1], share);
  }
}

void LineModel::accept(int member, const MemberState& state) {
  Channel& channel = channels_[member];
  StepInput& input = channel.input;
  if (numerics_.global_impedance) input.impedance = output_of(member).impedance;
  channel.motion.follow(state, input.ends);
  if (input.step > 0) input.buffer = 1 - input.buffer;
}

double LineModel::volume(int member) const {
  Sum sum;
  for (const double held : read(member, storage_, {})) {
    if (!std::isnan(held)) sum.add(held);
  }
  return sum.value * cell_width_;
}

Array LineModel::read(int member, const std::string& variable, const Block& /*part*/) const {
  return engine_.read(member, channels_[member].input.buffer, quantity_named(variable));
}

void LineModel::write(int member, const std::string& variable, const Block& /*part*/, const Array& values) {
  engine_.write(member, channels_[member].input.buffer, quantity_named(variable), values);
}

Json LineModel::memory(int member) const {
  Json memory = channels_[member].motion.memory();
  memory["impedance"] = channels_[member].input.impedance;
  if (const auto doubt = doubts_.find(member); doubt != doubts_.end()) memory["unsteady"] = doubt->second;
  return memory;
}

void LineModel::recall(int member, const Json& memory) {
  channels_[member].motion.recall(memory);
  if (memory.contains("unsteady")) doubts_[member] = memory.at("unsteady");
  channels_[member].input.impedance = memory.value("impedance", 1.0);
}

}  // namespace slackwater
