// The filters are applied here. HDF5's would spend most of its time in a search of the low bytes, which are
// noise.
#include "core/store/tiles.hpp"

#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <memory>

namespace slackwater::hdf5 {
namespace {

using Bytes = std::vector<unsigned char>;

// Equal tiles of at most 256 by 256, which fit a reader's default cache of 1 MB.
hsize_t tile_length(hsize_t cells) {
  constexpr hsize_t longest = 256;
  const hsize_t tiles = (cells + longest - 1) / longest;
  // GDAL gives a GeoTIFF the same tiles, which must then be a multiple of this.
  constexpr hsize_t unit = 16;
  return tiles == 1 ? cells : (cells + tiles * unit - 1) / (tiles * unit) * unit;
}

// By a sample of neighbours.
bool has_runs(const unsigned char* bytes, std::size_t count) {
  constexpr std::size_t stride = 7;
  std::size_t repeats = 0;
  for (std::size_t i = 1; i < count; i += stride) repeats += bytes[i] == bytes[i - 1] ? 1 : 0;
  return 8 * repeats > count / stride;
}

// One stream, in which each byte of the doubles is run-length coded or else kept as it is.
void deflate_shuffled(Bytes& shuffled, Bytes& packed) {
  const auto require = [](bool succeeded) {
    if (!succeeded) throw Failure{ENOMEM};
  };
  z_stream stream{};
  require(deflateInit(&stream, Z_BEST_SPEED) == Z_OK);
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, deflateEnd);
  // The bound does not know of the blocks that a change of level ends.
  packed.resize(deflateBound(&stream, shuffled.size()) + 256);
  stream.next_out = packed.data();
  stream.avail_out = static_cast<uInt>(packed.size());
  const std::size_t cells = shuffled.size() / sizeof(double);
  for (std::size_t byte = 0; byte < sizeof(double); ++byte) {
    stream.next_in = &shuffled[byte * cells];
    require(deflateParams(&stream, has_runs(stream.next_in, cells) ? Z_BEST_SPEED : Z_NO_COMPRESSION,
                          Z_RLE) == Z_OK);
    stream.avail_in = static_cast<uInt>(cells);
    require(deflate(&stream, Z_BLOCK) == Z_OK && stream.avail_in == 0);
  }
  require(deflate(&stream, Z_FINISH) == Z_STREAM_END);
  packed.resize(stream.total_out);
}

}  // namespace

void store_in_tiles(hid_t properties, const std::vector<hsize_t>& shape) {
  std::vector<hsize_t> tile(shape.size(), 1);
  std::transform(shape.end() - 2, shape.end(), tile.end() - 2, tile_length);
  checked(H5Pset_chunk(properties, static_cast<int>(tile.size()), tile.data()));
  checked(H5Pset_shuffle(properties));
  checked(H5Pset_deflate(properties, Z_BEST_SPEED));
}

void write_tiles(hid_t dataset, std::vector<hsize_t> leading, const double* map) {
  const std::vector<hsize_t> shape = shape_of(dataset);
  const std::size_t row_axis = leading.size();
  if (shape.size() != row_axis + 2) throw Failure{EINVAL};
  const hsize_t rows = shape[row_axis];
  const hsize_t columns = shape.back();
  const hsize_t height = tile_length(rows);
  const hsize_t width = tile_length(columns);
  Bytes shuffled(height * width * sizeof(double));
  Bytes packed;
  leading.resize(shape.size());
  for (hsize_t top = 0; top < rows; top += height) {
    for (hsize_t left = 0; left < columns; left += width) {
      // A tile that overhangs the map repeats its last row and column.
      for (hsize_t row = 0; row < height; ++row) {
        const double* values = map + std::min(top + row, rows - 1) * columns;
        for (hsize_t column = 0; column < width; ++column) {
          const auto* bytes =
              reinterpret_cast<const unsigned char*>(values + std::min(left + column, columns - 1));
          for (std::size_t byte = 0; byte < sizeof(double); ++byte)
            shuffled[(byte * height + row) * width + column] = bytes[byte];
        }
      }
      deflate_shuffled(shuffled, packed);
      leading[row_axis] = top;
      leading.back() = left;
      checked(H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, leading.data(), packed.size(), packed.data()));
    }
  }
}

}  // namespace slackwater::hdf5
