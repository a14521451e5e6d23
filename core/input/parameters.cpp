#include "core/input/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/input/limits.hpp"
#include "core/input/table/text.hpp"

namespace slackwater {
namespace {

void collect_words(const Json& value, std::set<std::string>& words) {
  if (value.is_structured()) {
    for (const Json& part : value) collect_words(part, words);
  } else if (value.is_string()) {
    const auto& text = value.get_ref<const std::string&>();
    for (auto first = text.begin(); first != text.end();) {
      const auto last =
          std::find_if(first, text.end(), [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; });
      words.emplace(first, last);
      first = last == text.end() ? last : last + 1;
    }
  }
}

void require_free_name(const Node& node, const std::string& name, const Values& values) {
  const std::string& reserved = values.reserved();
  if (Formula::is_free_name(name) && name != reserved) return;
  throw node.error(
      fmt::format("{} cannot name a parameter. Use letters, digits and _, and none of x, {}z, t, g, pi or a "
                  "function's name.",
                  quoted_excerpt(name), reserved.empty() ? "" : reserved + ", "));
}

NamedColumns read_ensemble(const Node& node, Values& values) {
  NamedColumns columns;
  if (node.has("file") && !node["file"].json().is_array()) {
    columns = values.named_columns(node);
  } else {
    for (const std::string& name : node.keys()) columns.emplace_back(name, node[name].numbers());
  }
  if (columns.empty() || columns.front().second.empty())
    throw node.error("an ensemble needs a parameter with at least one value.");
  std::set<std::string> names;
  for (const auto& [name, list] : columns) {
    require_free_name(node, name, values);
    if (!names.insert(name).second)
      throw node.error(fmt::format("the column \"{}\" is repeated. Keep one.", name));
    if (list.size() != columns.front().second.size()) {
      throw node.error(fmt::format(R"("{}" has {} values and "{}" has {}. Give each the same number.)", name,
                                   list.size(), columns.front().first, columns.front().second.size()));
    }
    if (list.size() > limits::members)
      throw node.error(fmt::format("the limit is {} members.", limits::members));
  }
  return columns;
}

void read_parameters(const Node& node, Values& values) {
  for (const std::string& name : node.keys()) {
    require_free_name(node[name], name, values);
    values.set_parameter(name, node[name].number());
  }
}

void check_ensemble_is_used(const Node& root, const Values& values, CommonCase& setup) {
  for (const auto& [name, list] : setup.ensemble) {
    if (values.is_used(name)) continue;
    const std::string cause =
        fmt::format("no formula uses \"{}\", so it changes nothing. Check its spelling.", name);
    if (!root["parameters"].has(name)) throw root["ensemble"].error(cause);
    setup.warnings.push_back("ensemble: " + cause);
  }
}

}  // namespace

std::vector<Key> parameter_keys(CommonCase& setup, Values& values) {
  constexpr const char* lists_or_file = R"({"anyOf": [
    {"type": "object", "additionalProperties": {"type": "array", "items": {"type": "number"}, "minItems": 1}},
    {"$ref": "#/definitions/members"}]})";
  // A parameter enters the fingerprint through each formula that uses it.
  return {Key("parameters", "named_numbers", "Named numbers, usable in every formula.")
              .by_default(Json::object())
              .may_change_at_restart()
              .read([&](const Node& node) { read_parameters(node, values); }),
          Key("ensemble", lists_or_file, "Each parameter's value in every member.")
              .fingerprinted_by_value()
              .read([&](const Node& node) { setup.ensemble = read_ensemble(node, values); })};
}

Json parameters_in_formulas(const Json& document) {
  Json named = Json::object();
  if (!document.contains("parameters")) return named;
  std::set<std::string> words;
  for (const auto& item : document.items()) {
    if (!is_one_of(item.key(), "$schema description time output ensemble"))
      collect_words(item.value(), words);
  }
  for (const auto& parameter : document.at("parameters").items()) {
    if (words.count(parameter.key()) > 0 && parameter.value().is_number())
      named[parameter.key()] = parameter.value();
  }
  return named;
}

void check_parameters_are_used(const Node& root, const Json& named_before, const Values& values,
                               CommonCase& setup) {
  check_ensemble_is_used(root, values, setup);
  const Node parameters = root["parameters"];
  std::vector<std::string> used = parameters.keys();
  const auto first_unused = std::stable_partition(
      used.begin(), used.end(), [&](const std::string& name) { return values.is_used(name); });
  const std::vector<std::string> unused(first_unused, used.end());
  used.erase(first_unused, used.end());
  for (const std::string& name : unused) {
    const Node node = parameters[name];
    // The ensemble speaks for its own.
    const bool varied = std::any_of(setup.ensemble.begin(), setup.ensemble.end(),
                                    [&](const auto& column) { return column.first == name; });
    if (varied || (named_before.contains(name) && named_before.at(name) == node.json())) continue;
    setup.warnings.push_back(node.message("no formula uses this parameter, so it changes nothing. " +
                                          did_you_mean(name, used) + "Use it, or remove it."));
  }
}

}  // namespace slackwater
