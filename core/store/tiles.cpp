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

// A tile that overhangs the window repeats its last row and column.
void shuffle_tile(const std::vector<double>& values, const Block& window, const Block& tile,
                  Bytes& shuffled) {
  const std::size_t cells = tile.cells();
  unsigned char* place = shuffled.data();
  const int last = window.end_column() - 1 - tile.column;
  const int width = tile.columns;
  for (int row = tile.row; row < tile.end_row(); ++row) {
    const double* in_row = &values[window.index_of(tile.column, std::min(row, window.end_row() - 1))];
    for (int column = 0; column < width; ++column, ++place) {
      const auto* bytes = reinterpret_cast<const unsigned char*>(in_row + std::min(column, last));
      for (std::size_t byte = 0; byte < sizeof(double); ++byte) place[byte * cells] = bytes[byte];
    }
  }
}

}  // namespace

// Equal tiles of at most 256 by 256, which fit a reader's default cache of 1 MB.
hsize_t tile_length(hsize_t cells) {
  constexpr hsize_t longest = 256;
  const hsize_t tiles = (cells + longest - 1) / longest;
  // GDAL gives a GeoTIFF the same tiles, which must then be a multiple of this.
  constexpr hsize_t unit = 16;
  return tiles == 1 ? cells : (cells + tiles * unit - 1) / (tiles * unit) * unit;
}

void store_in_tiles(hid_t properties, const std::vector<hsize_t>& shape) {
  std::vector<hsize_t> tile(shape.size(), 1);
  std::transform(shape.end() - 2, shape.end(), tile.end() - 2, tile_length);
  checked(H5Pset_chunk(properties, static_cast<int>(tile.size()), tile.data()));
  checked(H5Pset_shuffle(properties));
  checked(H5Pset_deflate(properties, Z_BEST_SPEED));
}

void write_tiles(hid_t dataset, std::vector<hsize_t> leading, const MapSource& source) {
  const std::vector<hsize_t> shape = shape_of(dataset);
  const std::size_t row_axis = leading.size();
  if (shape.size() != row_axis + 2) throw Failure{EINVAL};
  const Block map{0, 0, static_cast<int>(shape.back()), static_cast<int>(shape[row_axis])};
  const auto height = static_cast<int>(tile_length(map.rows));
  const auto width = static_cast<int>(tile_length(map.columns));
  // The source reads a file row by row, which is slow if the rows are short.
  const int window_width = 2 * width;
  Bytes shuffled(sizeof(double) * height * width);
  Bytes packed;
  leading.resize(shape.size());
  for (int top = 0; top < map.rows; top += height) {
    for (int first = 0; first < map.columns; first += window_width) {
      const Block window = map.within({first, top, window_width, height});
      const std::vector<double> values = source(window);
      for (int left = first; left < window.end_column(); left += width) {
        shuffle_tile(values, window, {left, top, width, height}, shuffled);
        deflate_shuffled(shuffled, packed);
        leading[row_axis] = top;
        leading.back() = left;
        checked(H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, leading.data(), packed.size(), packed.data()));
      }
    }
  }
}

}  // namespace slackwater::hdf5
