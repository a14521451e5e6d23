// A raster's values on the fine grid, matched by position.
#include <fmt/format.h>

#include "core/input/limits.hpp"
#include "core/input/table/numbers.hpp"
#include "core/input/table/text.hpp"
#include "core/plane/case/terrain.hpp"

namespace slackwater::plane {
namespace {

// The raster's own faults name its file.
template <class Call>
auto naming_key(const Node& node, const Call& call) -> decltype(call()) {
  try {
    return call();
  } catch (const InputError& error) {
    throw InputError(node.path() + ": " + error.what());
  }
}

std::string warp_command(const Grid& grid) {
  return fmt::format("gdalwarp -te {:.15g} {:.15g} {:.15g} {:.15g} -ts {} {} -r bilinear old.tif new.tif",
                     grid.west_edge, grid.south_edge(), grid.east_edge(), grid.north_edge, grid.columns,
                     grid.rows);
}

// Where the fine grid lies in a raster. It may reach past the raster's edges.
Window place_within(const Node& file, const Grid& raster, const Grid& fine) {
  constexpr double slack = 0.01;  // of a cell, since headers round their numbers
  if (!is_same_crs(raster.crs, fine.crs)) {
    throw file.error(fmt::format(
        "this is in {}, and the domain is in {}. Reproject it, adding -t_srs and the domain's CRS to: {}",
        name_of_crs(raster.crs), name_of_crs(fine.crs), warp_command(fine)));
  }
  if (!Extent::of(raster).meets(Extent::of(fine))) {
    throw file.error(
        fmt::format("this has {}, and so misses the domain, which has {}. Give a raster of the same place.",
                    extent_text(Extent::of(raster)), extent_text(Extent::of(fine))));
  }
  const double column = (fine.west_edge - raster.west_edge) / raster.cell_width;
  const double row = (raster.north_edge - fine.north_edge) / raster.cell_width;
  if (std::abs(fine.cell_width / raster.cell_width - 1) * std::max(fine.columns, fine.rows) > slack) {
    throw file.error(
        fmt::format("this has cells of {:.10g} m, where the domain's are {:.10g} m before any coarsening. "
                    "Resample it: {}",
                    raster.cell_width, fine.cell_width, warp_command(fine)));
  }
  const double shift = std::max(std::abs(column - std::round(column)), std::abs(row - std::round(row)));
  if (shift > slack) {
    throw file.error(
        fmt::format("its cells are shifted from the domain's by {:.2g} of a cell. Resample it: {}", shift,
                    warp_command(fine)));
  }
  return {static_cast<int>(std::round(column)), static_cast<int>(std::round(row)), fine.columns, fine.rows};
}

// A usual mark of a gap that is the least or the greatest value, and far from all others.
std::optional<double> undeclared_nodata(const Array& values) {
  constexpr double far = 100;
  Interval all{HUGE_VAL, -HUGE_VAL};
  for (const double value : values) all = std::isnan(value) ? all : hull(all, {value, value});
  for (const double mark : {all.low, all.high}) {
    const bool usual = is_gap_number(mark) || mark == 32767 || mark == 65535;
    const auto is_near = [&](double value) { return value != mark && std::abs(value - mark) < far; };
    if (usual && !all.is_point() && std::none_of(values.begin(), values.end(), is_near)) return mark;
  }
  return {};
}

}  // namespace

const Raster& Terrain::open(const Node& file) {
  const std::filesystem::path path = values_.path_of(file);
  std::unique_ptr<Raster>& raster = rasters_[path];
  if (raster) return *raster;
  raster = naming_key(file, [&] { return Raster::open(path); });
  problem_.input_files.push_back(path);
  return *raster;
}

Array Terrain::read_aligned(const Node& file, int band) {
  const Raster& raster = open(file);
  const Grid& whole = raster.grid();
  const Window wanted = &raster == raster_ ? window_ : place_within(file, whole, fine_);
  Window held{std::max(wanted.column, 0), std::max(wanted.row, 0)};
  held.columns = std::min(wanted.column + wanted.columns, whole.columns) - held.column;
  held.rows = std::min(wanted.row + wanted.rows, whole.rows) - held.row;
  Array part;
  if (held.columns > 0 && held.rows > 0) part = naming_key(file, [&] { return raster.read(band, held); });
  if (held.columns == wanted.columns && held.rows == wanted.rows) return part;
  Array field(fine_.cells(), NAN);
  for (std::int64_t cell = 0; cell < fine_.cells(); ++cell) {
    const std::int64_t column = wanted.column + cell % fine_.columns - held.column;
    const std::int64_t row = wanted.row + cell / fine_.columns - held.row;
    if (column >= 0 && column < held.columns && row >= 0 && row < held.rows) {
      field[cell] = part[row * held.columns + column];
    } else if (is_inside(cell)) {
      throw file.error(
          fmt::format("this has {}, and does not cover the domain's cell at {}. Extend it, or crop the "
                      "domain with domain.x and domain.y.",
                      extent_text(Extent::of(whole)), centre_text(fine_, cell)));
    }
  }
  return field;
}

Array Terrain::read_raster(const Node& field, FieldKind kind) {
  const Node file = field["raster"];
  const int band = field.has("band") ? static_cast<int>(field["band"].integer(1, 65535)) : 1;
  const double scale = field.has("scale") ? field["scale"].number() : 1;
  const double offset = field.has("offset") ? field["offset"].number() : 0;
  Array values = read_aligned(file, band);
  for (std::int64_t cell = 0; cell < fine_.cells(); ++cell)
    values[cell] = is_inside(cell) ? values[cell] : NAN;
  if (const auto mark = undeclared_nodata(values))
    warn(file.path(),
         file.message(fmt::format("this holds {0}, which is taken as a value. If it marks missing values, "
                                  "declare it: gdal_translate -a_nodata {0} old.tif new.tif",
                                  *mark)));

  const bool is_length = kind != FieldKind::flow && kind != FieldKind::coefficient;
  const std::string unit = is_length ? open(file).unit(band) : "";
  const std::optional<double> known = unit.empty() ? 1.0 : metres_in(unit);
  const double metres = known.value_or(1);
  if (!known && !field.has("scale")) {
    warn(field.path() + " unit",
         file.message(
             fmt::format(R"(its unit is {}, and is taken as metres. Set "scale" to the metres in one unit.)",
                         quoted_excerpt(unit))));
  } else if (metres != 1 && std::abs(std::abs(scale) / metres - 1) < 0.02) {
    throw field["scale"].error(
        fmt::format("the raster names its unit, {}, and so is turned into metres already. Remove this key.",
                    quoted_excerpt(unit)));
  }
  for (std::int64_t cell = 0; cell < fine_.cells(); ++cell) {
    values[cell] = values[cell] * metres * scale + offset;
    if (!(std::abs(values[cell]) > limits::magnitude)) continue;
    throw field.error(fmt::format("this gives {:g} at {}, which is too large. Check the units.", values[cell],
                                  centre_text(fine_, cell)));
  }
  return values;
}

}  // namespace slackwater::plane
