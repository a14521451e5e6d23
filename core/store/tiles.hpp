// Maps are stored in tiles, under HDF5's shuffle and deflate filters.
#pragma once

#include "core/store/hdf5.hpp"

namespace slackwater::hdf5 {

// Sets the creation properties of a dataset whose last two axes are those of a map.
void store_in_tiles(hid_t properties, const std::vector<hsize_t>& shape);
// Writes the whole map under these leading indices.
void write_tiles(hid_t dataset, std::vector<hsize_t> leading, const double* map);

}  // namespace slackwater::hdf5
