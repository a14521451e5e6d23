#include "core/input/key.hpp"

#include <algorithm>

#include "core/input/definition.hpp"
#include "core/input/schema.hpp"

namespace slackwater {
namespace {

void refuse_path(const Node& node, std::string_view path, const std::string& cause) {
  if (path.empty()) throw node.error(cause);
  const std::string first(path.substr(0, path.find('.')));
  const std::string_view rest = path.substr(std::min(first.size() + 1, path.size()));
  if (first.front() == '=') {
    if (node.json() == first.substr(1)) throw node.error(cause);
  } else if (first != "*") {
    if (node.has(first)) refuse_path(node[first], rest, cause);
  } else if (node.json().is_array()) {
    for (std::size_t i = 0; i < node.list_size(); ++i) refuse_path(node.item(i), rest, cause);
  } else if (node.json().is_object()) {
    for (const std::string& key : node.keys()) refuse_path(node[key], rest, cause);
  }
}

}  // namespace

Key::Key(std::string path, const std::string& type, const std::string& description)
    : path_(std::move(path)), schema_(type.front() == '{' ? Json::parse(type) : reference(type)) {
  if (!description.empty()) schema_["description"] = description;
}

Key Key::foreign(std::string path, std::string cause) {
  Key key(std::move(path), "{}");
  key.refusal_ = std::move(cause);
  return key;
}

Key& Key::read(Read read) {
  read_ = std::move(read);
  return *this;
}

Key& Key::by_default(Json value) {
  schema_["default"] = value;
  return otherwise([value = std::move(value)](const Node& /*section*/) { return value; });
}

Key& Key::otherwise(Fallback fallback) {
  fallback_ = std::move(fallback);
  return *this;
}

Key& Key::required() {
  required_ = true;
  return *this;
}

Key& Key::shorthand(std::string word) {
  shorthand_ = std::move(word);
  return *this;
}

Key& Key::for_each_member() {
  for_each_member_ = true;
  return *this;
}

Key& Key::may_change_at_restart() {
  restart_ = Restart::free;
  return *this;
}

Key& Key::fingerprinted_by_value() {
  restart_ = Restart::by_value;
  return *this;
}

KeyTree::KeyTree(std::vector<Key> keys) {
  for (Key& key : keys) {
    if (!key.refusal_.empty()) {
      foreign_.push_back(std::move(key));
      continue;
    }
    const std::size_t dot = key.path_.rfind('.');
    Section& section = sections_[dot == std::string::npos ? "" : key.path_.substr(0, dot)];
    section.names.push_back(key.path_.substr(dot + 1));
    section.keys.push_back(std::move(key));
  }
}

Json KeyTree::schema_of(const std::string& section) const {
  const auto& [names, keys] = sections_.at(section);
  Json schema = Json::object();
  for (std::size_t i = 0; i < keys.size(); ++i) {
    Json entry = keys[i].schema_;
    if (sections_.count(keys[i].path_) > 0) entry.update(schema_of(keys[i].path_));
    schema["properties"][names[i]] = std::move(entry);
    if (keys[i].required_) schema["required"].push_back(names[i]);
  }
  return schema;
}

void KeyTree::read_key(const Node& section, const std::string& name, const Key& key) const {
  if (!section.has(name) && !key.required_) {
    Json value = key.fallback_ ? key.fallback_(section) : Json();
    if (value.is_null()) return;
    section.json()[name] = std::move(value);
  }
  const Node node = section[name];
  if (!key.shorthand_.empty() && node.json().is_string()) {
    node.choice({key.shorthand_});
    node.json() = {{key.shorthand_, true}};
  }
  const auto inner = sections_.find(key.path_);
  if (inner != sections_.end()) node.require_known(inner->second.names);
  if (key.read_) key.read_(node);
  if (inner == sections_.end()) return;
  const auto& [names, keys] = inner->second;
  for (std::size_t i = 0; i < keys.size(); ++i) read_key(node, names[i], keys[i]);
}

void KeyTree::read_top_level(const Node& root, bool for_each_member) const {
  const auto& [names, keys] = sections_.at("");
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (keys[i].for_each_member_ == for_each_member) read_key(root, names[i], keys[i]);
  }
}

void KeyTree::read_shared(const Node& root) const {
  for (const Key& key : foreign_) refuse_path(root, key.path_, key.refusal_);
  root.require_known(sections_.at("").names);
  read_top_level(root, false);
}

void KeyTree::read_member(const Node& root) const { read_top_level(root, true); }

Digests KeyTree::text_digests(const CommonCase& setup) const {
  std::optional<Definition> definition;  // parses the case again, so only if needed
  Digests digests;
  for (const auto& [path, section] : sections_) {
    for (const Key& key : section.keys) {
      if (key.restart_ != Key::Restart::by_text || sections_.count(key.path_) > 0) continue;
      if (!definition) definition.emplace(setup);
      std::string pointer = "/" + key.path_;
      std::replace(pointer.begin(), pointer.end(), '.', '/');
      const nlohmann::json& value = definition->at(pointer);
      if (value.is_null() || value == nlohmann::json(key.schema_.value("default", Json()))) continue;
      Digest digest;
      definition->add_text(digest, value);
      digests[key.path_] = digest.value();
    }
  }
  return digests;
}

std::vector<std::string> KeyTree::fingerprinted_by_value() const {
  std::vector<std::string> paths;
  for (const auto& [path, section] : sections_) {
    for (const Key& key : section.keys) {
      if (key.restart_ == Key::Restart::by_value) paths.push_back(key.path_);
    }
  }
  return paths;
}

}  // namespace slackwater
