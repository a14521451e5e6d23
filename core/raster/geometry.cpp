#include "core/raster/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/input/table/text.hpp"
#include "core/raster/crs.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {
namespace {

constexpr double earth_radius = 6378137;
constexpr double degrees_in_radian = 180 / M_PI;

// A coordinate system in which the raster would be right, and its cell width there.
struct WarpTarget {
  std::string system;
  double cell_width;
};

WarpTarget utm_zone_at(double longitude, double latitude, double cell_width) {
  const double east_of_date_line = longitude + 180 - 360 * std::floor((longitude + 180) / 360);
  const int zone =
      east_of_date_line >= 0 && east_of_date_line < 360 ? static_cast<int>(east_of_date_line / 6) + 1 : 1;
  return {fmt::format("EPSG:{}", (latitude < 0 ? 32700 : 32600) + zone), cell_width};
}

class GeometryCheck {
 public:
  GeometryCheck(const RasterHeader& header, const std::filesystem::path& file)
      : header_(header),
        file_(file),
        crs_(header.crs),
        columns_(static_cast<double>(header.columns)),
        rows_(static_cast<double>(header.rows)) {}

  Grid grid() {
    check_size();
    place();
    check_degrees();
    check_metres();
    check_cells();
    const bool is_on_earth = crs_.kind == Crs::Kind::projected;
    return {static_cast<int>(header_.columns), static_cast<int>(header_.rows), west_, north_, width_,
            is_on_earth ? crs_.for_metres : ""};
  }

 private:
  [[noreturn]] void refuse(const std::string& fault) const {
    throw InputError(fmt::format("{} {}", file_.string(), fault));
  }

  std::string command(const std::string& program, const char* suffix) const {
    return fmt::format("\n  {} {} {}", program, shell_word(file_),
                       shell_word(file_.stem().string() + suffix + ".tif"));
  }

  // NODATA keeps the corners that a warp leaves empty from becoming ground at 0.
  std::string warp(const std::string& options, double cell_width, const char* suffix) const {
    return command(fmt::format("gdalwarp {0}-tr {1:g} {1:g} -r bilinear -ot Float32 -dstnodata nan", options,
                               cell_width),
                   suffix);
  }

  std::string reproject(const WarpTarget& target, const std::string& options = "") const {
    const double two_digits = std::pow(10, std::floor(std::log10(target.cell_width)) - 1);
    // gdalwarp would turn heights in feet into metres, and still label them as feet.
    const char* const keep_heights = crs_.vertical_unit.empty() ? "" : "-novshift ";
    return warp(fmt::format("{}{}-t_srs {} ", keep_heights, options, target.system),
                std::round(target.cell_width / two_digits) * two_digits, "_utm");
  }

  void check_size() const {
    if (header_.columns < 1 || header_.rows < 1 || header_.bands.empty())
      refuse("holds no cells. Give a raster with one band or more.");
    if (std::max(header_.columns, header_.rows) > raster_limits::side)
      refuse(
          fmt::format("has {} by {} cells, and the limit is {} a side. Cut out the part that you need, with "
                      "gdal_translate -projwin.",
                      header_.columns, header_.rows, raster_limits::side));
  }

  void place() {
    if (!header_.transform)
      refuse(
          "does not say where its cells are, or how large. If it has control points, run gdalwarp on it. "
          "Otherwise give its edges, in metres:" +
          command("gdal_translate -a_ullr WEST NORTH EAST SOUTH", "_placed"));
    const std::array<double, 6>& t = *header_.transform;
    width_ = std::hypot(t[1], t[4]);
    height_ = std::hypot(t[2], t[5]);
    const bool is_sane = std::all_of(t.begin(), t.end(), [](double term) { return std::abs(term) < 1e12; });
    // Neighbouring centres must differ in far more than their last digits.
    if (!is_sane || !(std::min(width_, height_) > 1e-12 * std::max({std::abs(t[0]), std::abs(t[3]), 1.0})))
      refuse(fmt::format("has cells of {:g} by {:g}, from a corner at ({:g}, {:g}). Correct its header.",
                         width_, height_, t[0], t[3]));
    west_ = t[0] + std::min(0.0, columns_ * t[1]);
    east_ = t[0] + std::max(0.0, columns_ * t[1]);
    south_ = t[3] + std::min(0.0, rows_ * t[5]);
    north_ = t[3] + std::max(0.0, rows_ * t[5]);
  }

  // Only a laboratory's model has cells below 0.1 m at coordinates this small. It lies at its own origin, and
  // has no cells below 1 mm, where surface tension rules.
  bool looks_like_degrees() const {
    if (west_ < -181 || east_ > 361 || south_ < -91 || north_ > 91 || width_ >= 0.1) return false;
    if (width_ < 0.999e-3) return true;
    const double off_x = std::max(west_, -east_), off_y = std::max(south_, -north_);
    if (std::max(off_x, off_y) <= width_) return false;
    const auto is_whole = [](double number) { return std::abs(number - std::round(number)) < 1e-4 * number; };
    const bool is_in_arc_seconds = is_whole(width_ * 3600) && !is_whole(width_ * 1e4);
    return is_in_arc_seconds || std::min(off_x, off_y) > std::max(east_ - west_, north_ - south_);
  }

  void check_degrees() const {
    const WarpTarget target =
        utm_zone_at((west_ + east_) / 2, (south_ + north_) / 2, height_ * earth_radius / degrees_in_radian);
    if (crs_.kind == Crs::Kind::geographic)
      refuse(fmt::format("is in degrees, in {}, and cells must be in metres. Reproject it:{}",
                         name_of_crs(header_.crs), reproject(target)));
    // GDAL makes up a nameless local system for some files that have none.
    const bool says_metres = crs_.kind == Crs::Kind::local && metres_in(crs_.unit) && !crs_.name.empty() &&
                             !is_one_of(lower(crs_.name), "unnamed unknown");
    if (crs_.kind == Crs::Kind::projected || says_metres || !looks_like_degrees()) return;
    refuse(fmt::format(
        "names no coordinate system, and seems to be in degrees: it has cells of {:.3g} near ({:.5g}, "
        "{:.5g}). Reproject it:{}\nIf it is in metres, say so:{}",
        width_, west_, south_, reproject(target, "-s_srs EPSG:4326 "),
        command(R"(gdal_translate -a_srs 'LOCAL_CS["model",UNIT["metre",1]]')", "_metres")));
  }

  void check_metres() const {
    if (crs_.kind == Crs::Kind::unknown)
      refuse(
          fmt::format("has a coordinate system that is not understood, {}. Correct its .prj file, or give it "
                      "the right one:{}",
                      name_of_crs(header_.crs), command("gdal_translate -a_srs EPSG:CODE", "_placed")));
    const double y = (south_ + north_) / 2, stretch = crs_.stretch_at(y);
    const WarpTarget target = utm_zone_at(crs_.rough_longitude((west_ + east_) / 2, y),
                                          crs_.rough_latitude(y), width_ * crs_.metres_in_unit / stretch);
    if (!crs_.is_in_metres()) {
      const std::string cure =
          crs_.kind == Crs::Kind::local
              ? "Give its edges in metres:" +
                    command("gdal_translate -a_srs EPSG:CODE -a_ullr WEST NORTH EAST SOUTH", "_metres")
              : "Reproject it:" + reproject(target);
      refuse(fmt::format(
          "has x and y in units of {}, and they must be in metres. {}\nThat leaves its values as they "
          "are. If they are in feet and its band names no unit, give \"scale\": 0.3048 beside \"raster\".",
          quoted_excerpt(crs_.unit), cure));
    }
    if (std::abs(stretch - 1) <= 0.01) return;
    refuse(fmt::format("is in {}, which there draws a metre on the ground as {:.3g} m. Reproject it:{}",
                       name_of_crs(header_.crs), stretch, reproject(target)));
  }

  // Round-off in a header is forgiven while it moves no cell by more than a sliver of its width.
  void check_cells() const {
    const std::array<double, 6>& t = *header_.transform;
    const double sliver = 1e-4 * width_, finer = std::min(width_, height_);
    if (std::abs(t[2]) * rows_ > sliver || std::abs(t[4]) * columns_ > sliver)
      refuse("is rotated, and its rows must run from west to east. Resample it:" +
             warp("", finer, "_upright"));
    if (std::abs(width_ - height_) * rows_ > sliver)
      refuse(fmt::format("has cells of {:.10g} by {:.10g} m, and they must be square. Resample it:{}", width_,
                         height_, warp("", finer, "_square")));
  }

  const RasterHeader& header_;
  const std::filesystem::path& file_;
  Crs crs_;
  double columns_, rows_;
  double width_ = 0, height_ = 0;  // of a cell
  double west_ = 0, east_ = 0, south_ = 0, north_ = 0;
};

}  // namespace

Grid checked_grid(const RasterHeader& header, const std::filesystem::path& file) {
  return GeometryCheck(header, file).grid();
}

std::string shell_word(const std::filesystem::path& file) {
  std::string text = (starts_with(file.string(), "-") ? "./" : "") + file.string();
  const auto is_plain = [](char c) {
    return is_letter(c) || is_digit(c) || c == '.' || c == '_' || c == '-' || c == '/';
  };
  if (std::all_of(text.begin(), text.end(), is_plain)) return text;
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

}  // namespace slackwater
