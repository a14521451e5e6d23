#include "core/store/member_state.hpp"

namespace slackwater {
namespace {

// The names are part of the checkpoint format.
template <class State, class Visit>
void for_each_scalar(State& state, const Visit& visit) {
  visit("time", state.time);
  visit("steps", state.steps);
  visit("rejected_steps", state.rejected_steps);
  visit("samples", state.samples);
  visit("wave", state.now.wave);
  visit("flow", state.now.flow);
  visit("slope", state.now.slope);
  visit("deepest", state.now.deepest);
  visit("suggested_step", state.suggested_step);
  visit("retry_step", state.retry_step);
  visit("first_volume", state.first_volume);
  visit("largest_volume", state.largest_volume);
  visit("volume_error", state.volume_error);
  visit("failure", state.failure);
}

}  // namespace

static void to_json(Json& json, const Extreme& extreme) {
  json = {{"value", extreme.value}, {"cell", extreme.cell}};
}
static void from_json(const Json& json, Extreme& extreme) { extreme = {json.at("value"), json.at("cell")}; }

Json state_to_json(const MemberState& state, const std::vector<std::string>& gains) {
  Json json{{"limited", Json::object()}, {"gained", Json::object()}};
  for_each_scalar(state, [&](const char* name, const auto& value) { json[name] = value; });
  if (state.solves > 0) json.update({{"solves", state.solves}, {"iterations", state.iterations}});
  for (std::size_t i = 0; i < limit_names.size(); ++i) {
    const LimitCount& count = state.limited[i];
    if (count.steps > 0) json["limited"][limit_names[i]] = {{"steps", count.steps}, {"cell", count.cell}};
  }
  for (std::size_t i = 0; i < gains.size(); ++i)
    json["gained"][gains[i]] = {{"value", state.gained[i].value}, {"lost", state.gained[i].lost}};
  return json;
}

MemberState state_from_json(const Json& json, const std::vector<std::string>& gains) {
  MemberState state;
  for_each_scalar(state, [&](const char* name, auto& value) { json.at(name).get_to(value); });
  state.solves = json.value("solves", state.solves);
  state.iterations = json.value("iterations", state.iterations);
  const Json& limited = json.at("limited");
  for (std::size_t i = 0; i < limit_names.size(); ++i) {
    if (const auto count = limited.find(limit_names[i]); count != limited.end())
      state.limited[i] = {count->at("steps"), count->at("cell")};
  }
  const Json& gained = json.at("gained");
  for (std::size_t i = 0; i < gains.size(); ++i) {
    if (const auto sum = gained.find(gains[i]); sum != gained.end())
      state.gained[i] = {sum->at("value"), sum->at("lost")};
  }
  return state;
}

}  // namespace slackwater
