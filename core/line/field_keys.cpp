// The "bed", "initial" and "friction" sections.
#include <fmt/format.h>

#include <algorithm>

#include "core/input/limits.hpp"
#include "core/line/keys.hpp"

namespace slackwater {
namespace {

bool asks_for_steady(const Node& initial) { return initial.has("steady") && initial["steady"].boolean(); }

void check_initial(const Node& node) {
  const std::string water = node.one_of({"level", "depth", "result"});
  const std::string flow = node.one_of({"velocity", "discharge", "result"});
  if (water.empty() && (!asks_for_steady(node) || !flow.empty()))
    throw node.error(R"(this needs "level" or "depth". Or write "initial": "steady", or {"result": FILE}.)");
}

Json at_rest_unless_given(const Node& initial) {
  return (initial.has("level") || initial.has("depth")) && !initial.has("discharge") ? Json(0) : Json();
}

void set_level(Array level, Fields& fields) {
  fields.depth = std::move(level);
  for (std::size_t i = 0; i < fields.bed.size(); ++i)
    fields.depth[i] = std::max(fields.depth[i] - fields.bed[i], 0.0);
}

void set_depth(const Node& node, Array depth, const Domain& domain, Fields& fields) {
  const auto negative = std::find_if(depth.begin(), depth.end(), [](double h) { return h < 0; });
  if (negative != depth.end()) {
    throw node.error(fmt::format(
        "this gives a depth of {:g} at x = {:g}, and a depth cannot be negative. Use max(0, ...), "
        "or give initial.level.",
        *negative, domain.centre(negative - depth.begin())));
  }
  fields.depth = std::move(depth);
}

void set_discharge(Array discharge, Fields& fields) {
  fields.discharge = std::move(discharge);
  for (std::size_t i = 0; i < fields.depth.size(); ++i) {
    if (fields.depth[i] <= dry_depth) fields.discharge[i] = 0;
  }
}

// A reach's areas are not known yet, and come in when its member is finished.
void set_velocity(Array velocity, const LineProblem& problem, Fields& fields) {
  for (std::size_t i = 0; i < velocity.size() && !problem.is_reach(); ++i) velocity[i] *= fields.depth[i];
  set_discharge(std::move(velocity), fields);
}

void set_friction(const Node& node, const FrictionLaw& law, Array coefficients, LineProblem& problem) {
  problem.drag = law.drag;
  Array& drag = problem.members.back().fields.drag = std::move(coefficients);
  for (std::int64_t i = 0; i < problem.domain.cells; ++i) {
    const double coefficient = drag[i];
    drag[i] = law.k(coefficient, problem.gravity);
    if (coefficient < 0 || !(drag[i] <= limits::magnitude)) {
      throw node.error(fmt::format("this gives {:g} at x = {:g}, but must be {}, and of a physical size.",
                                   coefficient, problem.domain.centre(i),
                                   law.zero_is_smooth() ? "0 or more" : "greater than 0"));
    }
  }
}

}  // namespace

Array sample_field(const Node& node, Values& values, const Domain& domain, const Array* bed) {
  if (node.json().is_array()) {
    if (node.list_size() == static_cast<std::size_t>(domain.cells)) return node.numbers();
    throw node.error(fmt::format(
        R"(this has {} values for {} cells. Give one for each cell, or use {{"points": [[x, value], ...]}}.)",
        node.list_size(), domain.cells));
  }
  Array field(domain.cells);
  if (node.json().is_string()) {
    using Names = std::vector<std::string>;
    const auto expression = values.formula(node, bed != nullptr ? Names{"x", "z"} : Names{"x"});
    const std::vector<double> constants = values.variables(bed != nullptr ? 2 : 1);
    std::vector<double>& arguments = expression->variables();
    std::copy(constants.begin(), constants.end(), arguments.begin());
    for (std::int64_t i = 0; i < domain.cells; ++i) {
      arguments[0] = domain.centre(i);
      if (bed != nullptr) arguments[1] = (*bed)[i];
      field[i] = expression->evaluate();
      require_usable(node, field[i], "x", arguments[0]);
    }
  } else if (node.json().is_object()) {
    const Interval centres{domain.centre(0), domain.centre(domain.cells - 1)};
    const auto rows = values.table(node, TableKey::x, centres);
    if (!covers(*rows, centres)) {
      throw node.error(fmt::format(
          "the table covers x from {:.10g} to {:.10g}, but the domain is {:.10g} to {:.10g}. Extend the "
          "table, or shorten domain.x.",
          rows->keys.front(), rows->keys.back(), domain.left, domain.right));
    }
    for (std::int64_t i = 0; i < domain.cells; ++i) field[i] = rows->at(domain.centre(i));
  } else {
    if (!node.json().is_number()) throw node.error("this must be a number, a formula, a list or a table.");
    std::fill(field.begin(), field.end(), node.number());
  }
  return field;
}

std::vector<Key> field_keys(LineProblem& problem, Values& values) {
  const auto fields = [&]() -> Fields& { return problem.members.back().fields; };
  const auto sample = [&, fields](const Node& node) {
    return sample_field(node, values, problem.domain, &fields().bed);
  };
  constexpr const char* earlier_result =
      R"({"type": ["string", "object"], "required": ["file"], "properties": {
    "file": {"type": "string"}, "time": {"$ref": "#/definitions/moment"}, "member": {"type": "integer", "minimum": 0}}})";
  std::vector<Key> keys{
      Key("bed", "field", "Elevation in m.")
          .by_default(0)
          .otherwise([&](const Node& /*root*/) { return problem.survey ? Json() : Json(0); })
          .for_each_member()
          .fingerprinted_by_value()
          .read([&, fields](const Node& node) {
            if (problem.survey)
              throw node.error(R"("sections" give the bed already. Remove one of the two.)");
            fields().bed = sample_field(node, values, problem.domain, nullptr);
          }),
      Key("initial", R"({"type": ["object", "string"], "pattern": "^steady$"})",
          "Level or depth, and velocity or discharge; or a result; or the word steady.")
          .shorthand("steady")
          .required()
          .for_each_member()
          .read(check_initial),
      Key("initial.level", "field", "In m. The bed above it is dry.")
          .fingerprinted_by_value()
          .read([=](const Node& node) { set_level(sample(node), fields()); }),
      Key("initial.depth", "field", "In m.").fingerprinted_by_value().read([=, &problem](const Node& node) {
        set_depth(node, sample(node), problem.domain, fields());
      }),
      Key("initial.velocity", "field", "In m/s.")
          .otherwise(at_rest_unless_given)
          .fingerprinted_by_value()
          .read([=, &problem](const Node& node) { set_velocity(sample(node), problem, fields()); }),
      Key("initial.discharge", "field", "In m2/s, or m3/s in a reach.")
          .fingerprinted_by_value()
          .read([=](const Node& node) { set_discharge(sample(node), fields()); }),
      Key("initial.result", earlier_result, "A frame of an earlier run; by default, its last.")
          .fingerprinted_by_value()
          .read([&](const Node& node) { read_earlier_result(node, values, problem); }),
      Key("initial.steady", R"({"type": "boolean"})",
          "Starts from the steady flow for the first forcing. The other keys give a first guess.")
          .read([&](const Node& node) { problem.steady_start = node.boolean(); }),
      Key("friction",
          R"({"if": {"required": ["floodplain"]}, "then": {"maxProperties": 2}, "else": {"maxProperties": 1}})",
          "One law and its coefficient.")
          .for_each_member()
          .read([&](const Node& node) { check_friction_keys(node, problem); })};
  for (const FrictionLaw& law : friction_laws) {
    keys.push_back(
        Key(std::string("friction.") + law.name, "field", law.description)
            .fingerprinted_by_value()
            .read([&, sample](const Node& node) { set_friction(node, law, sample(node), problem); }));
  }
  return keys;
}

}  // namespace slackwater
