// Polygons from GeoJSON, or from a table of corners.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/input/limits.hpp"
#include "core/input/table/numbers.hpp"
#include "core/input/table/text.hpp"
#include "core/plane/case/keys.hpp"
#include "core/raster/raster.hpp"

namespace slackwater::plane {
namespace {

constexpr const char* reprojection =
    "Reproject it: ogr2ogr -f GeoJSON -t_srs CRS new.geojson old.geojson, with the domain's CRS.";

// A member that GeoJSON requires.
Node geojson_part(const Node& node, const std::string& key) {
  if (!node.has(key))
    throw InputError(fmt::format(R"(this is not GeoJSON: {} has no "{}". Save it again from a GIS.)",
                                 node.path().empty() ? "the file" : node.path(), key));
  return node[key];
}

void add_geojson_polygon(const Node& rings, std::vector<Polygon>& polygons) {
  Polygon polygon(rings.list_size());
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Node ring = rings.item(i);
    if (ring.list_size() < 3) throw ring.error("a ring needs three or more points.");
    for (std::size_t k = 0; k < ring.list_size(); ++k) {
      const Node position = ring.item(k);
      if (position.list_size() < 2) throw position.error("a position needs x and y.");
      polygon[i].push_back({position.item(0).number(), position.item(1).number()});
    }
  }
  if (!polygon.empty()) polygons.push_back(std::move(polygon));
}

void add_geojson(const Node& node, std::vector<Polygon>& polygons) {
  if (node.json().is_null()) return;  // a feature without a place
  const Node kind = geojson_part(node, "type");
  const std::string& type = kind.text();
  if (type == "Feature") return add_geojson(geojson_part(node, "geometry"), polygons);
  if (type == "Polygon") return add_geojson_polygon(geojson_part(node, "coordinates"), polygons);
  if (!is_one_of(type, "MultiPolygon FeatureCollection GeometryCollection"))
    throw kind.error("only a Polygon or a MultiPolygon has an area. Remove it, or buffer it in a GIS.");
  const Node parts = geojson_part(node, type == "MultiPolygon"        ? "coordinates"
                                        : type == "FeatureCollection" ? "features"
                                                                      : "geometries");
  for (std::size_t i = 0; i < parts.list_size(); ++i)
    (type == "MultiPolygon" ? add_geojson_polygon : add_geojson)(parts.item(i), polygons);
}

// As GDAL and QGIS name it: "urn:ogc:def:crs:EPSG::32756".
void check_geojson_crs(const Json& document, const std::string& crs) {
  const Json::json_pointer place("/crs/properties/name");
  if (crs.empty() || !document.contains(place) || !document.at(place).is_string()) return;
  const auto& name = document.at(place).get_ref<const std::string&>();
  const std::string code = name.substr(name.rfind(':') + 1);
  bool fits = code != "CRS84";
  if (name.find("EPSG") != std::string::npos) {
    try {
      fits = is_same_crs(projected_crs("EPSG:" + code), crs);
    } catch (const InputError&) {
      fits = false;
    }
  }
  if (!fits)
    throw InputError(fmt::format("it is in {}, and the domain is in {}. {}", quoted_excerpt(name),
                                 name_of_crs(crs), reprojection));
}

std::vector<Polygon> polygons_of_geojson(const std::string& text, const std::string& name,
                                         const std::string& crs) {
  Json document = parse_document(text, name);
  std::vector<Polygon> polygons;
  try {
    check_geojson_crs(document, crs);
    add_geojson(Node(document, ""), polygons);
    if (polygons.empty()) throw InputError("it holds no polygon. Add one, or remove this region.");
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
  return polygons;
}

// The first word of its name decides, as in "Easting (m)".
std::optional<std::size_t> column_called(const Sheet& sheet, const char* words) {
  for (const char* word_ends : {"", " ([_"}) {
    for (std::size_t i = 0; i < sheet.names().size(); ++i) {
      const std::string name = lower(sheet.names()[i]);
      if (is_one_of(name.substr(0, name.find_first_of(word_ends)), words)) return i;
    }
  }
  return {};
}

std::optional<std::size_t> chosen_column(const Sheet& sheet, const Node& node, const char* key,
                                         const char* words) {
  if (!node.has(key)) return column_called(sheet, words);
  const Column column = read_column(node[key]);
  if (column.number > sheet.columns())
    throw node[key].error(fmt::format("the table has {} columns.", sheet.columns()));
  return column.number > 0 ? column.number - 1 : sheet.column_named(column.name);
}

std::vector<std::size_t> coordinate_columns(const Sheet& sheet, const Node& node) {
  const auto x = chosen_column(sheet, node, "x_column", "x e east easting eastings xcoord point_x coord_x");
  const auto y =
      chosen_column(sheet, node, "y_column", "y n north northing northings ycoord point_y coord_y");
  if (x && y && *x != *y) return {*x, *y};
  // Of more, the first could be x or a count.
  if (sheet.columns() == 2 && x.value_or(0) == 0 && y.value_or(1) == 1) return {0, 1};
  throw sheet.error(
      sheet.top().front().line(),
      R"(it is not clear which columns are x and y. Name them so in a header, or set "x_column" and "y_column".)");
}

struct Corner {
  Point point;
  std::size_t line;
  std::string_view owner;  // the polygon's name or number, if the table has one
};

// A spreadsheet's error, such as #REF!, begins with a comment sign too.
bool is_remark(const Rows& row) {
  const std::string_view first = row.cell(0);
  const bool is_error = !first.empty() && first.find(' ') == std::string_view::npos &&
                        (first.back() == '!' || first.back() == '?');
  return row.comment() && !is_error;
}

// A first corner with one bad number would pass for a header.
void refuse_half_corner(const Sheet& sheet, const std::vector<std::size_t>& columns, std::size_t skipped) {
  const std::vector<Excerpt> above = sheet.preamble();
  const auto last =
      std::find_if(above.rbegin(), above.rend(), [](Excerpt line) { return !trim(line.text).empty(); });
  if (last == above.rend() || last->line <= skipped) return;
  Rows row(last->text, sheet.separator());
  if (!row.next() || is_remark(row)) return;
  for (const std::size_t column : columns) {
    if (!parse_number(row.cell(column), '.') && !parse_number(row.cell(column), ',')) continue;
    throw sheet.error(
        last->line,
        fmt::format(R"({} is neither a header nor a corner. Correct it, or set "skip_rows" to {}.)",
                    quoted_excerpt(trim(last->text)), last->line));
  }
}

std::vector<Corner> read_corners(const Sheet& sheet, const Node& node) {
  const std::vector<std::size_t> columns = coordinate_columns(sheet, node);
  refuse_half_corner(sheet, columns, read_dialect(node).skip_rows);
  const auto owner = column_called(sheet, "id fid polygon part shape shapeid name zone");
  const char decimal = sheet.decimal_for(columns);
  std::vector<Corner> corners;
  for (Rows row = sheet.data(); row.next();) {
    if (is_remark(row)) continue;
    sheet.check_width(row);
    const auto number = [&](std::size_t column) {
      const std::optional<double> value = parse_number(row.cell(column), decimal);
      if (value && std::abs(*value) <= limits::magnitude) return *value;
      throw sheet.not_a_number(row, column, "delete the row");
    };
    corners.push_back({{number(columns[0]), number(columns[1])}, row.line(), owner ? row.cell(*owner) : ""});
  }
  return corners;
}

// A polygon ends where it returns to its first corner, or where its name changes.
std::vector<Polygon> polygons_of_table(const Sheet& sheet, const Node& node) {
  const std::vector<Corner> corners = read_corners(sheet, node);
  // Otherwise that column counts the corners.
  const bool names_polygons = corners.size() > 1 && corners[0].owner == corners[1].owner;
  std::vector<Polygon> polygons;
  Ring ring;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point point = corners[i].point;
    const auto is_at = [&](Point other) { return other.x == point.x && other.y == point.y; };
    const bool repeats = i > 0 && is_at(corners[i - 1].point) && corners[i - 1].owner == corners[i].owner;
    const bool closes = ring.size() >= 3 && is_at(ring.front());
    if (!closes && !repeats) ring.push_back(point);
    const bool is_last =
        i + 1 == corners.size() || (names_polygons && corners[i + 1].owner != corners[i].owner);
    if (ring.empty() || (!closes && !is_last)) continue;
    if (ring.size() < 3)
      throw sheet.error(corners[i].line,
                        "the polygon that ends here has fewer than three corners. Add some, or delete it.");
    polygons.push_back({std::exchange(ring, {})});
  }
  return polygons;
}

}  // namespace

std::vector<Polygon> read_polygon_file(const Node& node, Values& values, const std::string& crs) {
  node.conform(plane_definitions().at("polygon_file"));
  const Dialect dialect = read_dialect(node);
  auto [bytes, name] = values.bytes_and_name(node["file"]);
  const std::string ending = lower(std::filesystem::path(name).extension().string());
  if (is_one_of(ending, ".shp .gpkg .kml .kmz .gml .dxf .zip"))
    throw node["file"].error(
        "polygons are read from GeoJSON, or from rows of x and y. Convert it: ogr2ogr -f GeoJSON new.geojson "
        "FILE.");
  try {
    const std::string text = decode(bytes, dialect.encoding, name);
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    if (is_one_of(ending, ".geojson .json") || (first != std::string::npos && text[first] == '{'))
      return polygons_of_geojson(text, name, crs);
    return polygons_of_table(Sheet(std::move(bytes), name, dialect, 2), node);
  } catch (const InputError& error) {
    throw InputError(node.path() + ": " + error.what());
  }
}

}  // namespace slackwater::plane
