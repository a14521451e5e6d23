#include "core/input/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>
#include <utility>

#include "core/input/limits.hpp"
#include "core/input/table/text.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {
namespace {

// A first pass that builds nothing, so that a hostile file is refused before it costs anything.
class Inspector : public Json::json_sax_t {
 public:
  Inspector(const std::string& text, const std::string& origin) : text_(text), origin_(origin) {}

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return open(); }
  bool start_array(std::size_t /*size*/) override { return open(); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Level& level = levels_.back();
    level.key = name;
    if (level.keys.size() >= limits::gauges) {
      throw InputError(
          fmt::format("{}: an object has more than {} keys. Use fewer.", origin_, limits::gauges));
    }
    if (level.keys.insert(name).second) return true;
    std::string path;
    for (const Level& outer : levels_) path += (path.empty() || outer.key.empty() ? "" : ".") + outer.key;
    throw InputError(
        fmt::format("{}: the key {} is repeated. Keep one of the two.", origin_, quoted_excerpt(path)));
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view before = std::string_view(text_).substr(0, position > 0 ? position - 1 : 0);
    const std::size_t line_start = before.find_last_of('\n') + 1;
    const std::size_t shown = std::max(line_start, before.size() - std::min<std::size_t>(before.size(), 50));
    const std::string_view rest = std::string_view(text_).substr(shown);
    std::string cause = error.what();
    cause =
        cause.substr(cause.find(" - ") == std::string::npos ? cause.find("] ") + 2 : cause.find(" - ") + 3);
    throw InputError(
        fmt::format("{}, line {}: this is not JSON, near {}: {}. Check the commas, quotes and brackets.",
                    origin_, 1 + std::count(before.begin(), before.end(), '\n'),
                    quoted_excerpt(trim(rest.substr(0, rest.find('\n')))),
                    cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 120))));
  }

 private:
  struct Level {
    std::set<std::string> keys;
    std::string key;
  };

  bool open() {
    if (levels_.size() >= limits::nesting) {
      throw InputError(fmt::format("{}: nesting is deeper than the limit of {} levels. Check the brackets.",
                                   origin_, limits::nesting));
    }
    levels_.emplace_back();
    return true;
  }
  bool close() {
    levels_.pop_back();
    return true;
  }

  const std::string& text_;
  const std::string& origin_;
  std::vector<Level> levels_;
};

// Keys of which a case has one or the other: setting either replaces the other.
bool are_rivals(const std::string& parent, const std::string& a, const std::string& b) {
  const auto both_in = [&](const char* first, const char* second) {
    return (a == first && b == second) || (a == second && b == first);
  };
  const auto both_of = [&](const char* keys) { return a != b && is_one_of(a, keys) && is_one_of(b, keys); };
  if (is_one_of(parent, "parameters ensemble gauges sections")) return false;  // the user names these
  if (parent == "wind") return starts_with(a, "stress") != starts_with(b, "stress");
  if (parent == "domain") return both_in("raster", "cells");
  const bool in_boundary =
      is_one_of(parent, "west east south north") || (!parent.empty() && is_digit(parent[0]));
  if (in_boundary && both_of("wall open absorbing level normal_depth inflow incoming_wave")) return true;
  if (both_of("polygon circle point") || both_in("set", "add") || both_in("velocity_x", "discharge_x") ||
      both_in("velocity_y", "discharge_y") || both_in("value", "raster") ||
      (a == "value" && is_one_of(b, "band scale offset"))) {
    return true;
  }
  return (parent == "friction" && a != b && a != "floodplain" && b != "floodplain") ||
         (parent == "output" && both_in("times", "interval")) ||
         (parent == "initial" && (both_in("level", "depth") || both_in("velocity", "discharge") ||
                                  ((a == "result") != (b == "result") && a != "steady" && b != "steady")));
}

// What a value stands for once a key is set inside it.
Json as_section(const std::string& name, const Json& value, const std::string& key) {
  if (key == "zones" && !value.is_null()) return {{"value", value}};
  if (key == "span" && value.is_string()) return {{value.get<std::string>(), true}};
  if (name == "initial" && value == "steady") return {{"steady", true}};
  if (name == "result" && value.is_string()) return {{"file", value}};
  return Json::object();
}

void append_text(const Json& value, const std::string& indent, std::string& text) {
  const auto plain = [](const Json& part) {
    return part.dump(-1, ' ', false, Json::error_handler_t::replace);
  };
  if (!value.is_object() || value.empty()) {
    text += plain(value);
    return;
  }
  const char* lead = "{\n";
  for (const auto& item : value.items()) {
    text.append(std::exchange(lead, ",\n"))
        .append(indent)
        .append("  ")
        .append(plain(item.key()))
        .append(": ");
    append_text(item.value(), indent + "  ", text);
  }
  text.append("\n").append(indent).append("}");
}

}  // namespace

Json parse_document(const std::string& text, const std::string& origin) {
  Inspector inspector(text, origin);
  Json::sax_parse(text, &inspector, Json::input_format_t::json, true, true);
  return Json::parse(text, nullptr, true, true);
}

void apply_override(Json& document, const std::string& assignment) {
  const auto refuse = [&](const std::string& cause) {
    return InputError(fmt::format("--set {}: {}", quoted_excerpt(assignment), cause));
  };
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw refuse("write PATH=VALUE, as in time.end=10.");
  std::string path(trim(std::string_view(assignment).substr(0, equals)));
  path.erase(std::remove(path.begin(), path.end(), ']'), path.end());
  std::replace(path.begin(), path.end(), '[', '.');
  if (std::count(path.begin(), path.end(), '.') >= limits::nesting) throw refuse("the path is too deep.");
  const std::string text = decode(assignment.substr(equals + 1), "", "--set");
  const bool structured = text.find_first_of("[{") == 0;
  Json value = structured || Json::accept(text) ? parse_document(text, "--set " + path) : Json(text);

  Json* node = &document;
  std::string parent;
  for (std::size_t start = 0; start <= path.size();) {
    const std::size_t end = std::min(path.find('.', start), path.size());
    const std::string key = path.substr(start, end - start);
    if (key.empty()) throw refuse("the path has an empty part. Write it as time.end.");
    if (node->is_array()) {
      std::size_t index = 0;
      const auto parsed = std::from_chars(key.data(), key.data() + key.size(), index);
      if (parsed.ec != std::errc() || *parsed.ptr != '\0' || index >= node->size()) {
        throw refuse(fmt::format("{} is a list of {}. Give an index from 0.", parent, node->size()));
      }
      node = &(*node)[index];
    } else {
      if (!node->is_object()) *node = as_section(parent, *node, key);
      if (end == path.size() && value.is_null()) {
        node->erase(key);
        return;
      }
      for (auto other = node->begin(); other != node->end();)
        other = are_rivals(parent, key, other.key()) ? node->erase(other) : std::next(other);
      node = &(*node)[key];
    }
    parent = key;
    start = end + 1;
  }
  *node = std::move(value);
}

std::string to_text(const Json& document) {
  std::string text;
  append_text(document, "", text);
  return text;
}

}  // namespace slackwater
