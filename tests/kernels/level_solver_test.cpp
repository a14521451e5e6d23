// The solve for the level, against solutions that are chosen first.
#include "kernels/plane/level_solver.hpp"

#include <gtest/gtest.h>

#include <random>

#include "kernels/base/runtime.hpp"

namespace slackwater::plane {
namespace {

struct Pond {
  int columns, rows;
  bool periodic[2];
  double courant;
  double dry_share;
};

struct Solved {
  Solution solution;
  double error;
};

// Depths differ tenfold from face to face, and dry cells close their faces.
Solved solve_random(const Pond& pond, double tolerance, bool spoiled = false) {
  start_runtime();
  plane::Setup setup;
  setup.columns = pond.columns;
  setup.rows = pond.rows;
  std::copy_n(pond.periodic, 2, setup.periodic);
  const Subgrid grid(setup);
  const Layout layout = grid.layout();
  const int cells = pond.columns * pond.rows;
  std::mt19937 random(cells);
  std::uniform_real_distribution<double> uniform(0, 1);
  std::vector<double> wet(cells);
  std::vector<double> exact(cells);
  for (int cell = 0; cell < cells; ++cell) {
    wet[cell] = uniform(random) < pond.dry_share ? 0 : 1;
    exact[cell] = wet[cell] * (uniform(random) + std::sin(0.1 * (cell % pond.columns)));
  }
  std::vector<double> k[2] = {std::vector<double>(cells), std::vector<double>(cells)};
  std::vector<double> diagonal = wet;
  std::vector<double> right_side = exact;
  for (int cell = 0; cell < cells; ++cell) {
    const int column = cell % pond.columns;
    const int row = cell / pond.columns;
    const int behind[2] = {row * pond.columns + (column + pond.columns - 1) % pond.columns,
                           (row + 1) % pond.rows * pond.columns + column};
    const bool on_side[2] = {column == 0, row == pond.rows - 1};
    for (int axis = 0; axis < 2; ++axis) {
      const int other = behind[axis];
      if (on_side[axis] && (!pond.periodic[axis] || other == cell)) continue;
      const double face = static_cast<float>(wet[cell] * wet[other] * pond.courant * pond.courant *
                                             (0.1 + 0.9 * uniform(random)));
      k[axis][cell] = face;
      diagonal[cell] += face;
      diagonal[other] += face;
      right_side[cell] += face * (exact[cell] - exact[other]);
      right_side[other] += face * (exact[other] - exact[cell]);
    }
  }
  if (spoiled) right_side[0] = NAN;

  const ArraySet<double> doubles("test", layout, 3);
  const ArraySet<float> singles("test_singles", layout, single::count);
  const auto upload = [&](const auto& arrays, int array, const std::vector<double>& values) {
    arrays.visit(array, grid.area(), true,
                 [&](std::int64_t cell, std::int64_t /*at*/, auto& value) { value = values[cell]; });
  };
  for (double& value : diagonal) value = value > 0 ? 1 / value : 0;
  upload(singles, single::conductance, k[0]);
  upload(singles, single::conductance + 1, k[1]);
  upload(singles, single::inverse_diagonal, diagonal);
  upload(singles, single::correction, wet);
  upload(singles, single::residual, right_side);
  upload(doubles, 0, wet);
  upload(doubles, 1, right_side);
  Halo halo(grid);
  halo.refresh(singles[single::conductance], 2);
  Indices numbers;
  append_indices(layout.of_tiles(), grid.coarser(tile_columns, tile_rows).area(), numbers);
  TileSet tiles(layout);
  tiles.assign({numbers.begin(), numbers.end()});

  LevelSolver solver(grid);
  solver.cover(tiles.list());
  const LevelSystem system{singles.data(), layout.size, layout.pitch, doubles[0], doubles[1], doubles[2]};
  Solved solved{
      solver.solve(tiles.swaths(true), system, {pond.courant, tolerance, 0, pond.columns % 2 == 0}, halo), 0};
  doubles.visit(2, grid.area(), false, [&](std::int64_t cell, std::int64_t /*at*/, double rise) {
    solved.error = std::max(solved.error, std::abs(rise - exact[cell]));
  });
  return solved;
}

// The matrix is diagonally dominant by 1, so no error exceeds the greatest residual.
TEST(LevelSolver, FindsTheRiseOnAnyShape) {
  for (const Pond& pond : {Pond{1, 1, {false, false}, 5, 0}, Pond{67, 1, {true, true}, 30, 0},
                           Pond{2, 35, {true, false}, 30, 0}, Pond{37, 21, {true, true}, 100, 0.1},
                           Pond{64, 32, {true, false}, 0.3, 0}, Pond{45, 50, {false, false}, 50, 0.25}}) {
    const Solved solved = solve_random(pond, 1e-8);
    EXPECT_TRUE(solved.solution.converged) << pond.columns;
    EXPECT_LT(solved.error, 1e-8) << pond.columns;
  }
}

TEST(LevelSolver, TakesAboutAsManyIterationsOnAnyGrid) {
  const int small = solve_random({20, 20, {false, false}, 1000, 0}, 1e-3).solution.iterations;
  const int large = solve_random({160, 160, {false, false}, 1000, 0}, 1e-3).solution.iterations;
  EXPECT_LE(large, small + 4);
}

// 100 and 50 turn odd on a coarser level.
TEST(LevelSolver, TakesAboutAsManyIterationsAcrossAnOddPeriodicSide) {
  const int even = solve_random({64, 32, {true, true}, 1000, 0}, 1e-3).solution.iterations;
  for (const auto& [columns, rows] : {std::pair(65, 32), std::pair(64, 33), std::pair(100, 50)})
    EXPECT_LE(solve_random({columns, rows, {true, true}, 1000, 0}, 1e-3).solution.iterations, even + 4)
        << columns;
}

TEST(LevelSolver, SaysWhenItFails) {
  EXPECT_FALSE(solve_random({9, 9, {false, false}, 10, 0}, 1e-8, true).solution.converged);
}

}  // namespace
}  // namespace slackwater::plane
