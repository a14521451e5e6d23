// Maps are stored in tiles, under HDF5's shuffle and deflate filters.
#pragma once

#include "core/store/hdf5.hpp"
#include "core/store/strips.hpp"

namespace slackwater::hdf5 {

// Along an axis of so many cells.
hsize_t tile_length(hsize_t cells);
// Sets the creation properties of a dataset whose last two axes are those of a map.
void store_in_tiles(hid_t properties, const std::vector<hsize_t>& shape);
// Writes the whole map under these leading indices, and asks for a few tiles of it at a time.
void write_tiles(hid_t dataset, std::vector<hsize_t> leading, const MapSource& source);

}  // namespace slackwater::hdf5
