// The kernels of the multigrid. Each runs over the swaths of the finer of two levels.
//
// Two weighted Jacobi sweeps smooth on the way down, and the same two on the way up. They treat all cells
// alike, so the cycle is symmetric on any grid. Each way is one kernel, which works out the cells around a
// swath again rather than wait for its neighbours.
#pragma once

#include "kernels/physics/thresholds.hpp"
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
  using Held = Sheets<float, halo, halo, 4>;
  static constexpr std::size_t scratch_bytes = Held::bytes(3);
  static constexpr float first_weight = threshold::first_sweep, second_weight = threshold::second_sweep;

  // The right side, and what a cell draws from the values beside it.
  SLACKWATER_INLINE float load(const Spot& spot, SingleField e) const {
    const SingleField along_x = fine.conductance_x;
    const SingleField along_y = fine.conductance_y;
    return fine.right_side[spot.at] +
           ((along_x[spot.at] * e[Held::at(spot, -1, 0)] + along_x[spot.at + 1] * e[Held::at(spot, 1, 0)]) +
            (along_y[spot.at] * e[Held::at(spot, 0, -1)] +
             along_y[spot.at + fine_layout.pitch] * e[Held::at(spot, 0, 1)]));
  }
  SLACKWATER_INLINE float swept(const Spot& spot, SingleField e, float weight) const {
    return (1 - weight) * e[Held::at(spot)] + weight * fine.inverse_diagonal[spot.at] * load(spot, e);
  }
  SLACKWATER_INLINE float from_rest(const Spot& spot) const {
    return first_weight * fine.inverse_diagonal[spot.at] * fine.right_side[spot.at];
  }
};

// From e = 0, to the sums of the residual over blocks.
struct SmoothDown : Relaxation {
  static constexpr const char* name = "plane_smooth_down";

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const SingleField first = Held(swath)[0];
    const SingleField second = Held(swath)[1];
    const SingleField residual = Held(swath)[2];  // at first, the diagonal times the second sweep's e
    const Box cells = swath.cells();
    const auto sweeping = [&](const Spot& spot) SLACKWATER_STAGE {
      const float held =
          (1 - second_weight) * first_weight * fine.right_side[spot.at] + second_weight * load(spot, first);
      residual[Held::at(spot)] = held;
      second[Held::at(spot)] = fine.inverse_diagonal[spot.at] * held;
    };
    const auto restricting = [&](const Spot& block) SLACKWATER_STAGE {
      if (block.row % 2 == 0 && block.row + 1 < swath.rows) return;
      const auto of_row = [&](int north) SLACKWATER_STAGE {
        return residual[Held::at(block, block.column, north)] +
               residual[Held::at(block, block.column + 1, north)];
      };
      coarse.right_side[block_at(swath, block.column, block.row)] =
          block.row % 2 == 0 ? of_row(0) : of_row(-1) + of_row(0);
    };
    take_rounds(swath,
                by_cells(cells.with_ring(2),
                         [&](const Spot& s) SLACKWATER_STAGE { first[Held::at(s)] = from_rest(s); }),
                by_cells(cells.with_ring(1), sweeping),
                by_cells(cells,
                         [&](const Spot& s) SLACKWATER_STAGE {
                           residual[Held::at(s)] = load(s, second) - residual[Held::at(s)];
                         }),
                // The last block of an odd row has one cell.
                by_cells({swath.columns, 0, round_up(swath.columns, 2), swath.rows},
                         [&](const Spot& s) SLACKWATER_STAGE { residual[Held::at(s)] = 0; }),
                by_cells({0, 0, divided_up(swath.columns, 2), swath.rows}, restricting));
  }
};

// It repeats the sweeps of the way down, which costs less than to store them and send their halo.
struct SmoothUp : Relaxation {
  static constexpr const char* name = "plane_smooth_up";
  int extent[2];  // of the whole fine level
  bool is_coarsest;

  // Past a side of odd length, blocks start one cell later.
  SLACKWATER_INLINE std::int64_t block_of(std::int64_t place, int axis) const {
    const int odd = extent[axis] % 2;
    return (place < 0 ? place - odd : place >= extent[axis] ? place + odd : place) >> 1;
  }
  SLACKWATER_INLINE float prolonged(const Swath& swath, std::int64_t block, std::int64_t row) const {
    const std::int64_t at =
        coarse_layout.at_place(block, block_of(fine_layout.first_row + swath.row + row, 1));
    return is_coarsest ? 0 : coarse.correction[at];
  }

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const SingleField first = Held(swath)[0];
    const SingleField second = Held(swath)[1];
    const SingleField third = Held(swath)[2];
    const Box cells = swath.cells();
    const int first_column = fine_layout.first_column + swath.column;
    const auto by_blocks = [&](const Spot& block) SLACKWATER_STAGE {
      const float shared = prolonged(swath, first_column / 2 + block.column, block.row);
      for (int i = 0; i < 2; ++i) second[Held::at(block, block.column + i)] = shared;
    };
    const auto in_ring = [&](const Spot& spot) SLACKWATER_STAGE {
      second[Held::at(spot)] = prolonged(swath, block_of(first_column + spot.column, 0), spot.row);
    };
    const auto correcting = [&](const Spot& spot) SLACKWATER_STAGE {
      const float shared = second[Held::at(spot)];
      second[Held::at(spot)] =
          swept(spot, first, second_weight) + (fine.inverse_diagonal[spot.at] > 0 ? shared : 0);
    };
    const Box wide = cells.with_ring(2);
    take_rounds(
        swath,
        by_cells(cells.with_ring(3),
                 [&](const Spot& s) SLACKWATER_STAGE { first[Held::at(s)] = from_rest(s); }),
        by_cells({0, wide.south, divided_up(swath.columns, 2), wide.north}, by_blocks),
        by_cells({wide.west, wide.south, 0, wide.north}, in_ring),
        by_cells({swath.columns, wide.south, wide.east, wide.north}, in_ring), by_cells(wide, correcting),
        by_cells(cells.with_ring(1),
                 [&](const Spot& s)
                     SLACKWATER_STAGE { third[Held::at(s)] = swept(s, second, second_weight); }),
        by_cells(cells, [&](const Spot& s)
                            SLACKWATER_STAGE { fine.correction[s.at] = swept(s, third, first_weight); }));
  }
};

}  // namespace slackwater::plane
