// Finds levees and walls that hold on the fine grid, and that coarsening lowers.
#include <fmt/format.h>

#include <tuple>

#include "core/plane/case/keys.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

// What water must pass to cross a cell along one axis, from the centre of one neighbour to the other's.
struct Crest {
  std::int64_t turn = 0;  // in a sweep of the whole grid
  std::int64_t fine_cell = 0;
  double height = HUGE_VAL;  // on the fine grid; infinite for NODATA
  double foot = 0;           // the higher of the lowest beds on its two sides
  double coarse_height = -HUGE_VAL;
  double highest_water = -HUGE_VAL, lowest_water = HUGE_VAL;  // the levels of the three cells, wet or not

  double loss() const { return height - coarse_height; }
  bool holds_water_back() const { return highest_water > coarse_height && lowest_water < coarse_height; }
  bool outranks(const Crest& other) const {
    return std::tuple(holds_water_back(), loss(), -turn) >
           std::tuple(other.holds_water_back(), other.loss(), -other.turn);
  }
};

// The fields on this rank's block, and on the ring of cells around it.
struct Surroundings {
  Block cells, fine_cells;
  Array bed, depth, fine_bed;

  Surroundings(const Terrain& terrain, const Fields& fields) {
    const Spread spread = terrain.spread();
    const auto ringed = [&](const Block& block) {
      return block.cells() > 0 ? block.widened(1).within(spread.whole()) : Block();
    };
    const auto wanted = [&](int rank) { return ringed(spread.block_of(rank)); };
    cells = ringed(spread.own());
    fine_cells = refined(cells, terrain.factor());
    bed = spread.fetch(fields.bed, wanted);
    depth = spread.fetch(fields.depth, wanted);
    fine_bed = terrain.fine_spread().fetch(terrain.fine_bed(),
                                           [&](int rank) { return refined(wanted(rank), terrain.factor()); });
  }
};

// Of the straight fine paths across the cell, the lowest decides. None beside the outside of the domain.
std::optional<Crest> crest_across(std::int64_t cell, bool along_x, const Terrain& terrain,
                                  const Surroundings& fields) {
  const Grid& grid = terrain.grid();
  const int factor = terrain.factor();
  const auto place = static_cast<int>(along_x ? cell % grid.columns : cell / grid.columns);
  const auto lane = static_cast<int>(along_x ? cell / grid.columns : cell % grid.columns);
  const auto index_in = [&](const Block& block, int along, int across) {
    return along_x ? block.index_of(along, across) : block.index_of(across, along);
  };
  const int before = std::max(place - 1, 0);
  const int after = std::min(place + 1, (along_x ? grid.columns : grid.rows) - 1);
  Crest crest;
  crest.turn = 2 * cell + (along_x ? 0 : 1);
  for (int i = before; i <= after; ++i) {
    const std::int64_t near = index_in(fields.cells, i, lane);
    if (std::isnan(fields.bed[near])) return {};
    const double level = fields.bed[near] + fields.depth[near];
    crest.coarse_height = std::max(crest.coarse_height, fields.bed[near]);
    crest.lowest_water = std::min(crest.lowest_water, level);
    if (fields.depth[near] > dry_depth) crest.highest_water = std::max(crest.highest_water, level);
  }
  if (before == after) return {};
  const Block whole{0, 0, terrain.fine().columns, terrain.fine().rows};
  for (int path = lane * factor; path < (lane + 1) * factor; ++path) {
    const auto height = [&](int i) {
      const double bed = fields.fine_bed[index_in(fields.fine_cells, i, path)];
      return std::isnan(bed) ? HUGE_VAL : bed;
    };
    int top = before * factor + factor / 2;
    for (int i = top; i <= after * factor + (factor - 1) / 2; ++i) top = height(i) > height(top) ? i : top;
    if (path > lane * factor && height(top) >= crest.height) continue;
    std::array<double, 2> lowest{height(top), height(top)};
    for (int i = before * factor; i < (after + 1) * factor; ++i) {
      double& low = lowest[i < top ? 0 : 1];
      low = std::min(low, height(i));
    }
    crest.fine_cell = index_in(whole, top, path);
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

// Ranks may find the same place on their border, so its owner counts it.
std::int64_t count_places(const std::set<std::int64_t>& found, const Spread& fine) {
  std::set<std::int64_t> own;
  std::vector<std::int64_t> of_others;
  for (const std::int64_t cell : found) {
    if (fine.index_of(cell)) {
      own.insert(cell);
    } else {
      of_others.push_back(cell);
    }
  }
  for (const std::int64_t cell : fine.concatenated(of_others)) {
    if (fine.index_of(cell)) own.insert(cell);
  }
  return fine.total(static_cast<std::int64_t>(own.size()));
}

void keep_worse_crest(std::optional<Crest>& worst, const std::optional<Crest>& other) {
  if (other && (!worst || other->outranks(*worst))) worst = other;
}

}  // namespace

std::string crest_lost_by_coarsening(const Terrain& terrain, const Fields& fields, double reach) {
  const Spread spread = terrain.spread();
  const Surroundings surroundings(terrain, fields);
  std::optional<Crest> worst;
  std::set<std::int64_t> found;
  for (std::int64_t index = 0; index < spread.own().cells(); ++index) {
    for (const bool along_x : {true, false}) {
      const std::optional<Crest> crest = crest_across(spread.cell_at(index), along_x, terrain, surroundings);
      if (!crest || crest->coarse_height > reach || !is_lost(*crest, terrain.fine().cell_width)) continue;
      found.insert(crest->fine_cell);
      keep_worse_crest(worst, crest);
    }
  }
  worst = spread.reduced<keep_worse_crest>(worst);
  if (!worst) return "";
  const std::int64_t places = count_places(found, terrain.fine_spread());
  const std::string what =
      std::isinf(worst->height) ? "a wall of NODATA" : fmt::format("a crest of {:.6g} m", worst->height);
  return fmt::format(
      "{} at {} falls to {:.6g} m on cells of {:.6g} m, so water may pass where it would be held.{} Coarsen "
      "less, or "
      "set the crest with a zone of the bed that is two such cells wide.",
      what, centre_text(terrain.fine(), worst->fine_cell), worst->coarse_height, terrain.grid().cell_width,
      places > 1 ? fmt::format(" Crests are lowered in {} places.", places) : "");
}

}  // namespace slackwater::plane
