// The forms of the plane's values, for the schema and the reader.
#include "core/input/schema.hpp"
#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

constexpr const char* plane_definitions_text = R"json({
  "scalar": {"type": ["number", "string"]},
  "path": {"type": "array", "items": {"$ref": "#/definitions/pair"}, "minItems": 2},
  "polygon_file": {"required": ["file"], "properties": {
    "file": {"type": "string", "description": "GeoJSON, or rows of x and y, relative to the case file."},
    "x_column": {"$ref": "#/definitions/column"},
    "y_column": {"$ref": "#/definitions/column"}}},
  "zone": {"properties": {
    "set": {"$ref": "#/definitions/scalar", "description": "Replaces the field in the region."},
    "add": {"$ref": "#/definitions/scalar", "description": "Is added to the field in the region."}}},
  "plain_map": {"type": ["number", "string", "array"], "items": {"type": "array", "items": {"type": ["number", "null"]}},
                "description": "A number, a formula in x, y and z, or rows with the north first."},
  "zoned_map": {"properties": {
    "raster": {"type": "string", "description": "A GeoTIFF or ESRI ASCII grid, on the cells of the domain."},
    "band": {"type": "integer", "minimum": 1},
    "scale": {"type": "number", "description": "Multiplies the raster's values."},
    "offset": {"type": "number", "description": "Is then added to them."},
    "value": {"$ref": "#/definitions/plain_map"},
    "zones": {"type": "array", "items": {"$ref": "#/definitions/zone"}, "description": "Applied in order."}}},
  "map": {"anyOf": [{"$ref": "#/definitions/plain_map"}, {"$ref": "#/definitions/zoned_map"}]},
  "stretch": {"minProperties": 1, "maxProperties": 2, "properties": {
    "wall": {"const": true}, "open": {"const": true}, "absorbing": {"const": true},
    "level": {"$ref": "#/definitions/series", "description": "Level in m."},
    "normal_depth": {"$ref": "#/definitions/scalar", "description": "Uniform flow out, down this slope."},
    "inflow": {"$ref": "#/definitions/series", "description": "In m3/s into the domain, shared by conveyance."},
    "incoming_wave": {"$ref": "#/definitions/series", "description": "The level of a wave that enters while others leave."},
    "span": {"$ref": "#/definitions/pair", "description": "From and to along the side: y on west and east, x on the others."}}},
  "side": {"anyOf": [{"enum": ["wall", "open", "periodic", "absorbing"]}, {"$ref": "#/definitions/stretch"},
                     {"type": "array", "items": {"$ref": "#/definitions/stretch"}}]},
  "area_source": {"properties": {
    "rain": {"$ref": "#/definitions/series", "description": "In m/s. Negative takes water out."},
    "inflow": {"$ref": "#/definitions/series", "description": "In m3/s over the whole region. Negative takes water out."},
    "infiltration": {"$ref": "#/definitions/map", "description": "In m/s, while there is water."}}}
})json";

constexpr const char* region_keys_text = R"json({
  "polygon": {"anyOf": [{"$ref": "#/definitions/path"}, {"$ref": "#/definitions/polygon_file"}]},
  "circle": {"type": "array", "items": {"type": "number"}, "minItems": 3, "maxItems": 3, "description": "x, y and radius."},
  "point": {"$ref": "#/definitions/pair"}
})json";

}  // namespace

const Json& plane_definitions() {
  static const Json definitions = [] {
    Json all = Json::parse(plane_definitions_text);
    for (const char* owner : {"zone", "area_source"})
      all[owner]["properties"].update(Json::parse(region_keys_text));
    for (const auto& option : shared_definitions().at("members").at("properties").items())
      all["polygon_file"]["properties"].emplace(option.key(), Json(option.value()));
    return all;
  }();
  return definitions;
}

}  // namespace slackwater::plane
