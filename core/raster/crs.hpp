// What a coordinate reference system means, read from its WKT without GDAL.
#pragma once

#include <map>
#include <string>

namespace slackwater {

struct Crs {
  enum class Kind { none, local, projected, geographic, unknown };

  Kind kind = Kind::none;
  std::string name;
  int epsg = 0;  // of the horizontal system, if it names one
  std::string unit;
  double metres_in_unit = 1;
  std::string vertical_unit;
  std::string for_metres;  // the WKT, without a vertical system in other units

  // Names below are in lower case, with only their letters and digits.
  std::string datum, method;
  double radius = 0;  // of the equator, in metres
  std::map<std::string, double> parameters;

  explicit Crs(const std::string& wkt);

  bool is_in_metres() const;
  bool is_web_mercator() const;
  // The length on the map of a metre eastward on the ground, at this y. It is 1 but for the cylindrical
  // projections of world maps, the only ones in wide use far from where they are true.
  double stretch_at(double y) const;
  // In degrees, and only good enough to choose a UTM zone.
  double rough_longitude(double x, double y) const;
  double rough_latitude(double y) const;
};

}  // namespace slackwater
