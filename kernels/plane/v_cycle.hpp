// The kernels of the multigrid. Each runs over the swaths of the finer of two levels.
//
// Red-black Gauss-Seidel relaxes each colour once on the way down, and once in reverse on the way up. Each
// way is one kernel, which works out the two cells around a swath again rather than wait for its neighbours.
// A round relaxes all cells, since whole vectors cost no more than every other lane. Half are never used.
#pragma once

#include "kernels/plane/multigrid.hpp"
#include "kernels/plane/rounds.hpp"

namespace slackwater::plane {

struct TwoLevels {
  Layout fine_layout, coarse_layout;
  Level fine, coarse;

  // The coarse cell over the swath's block `x` of 2 x 2, in one of its fine rows.
  SLACKWATER_INLINE std::int64_t block_at(const Swath& swath, std::int64_t x, std::int64_t fine_row) const {
    return coarse_layout.at_place((fine_layout.first_column + swath.column) / 2 + x,
                                  (fine_layout.first_row + swath.row + fine_row) >> 1);
  }
};

template <bool finest>
struct Coarsen : TwoLevels {
  static constexpr const char* name = "plane_coarsen";
  static constexpr std::size_t scratch_bytes = 0;
  bool is_own_neighbour[2];  // a coarse cell

  // Summed faces would be twice too stiff for a block twice as wide.
  SLACKWATER_INLINE float face(int axis, std::int64_t at, int fine_faces) const {
    const SingleField k = axis == 0 ? fine.conductance_x : fine.conductance_y;
    if (is_own_neighbour[axis]) return 0;
    return 0.5F * (k[at] + (fine_faces > 1 ? k[at + fine_layout.step(1 - axis)] : 0));
  }

  // The centre of the block lies half a cell further from the rim, and that half cell is in series with a
  // leak. So a held level's is halved, like a face, and an absorbing side's is hardly changed.
  SLACKWATER_INLINE float leak_of(std::int64_t at) const {
    const float leak = finest ? static_cast<float>(fine.diagonal[at] - 1) : fine.leak[at];
    if (!(leak > 0)) return 0;
    const double of_faces = max(max(fine.conductance_x[at], fine.conductance_x[at + 1]),
                                max(fine.conductance_y[at], fine.conductance_y[at + fine_layout.pitch]));
    return leak / (1 + leak / static_cast<float>(max(2 * of_faces, leak)));
  }

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const Box blocks{0, 0, divided_up(swath.columns, 2), divided_up(swath.rows, 2)};
    swath.each_cell(blocks, [&](const Spot& block) SLACKWATER_STAGE {
      const std::int64_t first = swath.spot(2 * block.column, 2 * block.row).at;
      const int columns = 2 * block.column + 1 < swath.columns ? 2 : 1;
      const int rows = 2 * block.row + 1 < swath.rows ? 2 : 1;
      float storage = 0;
      float leak = 0;
      for (int i = 0; i < 4; ++i) {
        if (i % 2 >= columns || i / 2 >= rows) continue;
        const std::int64_t cell = first + std::int64_t{i / 2} * fine_layout.pitch + i % 2;
        storage += finest ? (fine.diagonal[cell] > 0 ? 1.0F : 0.0F) : fine.storage[cell];
        leak += leak_of(cell);
      }
      const float k[4] = {face(0, first, rows), face(0, first + columns, rows), face(1, first, columns),
                          face(1, first + std::int64_t{rows} * fine_layout.pitch, columns)};
      const std::int64_t at = block_at(swath, block.column, 2 * block.row);
      coarse.storage[at] = storage;
      coarse.leak[at] = leak;
      coarse.conductance_x[at] = k[0];
      coarse.conductance_y[at] = k[2];
      coarse.inverse_diagonal[at] =
          storage > 0 ? 1 / ((storage + leak) + ((k[0] + k[1]) + (k[2] + k[3]))) : 0;
    });
  }
};

struct Relaxation : TwoLevels {
  using Held = Sheets<float, 2, 2, 4>;

  // The sum over a cell's faces of k times the value beside it.
  SLACKWATER_INLINE float drawn(const Spot& spot, SingleField e) const {
    const SingleField along_x = fine.conductance_x;
    const SingleField along_y = fine.conductance_y;
    return (along_x[spot.at] * e[Held::at(spot, -1, 0)] + along_x[spot.at + 1] * e[Held::at(spot, 1, 0)]) +
           (along_y[spot.at] * e[Held::at(spot, 0, -1)] +
            along_y[spot.at + fine_layout.pitch] * e[Held::at(spot, 0, 1)]);
  }
  SLACKWATER_INLINE float relaxed(const Spot& spot, float drawn) const {
    return fine.inverse_diagonal[spot.at] * (fine.right_side[spot.at] + drawn);
  }
  SLACKWATER_INLINE float from_rest(const Spot& spot) const {
    return fine.inverse_diagonal[spot.at] * fine.right_side[spot.at];
  }
};

// From e = 0. Black cells then have no residual, and that of a red one is what it draws from them.
struct SmoothDown : Relaxation {
  static constexpr const char* name = "plane_smooth_down";
  static constexpr std::size_t scratch_bytes = Held::bytes(3);

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const SingleField red = Held(swath)[0];
    const SingleField black = Held(swath)[1];
    const SingleField residual = Held(swath)[2];
    const Box cells = swath.cells();
    take_rounds(
        swath,
        by_cells(cells.with_ring(2),
                 [&](const Spot& s) SLACKWATER_STAGE { red[Held::at(s)] = from_rest(s); }),
        by_cells(cells.with_ring(1),
                 [&](const Spot& s) SLACKWATER_STAGE { black[Held::at(s)] = relaxed(s, drawn(s, red)); }),
        by_cells(cells, [&](const Spot& s) SLACKWATER_STAGE { residual[Held::at(s)] = drawn(s, black); }),
        // A block's red cells are its south-west one and, if it is whole, its north-east one.
        by_cells({0, 0, divided_up(swath.columns, 2), swath.rows},
                 [&](const Spot& s) SLACKWATER_STAGE {
                   if (s.row % 2 == 0)
                     coarse.right_side[block_at(swath, s.column, s.row)] = residual[Held::at(s, s.column)];
                 }),
        by_cells({0, 0, swath.columns / 2, swath.rows}, [&](const Spot& s) SLACKWATER_STAGE {
          if (s.row % 2 == 1)
            coarse.right_side[block_at(swath, s.column, s.row)] += residual[Held::at(s, s.column + 1)];
        }));
  }
};

// The black cells of the way down are relaxed again before they are read, so none of its values are stored.
struct SmoothUp : Relaxation {
  static constexpr const char* name = "plane_smooth_up";
  static constexpr std::size_t scratch_bytes = Held::bytes(2);
  bool is_coarsest;

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const SingleField red = Held(swath)[0];
    const SingleField black = Held(swath)[1];
    const Box cells = swath.cells();
    const Box blocks{-1, -2, divided_up(swath.columns, 2) + 1, swath.rows + 2};
    const auto prolonging = [&](const Spot& block) SLACKWATER_STAGE {
      const float shared = is_coarsest ? 0 : coarse.correction[block_at(swath, block.column, block.row)];
      for (int i = 0; i < 2; ++i) red[Held::at(block, block.column + i)] = shared;
    };
    const auto choosing = [&](const Spot& s) SLACKWATER_STAGE {
      // Products, since a choice would not be vectorised.
      const auto is_black = static_cast<float>(static_cast<int>(s.column + s.row) & 1);
      fine.correction[s.at] = is_black * black[Held::at(s)] + (1 - is_black) * relaxed(s, drawn(s, black));
    };
    take_rounds(
        swath, by_cells(blocks, prolonging),
        by_cells(cells.with_ring(2),
                 [&](const Spot& s) SLACKWATER_STAGE { red[Held::at(s)] += from_rest(s); }),
        by_cells(cells.with_ring(1),
                 [&](const Spot& s) SLACKWATER_STAGE { black[Held::at(s)] = relaxed(s, drawn(s, red)); }),
        by_cells(cells, choosing));
  }
};

}  // namespace slackwater::plane
