// Gives each rank a block, with about as many cells of the domain as the others have.
#include "core/plane/case/terrain.hpp"
#include "kernels/plane/partition.hpp"

namespace slackwater::plane {

// No formula and no zone makes NODATA, so only rasters and rows are read.
Array Terrain::outline(const Node& bed) {
  Array marks(fine_cells());
  const auto cut_out = [&](const Array& values) {
    for (std::size_t i = 0; i < marks.size(); ++i) marks[i] = std::isnan(values[i]) ? NAN : marks[i];
  };
  try {
    const Raster* own = bed.has("raster") ? &open(bed["raster"]) : nullptr;
    if (raster_ != nullptr && own != raster_) cut_out(read_own_part(*raster_, 1, window_));
    if (own != nullptr) cut_out(read_own_part(*own, band_of(bed), window_in(bed["raster"])));
    if (const Node plain = bed.has("value") ? bed["value"] : bed; plain.json().is_array())
      cut_out(read_rows(plain));
  } catch (const InputError&) {
    // Reading the bed meets this again, and in its proper turn among other faults.
    return Array(fine_cells());
  }
  return marks;
}

void Terrain::cut_into_blocks(const Node& bed) {
  Setup& setup = problem_.setup;
  Census by_area(setup.columns, setup.rows, setup.peers->size());
  by_area.count_all();
  setup.blocks = by_area.blocks();
  const bool has_rows = (bed.has("value") ? bed["value"] : bed).json().is_array();
  if (raster_ == nullptr && !bed.has("raster") && !has_rows) return;

  bed_ = outline(bed);
  const Array marks = coarsened(bed_);
  const Block own = setup.block();
  Census census(setup.columns, setup.rows, setup.peers->size());
  for (int row = own.row; row < own.end_row(); ++row) {
    for (int column = own.column; column < own.end_column(); ++column) {
      if (!std::isnan(marks[own.index_of(column, row)])) census.count(column, row);
    }
  }
  roll_call(*setup.peers);
  setup.peers->reduce<add_up<std::int64_t>>(census.counts.data(), census.counts.size());
  setup.blocks = census.blocks();
}

}  // namespace slackwater::plane
