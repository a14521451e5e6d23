// Finds levees and walls that hold on the fine grid, and that coarsening lowers.
#include <fmt/format.h>

#include "core/plane/case/keys.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

// What water must pass to cross a cell along one axis, from the centre of one neighbour to the other's.
struct Crest {
  std::int64_t fine_cell = 0;
  double height = HUGE_VAL;  // on the fine grid; infinite for NODATA
  double foot = 0;           // the higher of the lowest beds on its two sides
  double coarse_height = -HUGE_VAL;
  double highest_water = -HUGE_VAL, lowest_water = HUGE_VAL;  // the levels of the three cells, wet or not

  double loss() const { return height - coarse_height; }
  bool holds_water_back() const { return highest_water > coarse_height && lowest_water < coarse_height; }
  bool outranks(const Crest& other) const {
    return std::pair(holds_water_back(), loss()) > std::pair(other.holds_water_back(), other.loss());
  }
};

// Of the straight fine paths across the cell, the lowest decides. None beside the outside of the domain.
std::optional<Crest> crest_across(std::int64_t cell, bool along_x, const Terrain& terrain,
                                  const Fields& fields) {
  const Grid& grid = terrain.grid();
  const std::int64_t factor = terrain.factor();
  const std::int64_t place = along_x ? cell % grid.columns : cell / grid.columns;
  const std::int64_t lane = along_x ? cell / grid.columns : cell % grid.columns;
  const std::int64_t before = std::max<std::int64_t>(place - 1, 0);
  const std::int64_t after = std::min<std::int64_t>(place + 1, (along_x ? grid.columns : grid.rows) - 1);
  Crest crest;
  for (std::int64_t i = before; i <= after; ++i) {
    const std::int64_t near = cell + (i - place) * (along_x ? 1 : grid.columns);
    if (std::isnan(fields.bed[near])) return {};
    const double level = fields.bed[near] + fields.depth[near];
    crest.coarse_height = std::max(crest.coarse_height, fields.bed[near]);
    crest.lowest_water = std::min(crest.lowest_water, level);
    if (fields.depth[near] > dry_depth) crest.highest_water = std::max(crest.highest_water, level);
  }
  if (before == after) return {};
  const std::int64_t columns = terrain.fine().columns;
  for (std::int64_t path = lane * factor; path < (lane + 1) * factor; ++path) {
    const auto fine_cell = [&](std::int64_t i) { return along_x ? path * columns + i : i * columns + path; };
    const auto height = [&](std::int64_t i) {
      const double bed = terrain.fine_bed()[fine_cell(i)];
      return std::isnan(bed) ? HUGE_VAL : bed;
    };
    std::int64_t top = before * factor + factor / 2;
    for (std::int64_t i = top; i <= after * factor + (factor - 1) / 2; ++i)
      top = height(i) > height(top) ? i : top;
    if (path > lane * factor && height(top) >= crest.height) continue;
    std::array<double, 2> lowest{height(top), height(top)};
    for (std::int64_t i = before * factor; i < (after + 1) * factor; ++i) {
      double& low = lowest[i < top ? 0 : 1];
      low = std::min(low, height(i));
    }
    crest.fine_cell = fine_cell(top);
    crest.height = height(top);
    crest.foot = std::max(lowest[0], lowest[1]);
  }
  return crest;
}

// Roughness, the top of a broad ridge and a bar deep under water are no loss.
bool is_lost(const Crest& crest, double fine_width) {
  if (!(crest.foot < crest.height)) return false;
  return crest.loss() > std::min(0.1, 0.1 * fine_width) && crest.loss() >= (crest.height - crest.foot) / 3 &&
         crest.lowest_water - crest.height < 4 * crest.loss();
}

}  // namespace

std::string crest_lost_by_coarsening(const Terrain& terrain, const Fields& fields, double reach) {
  std::optional<Crest> worst;
  std::set<std::int64_t> places;
  for (std::int64_t cell = 0; cell < terrain.grid().cells(); ++cell) {
    for (const bool along_x : {true, false}) {
      const std::optional<Crest> crest = crest_across(cell, along_x, terrain, fields);
      if (!crest || crest->coarse_height > reach || !is_lost(*crest, terrain.fine().cell_width)) continue;
      places.insert(crest->fine_cell);
      if (!worst || crest->outranks(*worst)) worst = crest;
    }
  }
  if (!worst) return "";
  const std::string what =
      std::isinf(worst->height) ? "a wall of NODATA" : fmt::format("a crest of {:.6g} m", worst->height);
  return fmt::format(
      "{} at {} falls to {:.6g} m on cells of {:.6g} m, so water may pass where it would be held.{} Coarsen "
      "less, or "
      "set the crest with a zone of the bed that is two such cells wide.",
      what, centre_text(terrain.fine(), worst->fine_cell), worst->coarse_height, terrain.grid().cell_width,
      places.size() > 1 ? fmt::format(" Crests are lowered in {} places.", places.size()) : "");
}

}  // namespace slackwater::plane
