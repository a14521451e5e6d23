#include "core/input/schema.hpp"

#include <tuple>

namespace slackwater {
namespace {

constexpr const char* definitions_text = R"json({
  "positive": {"type": "number", "exclusiveMinimum": 0},
  "pair": {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2},
  "named_numbers": {"type": "object", "additionalProperties": {"type": "number"}},
  "duration": {"type": ["number", "string"], "exclusiveMinimum": 0},
  "moment": {"type": ["number", "string"]},
  "column": {"type": ["string", "integer"], "minimum": 1},
  "rows": {"type": "array", "minItems": 1,
           "items": {"type": "array", "items": {"$ref": "#/definitions/moment"}, "minItems": 2, "maxItems": 2}},
  "points": {"required": ["points"], "properties": {
    "points": {"$ref": "#/definitions/rows", "description": "Rows of key and value, joined by straight lines."},
    "key_offset": {"type": "number", "description": "Is added to the keys, in m or s."},
    "interpolation": {"$ref": "#/definitions/interpolation"}}},
  "interpolation": {"enum": ["linear", "hold", "cosine"],
                    "description": "How a series passes from row to row. By default, linear."},
  "members": {"required": ["file"], "properties": {
    "file": {"type": "string", "description": "A table, relative to the case file."},
    "separator": {"type": "string", "description": "One character; a space stands for any blanks."},
    "decimal": {"enum": [".", ","]},
    "encoding": {"type": "string", "description": "Such as windows-1250."},
    "skip_rows": {"type": "integer", "minimum": 0, "description": "Lines to ignore at the top."}}},
  "file": {"required": ["file"], "properties": {
    "column": {"$ref": "#/definitions/column", "description": "The values: a name, or a number from 1."},
    "x_column": {"$ref": "#/definitions/column", "description": "The key of a field. By default, the first."},
    "time_column": {"anyOf": [{"$ref": "#/definitions/column"},
                              {"type": "array", "items": {"$ref": "#/definitions/column"}, "minItems": 1}],
                    "description": "The key of a series. By default, the first. A list joins the parts of a date, from the year down."},
    "level_column": {"$ref": "#/definitions/column", "description": "The key of a rating curve. By default, the first."},
    "interpolation": {"$ref": "#/definitions/interpolation"},
    "date_order": {"enum": ["dmy", "mdy"]},
    "gaps": {"anyOf": [{"enum": ["error", "interpolate"]}, {"type": "number"}], "description": "What a gap means."},
    "missing": {"type": "array", "items": {"type": ["number", "string"]}, "description": "The numbers, words and flags that mark a gap."},
    "scale": {"type": "number", "description": "Multiplies the values."},
    "offset": {"type": "number", "description": "Is then added to them."},
    "key_scale": {"$ref": "#/definitions/positive", "description": "Multiplies the keys: 3600 for hours, 1000 for km."},
    "key_offset": {"type": "number", "description": "Is then added to them, in m or s."}}},
  "table": {"anyOf": [{"$ref": "#/definitions/points"}, {"$ref": "#/definitions/file"}]},
  "field": {"anyOf": [{"type": ["number", "string"]}, {"type": "array", "items": {"type": "number"}},
                      {"$ref": "#/definitions/table"}]},
  "series": {"anyOf": [{"type": ["number", "string"]}, {"$ref": "#/definitions/table"}]}
})json";

void forbid_other_keys(Json& schema) {
  if (!schema.is_object()) return;
  for (Json& part : schema) forbid_other_keys(part);
  if (!schema.contains("properties")) return;
  schema.emplace("type", "object");
  schema["additionalProperties"] = false;
}

}  // namespace

Json reference(const std::string& definition) { return {{"$ref", "#/definitions/" + definition}}; }

const Json& shared_definitions() {
  static const Json definitions = [] {
    Json all = Json::parse(definitions_text);
    all["file"]["properties"].update(all["members"]["properties"]);
    return all;
  }();
  return definitions;
}

Json complete_schema(const Json& keys, const Json& definitions) {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "Slackwater case"}};
  schema.update(keys);
  schema["definitions"] = shared_definitions();
  schema["definitions"].update(definitions);
  forbid_other_keys(schema);
  return schema;
}

Json either_schema(const Json& condition, const Json& first, const Json& second) {
  Json schema = second;
  schema["definitions"].update(first.at("definitions"));
  schema["if"] = condition;
  for (const auto& [branch, own, other] : {std::tuple{"then", &first, &second}, {"else", &second, &first}}) {
    const Json& own_keys = own->at("properties");
    const Json& other_keys = other->at("properties");
    for (const auto& key : own_keys.items()) {
      if (other_keys.contains(key.key()) && other_keys.at(key.key()) == key.value()) continue;
      schema["properties"][key.key()] = Json::object();
      schema[branch]["properties"][key.key()] = key.value();
    }
    for (const auto& key : other_keys.items()) {
      if (!own_keys.contains(key.key())) schema[branch]["properties"][key.key()] = false;
    }
  }
  return schema;
}

}  // namespace slackwater
