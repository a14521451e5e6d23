#include "core/raster/crs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/input/table/text.hpp"
#include "core/raster/gdal.hpp"
#include "core/raster/source.hpp"
#include "core/raster/wkt.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {
namespace {

std::string letters_and_digits(std::string_view text) {
  std::string kept;
  for (const char c : lower(text)) {
    if (is_letter(c) || is_digit(c)) kept += c;
  }
  return kept;
}

bool mentions(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

// WKT 1 has one unit for a system. WKT 2 may have one for each axis.
const Wkt* unit_of_system(const Wkt& system) {
  const char* const keywords = "unit lengthunit";
  const Wkt* unit = system.child(keywords);
  const Wkt* axis = system.child("axis");
  return unit == nullptr && axis != nullptr ? axis->child(keywords) : unit;
}

// EPSG, GDAL and ESRI each have their own name for a method.
std::string family_of_method(const std::string& method) {
  if (mentions(method, "gausskruger")) return "transversemercator";
  for (const char* family : {"transversemercator", "stereographic", "oblique", "mercator", "albers",
                             "conformal", "azimuthalequalarea", "cassini", "krovak"}) {
    if (mentions(method, family)) return family;
  }
  return mentions(method, "equirectangular") || mentions(method, "platecarree") ? "equidistantcylindrical"
                                                                                : method;
}

// The dialects name parameters differently, repeat some, and leave out those of 0 or 1. So values are
// compared.
bool has_parameters_of(const Crs& crs, const Crs& other) {
  return std::all_of(other.parameters.begin(), other.parameters.end(), [&](const auto& wanted) {
    const double value = wanted.second;
    return value == 0 || value == 1 ||
           std::any_of(crs.parameters.begin(), crs.parameters.end(), [&](const auto& own) {
             return std::abs(own.second - value) <= 1e-8 * std::abs(value);
           });
  });
}

double parameter_or(const Crs& crs, const char* part, double otherwise, const char* but_not = " ") {
  for (const auto& [name, value] : crs.parameters) {
    if (mentions(name, part) && !mentions(name, but_not)) return value;
  }
  return otherwise;
}

std::string wkt_of_epsg(std::string_view digits, const std::string& text) {
  int code = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), code);
  std::string wkt;
  if (error == std::errc() && end == digits.data() + digits.size() && code > 0) {
    if (const RasterReader reader = raster_reader(); reader.wkt_of_epsg) wkt = reader.wkt_of_epsg(code);
    if (wkt.empty()) wkt = gdal_wkt_of_epsg(code);
  }
  if (wkt.empty())
    throw InputError(
        fmt::format("{} is no EPSG code that is known. Check it, or give WKT.", quoted_excerpt(text)));
  return wkt;
}

}  // namespace

Crs::Crs(const std::string& wkt) {
  if (trim(wkt).empty()) return;
  kind = Kind::unknown;
  const std::optional<Wkt> tree = Wkt::parse(wkt);
  const Wkt* system = tree ? tree->find(
                                 "projcs projcrs projectedcrs geogcs geogcrs geographiccrs geodcrs "
                                 "geodeticcrs local_cs engcrs engineeringcrs")
                           : nullptr;
  if (system == nullptr) return;
  kind = starts_with(system->keyword, "proj")  ? Kind::projected
         : starts_with(system->keyword, "geo") ? Kind::geographic
                                               : Kind::local;
  name = system->name;
  const Wkt* code = system->child("authority id");
  if (code != nullptr && lower(code->name) == "epsg" && !code->numbers.empty() &&
      std::abs(code->numbers[0]) < 1e9)
    epsg = static_cast<int>(code->numbers[0]);
  if (const Wkt* found = unit_of_system(*system); found != nullptr && !found->numbers.empty()) {
    unit = found->name;
    metres_in_unit = found->numbers[0];
  }
  if (const Wkt* vertical = tree->find("vert_cs vertcs vertcrs verticalcrs")) {
    if (const Wkt* found = unit_of_system(*vertical)) vertical_unit = found->name;
  }
  for_metres = vertical_unit.empty() || metres_in(vertical_unit) == 1 ? wkt : std::string(system->text);
  if (const Wkt* found = system->find("datum ensemble")) datum = letters_and_digits(found->name);
  if (const Wkt* found = system->find("spheroid ellipsoid"); found != nullptr && !found->numbers.empty())
    radius = found->numbers[0];
  if (const Wkt* found = system->find("projection method")) method = letters_and_digits(found->name);
  const Wkt* conversion = system->child("conversion");
  for (const Wkt& node : (conversion != nullptr ? conversion : system)->children) {
    if (node.keyword == "parameter" && !node.numbers.empty())
      parameters[letters_and_digits(node.name)] = node.numbers[0];
  }
}

bool Crs::is_in_metres() const { return std::abs(metres_in_unit - 1) < 1e-4; }

bool Crs::is_web_mercator() const {
  const std::string names = method + letters_and_digits(name);
  return epsg == 3857 || mentions(names, "pseudomercator") || mentions(names, "mercatorauxiliarysphere");
}

double Crs::stretch_at(double y) const {
  const std::string family = family_of_method(method);
  if (!(radius > 0) || (family != "mercator" && family != "equidistantcylindrical")) return 1;
  const double parallel = parameter_or(*this, "standardparallel", 0) * M_PI / 180;
  const double at_equator = parameter_or(*this, "scalefactor", 1) * std::cos(parallel);
  const double angle = (y - parameter_or(*this, "falsenorthing", 0)) / radius;
  // Both are 1 / cos(latitude), on a sphere.
  return at_equator * (family == "mercator" ? std::cosh(angle / at_equator) : 1 / std::cos(angle));
}

double Crs::rough_latitude(double y) const {
  const double origin = parameter_or(*this, "latitudeof", 0, "parallel");
  const double angle = radius > 0 ? (y - parameter_or(*this, "northing", 0)) * metres_in_unit / radius : 0;
  return origin + (family_of_method(method) == "mercator" ? std::atan(std::sinh(angle)) : angle) * 180 / M_PI;
}

double Crs::rough_longitude(double x, double y) const {
  const double origin = parameter_or(*this, "centralmeridian", parameter_or(*this, "longitudeof", 0));
  const double parallel = radius * std::cos(rough_latitude(y) * M_PI / 180) * stretch_at(y);
  const double east = (x - parameter_or(*this, "easting", 0)) * metres_in_unit;
  return origin + (parallel > 0 ? east / parallel * 180 / M_PI : 0);
}

std::optional<double> metres_in(const std::string& unit) {
  const std::pair<double, const char*> units[] = {
      {1, "m metre metres meter meters"},
      {0.1, "dm decimetre decimetres decimeter decimeters"},
      {0.01, "cm centimetre centimetres centimeter centimeters"},
      {0.001, "mm millimetre millimetres millimeter millimeters"},
      {1000, "km kilometre kilometres kilometer kilometers"},
      {0.3048, "ft foot feet internationalfoot internationalfeet footinternational intlft ftintl"},
      {1200.0 / 3937,
       "ussurveyfoot ussurveyfeet ussurveyft surveyfoot surveyfeet usfoot usfeet usft ftus footus feetus"},
      {0.3048007491, "britishfoot1936"},
      {0.0254, "in inch inches"},
      {0.9144, "yd yard yards"},
      {1.8288, "fathom fathoms"}};
  const std::string word = letters_and_digits(unit);
  for (const auto& [metres, spellings] : units) {
    if (!word.empty() && is_one_of(word, spellings) && !mentions(unit, "/")) return metres;
  }
  return std::nullopt;
}

std::string projected_crs(const std::string& text) {
  const std::string_view given = trim(text);
  const std::string wkt =
      starts_with(lower(given), "epsg:") ? wkt_of_epsg(trim(given.substr(5)), text) : std::string(given);
  const Crs crs(wkt);
  const char* const cure = "Use a projected system in metres, such as the UTM zone of the place.";
  if (crs.kind == Crs::Kind::none || crs.kind == Crs::Kind::unknown)
    throw InputError(
        fmt::format("{} is no horizontal coordinate system. Give a code, as in \"EPSG:32756\", or WKT.",
                    quoted_excerpt(text)));
  if (crs.kind == Crs::Kind::geographic)
    throw InputError(fmt::format("{} is in degrees. {}", name_of_crs(wkt), cure));
  if (!crs.is_in_metres())
    throw InputError(
        fmt::format("{} is in units of {}. {}", name_of_crs(wkt), quoted_excerpt(crs.unit), cure));
  if (crs.is_web_mercator())
    throw InputError(fmt::format("{} is Web Mercator, whose metres are not those on the ground. {}",
                                 name_of_crs(wkt), cure));
  return crs.for_metres;
}

bool is_same_crs(const std::string& first, const std::string& second) {
  if (first == second) return true;
  const Crs a(first), b(second);
  for (const Crs* crs : {&a, &b}) {
    if (crs->kind == Crs::Kind::none || crs->kind == Crs::Kind::local) return true;
  }
  if (a.kind != b.kind || a.kind == Crs::Kind::unknown) return false;
  if (a.epsg != 0 && a.epsg == b.epsg) return true;
  // Datums that share an ellipsoid lie metres apart. But only a system with a code names its datum reliably.
  if (a.epsg != 0 && b.epsg != 0 && a.datum != b.datum) return false;
  return family_of_method(a.method) == family_of_method(b.method) && std::abs(a.radius - b.radius) < 0.5 &&
         std::abs(a.metres_in_unit - b.metres_in_unit) < 1e-9 && has_parameters_of(a, b) &&
         has_parameters_of(b, a);
}

std::string name_of_crs(const std::string& crs) {
  const Crs parsed(crs);
  if (parsed.kind == Crs::Kind::none) return "no coordinate system";
  if (parsed.epsg != 0) return fmt::format("EPSG:{} ({})", parsed.epsg, quoted_excerpt(parsed.name));
  return quoted_excerpt(parsed.name.empty() ? crs : parsed.name);
}

}  // namespace slackwater
