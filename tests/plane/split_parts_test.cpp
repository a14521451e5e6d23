// The cut of a grid into blocks, and the sum that does not depend on it.
#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "kernels/base/orderless_sum.hpp"
#include "kernels/plane/partition.hpp"

namespace slackwater::test {
namespace {

void expect_exact_cover(const std::vector<Block>& blocks, int columns, int rows) {
  std::int64_t cells = 0;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    cells += blocks[i].cells();
    EXPECT_EQ(blocks[i].within({0, 0, columns, rows}), blocks[i]);
    for (std::size_t k = 0; k < i; ++k) EXPECT_EQ(blocks[i].within(blocks[k]).cells(), 0);
  }
  EXPECT_EQ(cells, std::int64_t{columns} * rows);
}

TEST(Census, BlocksCoverAnyGridOnce) {
  std::mt19937 random(1);
  const auto up_to = [&](int most) { return 1 + static_cast<int>(random() % most); };
  for (int trial = 0; trial < 200; ++trial) {
    const int columns = up_to(trial % 2 == 0 ? 70 : 3000);
    const int rows = up_to(trial % 3 == 0 ? 40 : 900);
    const int ranks = up_to(12);
    plane::Census census(columns, rows, ranks);
    if (trial % 4 == 0) census.count_all();
    for (int i = up_to(40); i > 1; --i) census.count(up_to(columns) - 1, up_to(rows) - 1);
    const std::vector<Block> blocks = census.blocks();
    ASSERT_EQ(blocks.size(), static_cast<std::size_t>(ranks));
    expect_exact_cover(blocks, columns, rows);
  }
}

TEST(Census, RanksGetEqualSharesOfTheDomain) {
  constexpr int columns = 1501, rows = 703;
  // A river that winds through the north-west.
  const auto is_inside = [](int x, int y) { return x < 1100 && std::abs(y - 220 - (x % 400) / 2) < 170; };
  for (const int ranks : {2, 3, 7}) {
    plane::Census census(columns, rows, ranks);
    const auto for_each_inside = [&](const Block& block, const auto& visit) {
      for (int y = block.row; y < block.end_row(); ++y) {
        for (int x = block.column; x < block.end_column(); ++x) {
          if (is_inside(x, y)) visit(x, y);
        }
      }
    };
    for_each_inside({0, 0, columns, rows}, [&](int x, int y) { census.count(x, y); });
    const double mean = std::accumulate(census.counts.begin(), census.counts.end(), 0.0) / ranks;
    for (const Block& block : census.blocks()) {
      double share = 0;
      for_each_inside(block, [&](int /*x*/, int /*y*/) { ++share; });
      EXPECT_LT(share, 1.1 * mean) << ranks;
    }
  }
}

TEST(Census, TheLargestGridIsCutEvenlyForManyRanks) {
  plane::Census census(44'000, 45'001, 24);
  census.count_all();
  const std::vector<Block> blocks = census.blocks();
  expect_exact_cover(blocks, 44'000, 45'001);
  for (const Block& block : blocks)
    EXPECT_LT(static_cast<double>(block.cells()), 1.04 * 44'000 * 45'001 / 24);
}

TEST(Census, RanksWithoutATileComeLast) {
  plane::Census census(5, 3, 3);
  census.count_all();
  EXPECT_EQ(census.blocks(), (std::vector<Block>{{0, 0, 5, 3}, {}, {}}));
}

double orderless(const std::vector<double>& terms, std::size_t group = 1) {
  OrderlessSum sum;
  for (std::size_t first = 0; first < terms.size(); first += group) {
    OrderlessSum part;
    for (std::size_t i = first; i < std::min(first + group, terms.size()); ++i) part += terms[i];
    sum += part;
  }
  return sum.value();
}

TEST(OrderlessSum, NoOrderOrGroupingChangesABit) {
  std::mt19937_64 random(2);
  std::uniform_real_distribution<double> mantissa(-1, 1);
  for (const int powers : {1, 40, 150, 2000}) {
    std::vector<double> terms(300);
    for (double& term : terms)
      term = std::ldexp(mantissa(random), static_cast<int>(random() % powers) - powers / 2);
    // Their cancelling bares what the small terms lost.
    const double greatest = *std::max_element(terms.begin(), terms.end());
    terms.insert(terms.end(), {1e6 * greatest, -1e6 * greatest});
    const double first = orderless(terms);
    for (std::size_t group = 1; group < 200; group += 11) {
      std::shuffle(terms.begin(), terms.end(), random);
      EXPECT_EQ(orderless(terms, group), first);
    }
  }
}

TEST(OrderlessSum, IsWithinABitOfTheExactSum) {
  std::mt19937_64 random(3);
  for (int power = -1074; power < 950; power += 7) {
    std::vector<double> terms;
    std::int64_t exact = 0;
    for (int i = 0; i < 100; ++i) {
      const std::int64_t whole =
          (static_cast<std::int64_t>(random() >> 11) - (std::int64_t{1} << 52)) >> (i % 30);
      exact += whole;
      terms.push_back(std::ldexp(static_cast<double>(whole), power));
    }
    const double expected = std::ldexp(static_cast<double>(exact), power);
    EXPECT_NEAR(orderless(terms), expected, 0x1p-52 * std::abs(expected)) << power;
  }
}

TEST(OrderlessSum, KeepsWhatCancellingLeaves) {
  constexpr double least = std::numeric_limits<double>::denorm_min();
  constexpr double most = std::numeric_limits<double>::max();
  EXPECT_EQ(orderless({}), 0);
  EXPECT_EQ(orderless({1e20, 3, -1e20}), 3);
  EXPECT_EQ(orderless({1, -(1 - 0x1p-53)}), 0x1p-53);
  EXPECT_EQ(orderless({least, 5 * least, -2 * least}), 4 * least);
  EXPECT_EQ(orderless({most, most, -most}), most);
  for (const double term : {0.1, -1e-310, 1e300, 1 / 3.0}) EXPECT_EQ(orderless({term}), term);
}

TEST(OrderlessSum, ShowsWhatIsNotFinite) {
  for (const double term : {HUGE_VAL, -HUGE_VAL, std::nan("")})
    EXPECT_TRUE(std::isnan(orderless({1, term, 2}, 2)));
  EXPECT_EQ(orderless({1e308, 1e308}), HUGE_VAL);
}

}  // namespace
}  // namespace slackwater::test
