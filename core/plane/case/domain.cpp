// The "domain" section: the fine grid, and how its values become those of the cells.
#include <fmt/format.h>

#include "core/input/limits.hpp"
#include "core/plane/case/keys.hpp"

namespace slackwater::plane {
namespace {

Interval read_range(const Node& node) {
  const std::vector<double> ends = node.numbers();
  if (ends.size() != 2 || ends[0] >= ends[1])
    throw node.error("this must be [from, to], with from less than to.");
  return {ends[0], ends[1]};
}

Grid read_plain_grid(const Node& domain) {
  const Interval x = read_range(domain["x"]);
  const Interval y = read_range(domain["y"]);
  const Node cells = domain["cells"];
  if (!cells.json().is_array() || cells.list_size() != 2)
    throw cells.error("a plane has [columns, rows]: the numbers of cells along x and along y.");
  Grid grid;
  grid.columns = static_cast<int>(cells.item(0).integer(1, limits::cells_along_side));
  grid.rows = static_cast<int>(cells.item(1).integer(1, limits::cells_along_side));
  grid.west_edge = x.low;
  grid.north_edge = y.high;
  const double width = grid.cell_width = x.width() / grid.columns;
  if (width < std::max(1e-12 * std::max(x.magnitude(), y.magnitude()), 1 / limits::magnitude))
    throw cells.error("the cells are too narrow to tell apart. Use fewer, or move the domain nearer to 0.");
  const double rows = y.width() / width;
  if (std::abs(rows - grid.rows) <= 1e-6) return grid;
  const double whole = std::max(std::round(rows), 1.0);
  throw cells.error(
      fmt::format("the cells are {:.10g} by {:.10g} m, but must be square. Use [{}, {:.0f}] cells{}.", width,
                  y.width() / grid.rows, grid.columns, whole,
                  std::abs(rows - whole) <= 1e-6
                      ? ""
                      : fmt::format(", and domain.y = [{:.15g}, {:.15g}]", y.low, y.low + whole * width)));
}

// The first and the number of the cells whose centres lie in a range, which is in cells from their start.
std::pair<int, int> cells_within(Interval range, int count) {
  const double first = std::clamp(std::ceil(range.low - 0.5), 0.0, static_cast<double>(count));
  const double end = std::clamp(std::floor(range.high + 0.5), first, static_cast<double>(count));
  return {static_cast<int>(first), static_cast<int>(end - first)};
}

Window read_crop(const Node& domain, const Grid& whole) {
  Window window{0, 0, whole.columns, whole.rows};
  const auto in_cells = [&](Interval metres) {
    return Interval{metres.low / whole.cell_width, metres.high / whole.cell_width};
  };
  if (domain.has("x"))
    std::tie(window.column, window.columns) =
        cells_within(in_cells(-whole.west_edge + read_range(domain["x"])), whole.columns);
  if (domain.has("y"))
    std::tie(window.row, window.rows) =
        cells_within(in_cells(whole.north_edge + -read_range(domain["y"])), whole.rows);
  if (window.columns > 0 && window.rows > 0) return window;
  throw domain[window.columns == 0 ? "x" : "y"].error(
      fmt::format("this holds no cell of the raster, which has {}. Give it in the raster's coordinates.",
                  extent_text(Extent::of(whole))));
}

void read_crs(const Node& node, Grid& grid) {
  const std::string& text = node.text();
  std::string crs;
  try {
    crs = projected_crs(text);
  } catch (const InputError& error) {
    throw node.error(error.what());
  }
  if (!is_same_crs(crs, grid.crs)) {
    throw node.error(
        fmt::format("the raster is in {}. Remove this key, or reproject the raster with gdalwarp -t_srs.",
                    name_of_crs(grid.crs)));
  }
  grid.crs = crs;
}

// Exact if all its values are the same, so that a level surface stays level.
class Mean {
 public:
  void add(double value) {
    if (count_++ == 0) first_ = value;
    excess_ += value - first_;
  }
  double count() const { return count_; }
  double value() const { return first_ + excess_ / count_; }

 private:
  double first_ = NAN, excess_ = 0, count_ = 0;
};

}  // namespace

void Terrain::read_raster_domain(const Node& domain) {
  if (domain.has("cells"))
    throw domain["cells"].error(R"(the raster sets the cells. Remove this key; "coarsen" makes them fewer.)");
  raster_ = &open(domain["raster"]);
  raster_name_ = domain["raster"].text();
  fine_ = raster_->grid();
  uncropped_ = Extent::of(fine_);
  window_ = read_crop(domain, fine_);
  fine_.west_edge += window_.column * fine_.cell_width;
  fine_.north_edge -= window_.row * fine_.cell_width;
  fine_.columns = window_.columns;
  fine_.rows = window_.rows;
}

void Terrain::read_domain(const Node& domain) {
  if (domain.has("raster")) {
    read_raster_domain(domain);
  } else {
    fine_ = read_plain_grid(domain);
    uncropped_ = Extent::of(fine_);
  }
  if (fine_.cells() > limits::cells || std::max(fine_.columns, fine_.rows) > limits::cells_along_side) {
    throw domain.error(fmt::format(
        "this has {} by {} cells, and the limit is {} in all and {} along a side. Make the domain smaller.",
        fine_.columns, fine_.rows, limits::cells, limits::cells_along_side));
  }
  if (domain.has("crs")) read_crs(domain["crs"], fine_);
  if (domain.has("coarsen"))
    factor_ = static_cast<int>(domain["coarsen"].integer(1, std::min(fine_.columns, fine_.rows)));
  Grid& grid = problem_.grid = fine_;
  grid.columns /= factor_;
  grid.rows /= factor_;
  grid.cell_width *= factor_;
  window_.columns = fine_.columns = grid.columns * factor_;
  window_.rows = fine_.rows = grid.rows * factor_;
  problem_.setup.columns = grid.columns;
  problem_.setup.rows = grid.rows;
  problem_.setup.cell_width = grid.cell_width;
}

template <class Visit>
void Terrain::for_each_fine_cell(const Block& block, std::int64_t index, const Visit& visit) const {
  const std::int64_t columns = std::int64_t{block.columns} * factor_;
  const std::int64_t corner = (index / block.columns * columns + index % block.columns) * factor_;
  for (std::int64_t row = 0; row < factor_; ++row) {
    for (int column = 0; column < factor_; ++column) {
      const std::int64_t part = corner + row * columns + column;
      if (is_inside(part)) visit(part);
    }
  }
}

Array Terrain::coarsened(Array fine) const {
  if (factor_ == 1) return fine;
  const Block block = problem_.setup.block();
  Array coarse(block.cells());
  for (std::int64_t index = 0; index < block.cells(); ++index) {
    Mean mean;
    for_each_fine_cell(block, index, [&](std::int64_t part) { mean.add(fine[part]); });
    coarse[index] = 2 * mean.count() >= 1.0 * factor_ * factor_ ? mean.value() : NAN;
  }
  return coarse;
}

// A dry part counts with the level of the wet ones if it stands above them, and else with its own bed.
Array Terrain::coarsened_level(Array level) const {
  const Block block = problem_.setup.block();
  for (std::int64_t index = 0; factor_ > 1 && index < block.cells(); ++index) {
    Mean wet;
    for_each_fine_cell(block, index, [&](std::int64_t part) {
      if (level[part] > bed_[part]) wet.add(level[part]);
    });
    for_each_fine_cell(block, index, [&](std::int64_t part) {
      if (!(level[part] > bed_[part]))
        level[part] = wet.count() > 0 ? std::min(bed_[part], wet.value()) : NAN;
    });
  }
  return coarsened(std::move(level));
}

std::vector<Key> domain_keys(PlaneProblem& problem) {
  std::vector<Key> keys{
      Key("domain.raster", R"({"type": "string"})",
          "A GeoTIFF or ESRI ASCII grid. It gives the cells, and by default the bed."),
      Key("domain.x", "pair", "The west and east edges, in m. They crop a raster."),
      Key("domain.y", "pair", "The south and north edges, in m. They crop a raster."),
      Key("domain.cells",
          R"({"type": "array", "items": {"type": "integer", "minimum": 1}, "minItems": 2, "maxItems": 2})",
          "The columns and rows of square cells, without a raster."),
      Key("domain.coarsen", R"({"type": "integer", "minimum": 1})",
          "Joins this many cells along each axis into one."),
      Key("domain.crs", R"({"type": "string"})", "The coordinate system, as EPSG:32756 or WKT.")};
  for (Key& key : keys) key.fingerprinted_by_value();
  keys.push_back(
      Key("domain", "{}").required().read([&](const Node& node) { problem.terrain->read_domain(node); }));
  return keys;
}

}  // namespace slackwater::plane
