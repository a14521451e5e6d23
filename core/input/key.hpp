// A key of the case file, written once: its row drives the schema, the reader and the restart fingerprint.
#pragma once

#include <functional>

#include "core/input/common_case.hpp"
#include "core/input/node.hpp"

namespace slackwater {

class Key {
 public:
  using Read = std::function<void(const Node&)>;
  // Given the section that lacks the key. Null leaves the key out.
  using Fallback = std::function<Json(const Node&)>;

  // A dotted path puts the key in a section, which has a row of its own. `type` names one of the schema's
  // definitions, or is a schema in JSON.
  Key(std::string path, const std::string& type, const std::string& description = "");

  // A key of another kind of case, which is refused for this cause. A * in the path is any key or item,
  // and a last part "=word" is that value.
  static Key foreign(std::string path, std::string cause);

  // Runs if the case has the key, or a default. That of a section runs before its keys' do.
  Key& read(Read read);
  Key& by_default(Json value);
  // For a default that depends on other keys.
  Key& otherwise(Fallback fallback);
  Key& required();
  // Lets a section be this word, which stands for {"word": true}.
  Key& shorthand(std::string word);
  // Reads a top-level key, and all in it, anew for each member of an ensemble.
  Key& for_each_member();

  // A restart is refused if the key's text, or a parameter or file that it names, has changed. These opt out.
  Key& may_change_at_restart();
  Key& fingerprinted_by_value();

 private:
  friend class KeyTree;
  enum class Restart { by_text, by_value, free };

  std::string path_;
  Json schema_;
  Read read_;
  Fallback fallback_;
  std::string shorthand_;
  std::string refusal_;
  bool required_ = false;
  bool for_each_member_ = false;
  Restart restart_ = Restart::by_text;
};

// Keys by section. Within one, they are read in the order given.
class KeyTree {
 public:
  explicit KeyTree(std::vector<Key> keys);

  // Without its definitions.
  Json schema() const { return schema_of(""); }
  // These check and read a case, and fill in its defaults.
  void read_shared(const Node& root) const;
  void read_member(const Node& root) const;

  // Of a case that is read and resolved. A key at its default is left out, so that a new key finds no change
  // in an old checkpoint.
  Digests text_digests(const CommonCase& setup) const;
  std::vector<std::string> fingerprinted_by_value() const;

 private:
  struct Section {
    std::vector<std::string> names;
    std::vector<Key> keys;
  };

  Json schema_of(const std::string& section) const;
  void read_key(const Node& section, const std::string& name, const Key& key) const;
  void read_top_level(const Node& root, bool for_each_member) const;

  std::map<std::string, Section> sections_;  // by path; the top level's is empty
  std::vector<Key> foreign_;
};

}  // namespace slackwater
