// Samples a case's fields on the fine grid, which is the domain before it is coarsened.
//
// A field holds only this rank's block, so all ranks make the same calls.
#pragma once

#include "core/plane/case/places.hpp"
#include "core/raster/raster.hpp"

namespace slackwater::plane {

// What a field is, which says how to take a raster's unit and its NODATA.
enum class FieldKind {
  bed,          // a length; NODATA is outside the domain
  level,        // a length; NODATA is dry, and stays NaN
  depth,        // a length; NODATA is 0
  flow,         // NODATA is 0
  coefficient,  // NODATA is refused
};

class Terrain {
 public:
  Terrain(PlaneProblem& problem, Values& values) : problem_(problem), values_(values) {}

  // Sets the problem's grid, and reads no values.
  void read_domain(const Node& domain);
  // Comes before a member's other fields. The first one gives each rank its block.
  void read_bed(const Node& node);
  // On the fine grid. NaN outside the domain.
  Array sample(const Node& node, FieldKind kind);
  // Each cell gets the mean of its fine cells that are inside the domain, or NaN if most are outside.
  Array coarsened(Array fine) const;
  // Keeps still water level, and the volume of water that ends within a cell.
  Array coarsened_level(Array level) const;

  // Throws `error(index, place)` for the first fine cell, of any rank, where `is_wrong(index)`.
  template <class IsWrong, class MakeError>
  void refuse_any(const IsWrong& is_wrong, const MakeError& error) const {
    const Spread spread = fine_spread();
    for (std::int64_t index = 0; index < spread.own().cells(); ++index) {
      if (!is_wrong(index)) continue;
      const std::int64_t cell = spread.cell_at(index);
      throw ErrorAtCell(error(index, centre_text(fine_, cell)), cell);
    }
    spread.roll_call();
  }

  // The fine cells of the whole grid in the region of a zone or source. Null if it has no region.
  const CellRuns* fine_cells_of(const Node& owner);
  // Only the first of each topic is kept. An empty one says nothing.
  void warn(const std::string& topic, const std::string& warning);

  const Grid& fine() const { return fine_; }
  const Grid& grid() const { return problem_.grid; }
  Spread fine_spread() const { return Spread(problem_.setup, factor_); }
  Spread spread() const { return Spread(problem_.setup); }
  int factor() const { return factor_; }
  const Array& fine_bed() const { return bed_; }
  // The domain's; empty if it has none.
  const std::string& raster_name() const { return raster_name_; }

 private:
  void read_raster_domain(const Node& domain);
  void cut_into_blocks(const Node& bed);
  // NaN outside the domain. It waits for no other rank.
  Array outline(const Node& bed);
  std::int64_t fine_cells() const { return fine_spread().own().cells(); }
  const Raster& open(const Node& file);
  static int band_of(const Node& field);
  // Where the fine grid lies in a raster.
  Window window_in(const Node& file);
  // NaN past the raster's edges.
  Array read_own_part(const Raster& raster, int band, const Window& window) const;
  Array read_rows(const Node& node) const;
  Array read_raster(const Node& field, FieldKind kind);
  Array read_aligned(const Node& file, int band);
  Array sample_plain(const Node& node, FieldKind kind);
  void apply_zones(const Node& zones, FieldKind kind, Array& field);
  // Calls `take(index, value)` for those of the cells that are inside the domain.
  template <class Take>
  void evaluate(const Node& node, FieldKind kind, const CellRuns& cells, const Take& take);
  bool is_inside(std::int64_t index) const { return bed_.empty() || !std::isnan(bed_[index]); }
  Digest& recipe_of(const Node& node);
  template <class Visit>
  void for_each_fine_cell(const Block& block, std::int64_t index, const Visit& visit) const;

  PlaneProblem& problem_;
  Values& values_;
  Grid fine_;
  Extent uncropped_;
  int factor_ = 1;
  std::string raster_name_;
  const Raster* raster_ = nullptr;  // the domain's
  Window window_;                   // of that raster
  Array bed_;                       // while the bed itself is read, it tells only what is inside
  std::map<std::filesystem::path, std::unique_ptr<Raster>> rasters_;
  std::map<std::string, std::optional<CellRuns>> regions_;  // by path in the case
  std::set<std::string> topics_;
};

}  // namespace slackwater::plane
