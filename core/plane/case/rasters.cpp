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
  } catch (const ErrorAtCell& error) {
    throw ErrorAtCell(InputError(node.path() + ": " + error.what()), error.cell);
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

// A raster's cells, as the fine grid that lies at this window of it counts them.
Block cells_held(const Raster& raster, const Window& window) {
  return {-window.column, -window.row, raster.grid().columns, raster.grid().rows};
}

std::optional<Window> first_unreadable_cell(const Raster& raster, int band, const Window& window) {
  const auto fails = [&](const Window& part) {
    try {
      raster.read(band, part);
      return false;
    } catch (const InputError&) {
      return true;
    }
  };
  for (int row = window.row; row < window.row + window.rows; ++row) {
    if (!fails({window.column, row, window.columns, 1})) continue;
    for (int column = window.column; column < window.column + window.columns; ++column) {
      if (const Window cell{column, row, 1, 1}; fails(cell)) return cell;
    }
  }
  return {};
}

// A usual mark of a gap that is the least or the greatest value, and far from all others.
std::optional<double> undeclared_nodata(const Array& values, const Spread& spread) {
  constexpr double far = 100;
  const Interval all = spread.range_of(values);
  for (const double mark : {all.low, all.high}) {
    const bool usual = is_gap_number(mark) || mark == 32767 || mark == 65535;
    const auto is_near = [&](double value) { return value != mark && std::abs(value - mark) < far; };
    if (usual && !all.is_point() && !spread.any(std::any_of(values.begin(), values.end(), is_near)))
      return mark;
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

int Terrain::band_of(const Node& field) {
  return field.has("band") ? static_cast<int>(field["band"].integer(1, 65535)) : 1;
}

Window Terrain::window_in(const Node& file) {
  const Raster& raster = open(file);
  return &raster == raster_ ? window_ : place_within(file, raster.grid(), fine_);
}

Array Terrain::read_own_part(const Raster& raster, int band, const Window& window) const {
  const Block own = fine_spread().own();
  const Block held = own.within(cells_held(raster, window));
  const Window stored{window.column + held.column, window.row + held.row, held.columns, held.rows};
  Array part;
  try {
    if (held.cells() > 0) part = raster.read(band, stored);
  } catch (const InputError&) {
    // A damaged file may fail on several ranks, but its first bad cell is the same however it is cut.
    const std::optional<Window> bad = first_unreadable_cell(raster, band, stored);
    const auto entry = std::find_if(rasters_.begin(), rasters_.end(),
                                    [&](const auto& one) { return one.second.get() == &raster; });
    if (!bad) throw;
    try {
      // Opened anew, since GDAL's message tells of what it read before.
      Raster::open(entry->first)->read(band, *bad);
    } catch (const InputError& error) {
      throw ErrorAtCell(error,
                        fine_spread().whole().index_of(bad->column - window.column, bad->row - window.row));
    }
    throw;
  }
  if (held == own) return part;
  Array field(own.cells(), NAN);
  copy_shared_cells(held, part.data(), own, field.data());
  return field;
}

Array Terrain::read_aligned(const Node& file, int band) {
  const Raster& raster = open(file);
  const Window window = window_in(file);
  Array field = naming_key(file, [&] { return read_own_part(raster, band, window); });
  const Spread spread = fine_spread();
  spread.roll_call();
  const Block held = cells_held(raster, window).within(spread.whole());
  if (held == spread.whole()) return field;
  const auto is_bare = [&](std::int64_t index) {
    const std::int64_t cell = spread.cell_at(index);
    return is_inside(index) &&
           !held.holds(static_cast<int>(cell % fine_.columns), static_cast<int>(cell / fine_.columns));
  };
  refuse_any(is_bare, [&](std::int64_t /*index*/, const std::string& place) {
    return file.error(
        fmt::format("this has {}, and does not cover the domain's cell at {}. Extend it, or crop the "
                    "domain with domain.x and domain.y.",
                    extent_text(Extent::of(raster.grid())), place));
  });
  return field;
}

Array Terrain::read_raster(const Node& field, FieldKind kind) {
  const Node file = field["raster"];
  const int band = band_of(field);
  const double scale = field.has("scale") ? field["scale"].number() : 1;
  const double offset = field.has("offset") ? field["offset"].number() : 0;
  Array values = read_aligned(file, band);
  const std::int64_t cells = fine_cells();
  for (std::int64_t i = 0; i < cells; ++i) values[i] = is_inside(i) ? values[i] : NAN;
  if (const auto mark = undeclared_nodata(values, fine_spread()))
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
  for (double& value : values) value = value * metres * scale + offset;
  refuse_any([&](std::int64_t i) { return std::abs(values[i]) > limits::magnitude; },
             [&](std::int64_t i, const std::string& place) {
               return field.error(fmt::format("this gives {:g} at {}, which is too large. Check the units.",
                                              values[i], place));
             });
  return values;
}

}  // namespace slackwater::plane
