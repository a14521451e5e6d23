// Reads a case on several ranks, and compares what they get with what one does.
#pragma once

#include <fmt/ranges.h>

#include <random>

#include "core/run/reader.hpp"
#include "tests/plane/case_trial.hpp"
#include "tests/plane/thread_peers.hpp"

namespace slackwater::test::reading {

// All that must be the same on every rank, by name.
inline std::map<std::string, std::string> common_facts(const plane::PlaneProblem& problem) {
  std::map<std::string, std::string> facts;
  const auto note = [&](const std::string& name, const auto&... values) {
    ((facts[name] += fmt::format("{} ", values)), ...);
  };
  const auto note_faces = [&](const std::string& name, const std::vector<plane::Face>& faces) {
    for (const plane::Face face : faces) note(name, face.cell, face.side, face.sign);
  };
  const plane::Setup& setup = problem.setup;
  note("case", problem.resolved, problem.inside_cells, setup.patches, setup.probed_cells);
  note("warnings", problem.warnings);
  for (const plane::Opening& opening : setup.openings) note_faces("openings", opening.faces);
  for (const auto& faces : setup.sections) note_faces("sections", faces);
  for (const plane::Source& source : problem.sources)
    note("sources", source.cells, source.rise_per_unit, source.patches);
  for (const plane::Member& member : problem.members) {
    const plane::Outset& outset = member.outset;
    note("probed beds", member.probed_beds);
    note("outset", outset.beds.low, outset.beds.high, outset.levels.low, outset.levels.high, outset.deepest,
         outset.mean_depth, outset.highest_wave);
    for (const plane::Waterfront& front : outset.fronts)
      note("fronts", front.wet_faces, front.lowest_bed, front.levels.low, front.levels.high, front.entering);
  }
  const Fingerprint fingerprint = fingerprint_of(problem, problem.time.end);
  note("fingerprint", fingerprint.values, fingerprint.formulas, fingerprint.texts);
  return facts;
}

template <class T>
std::vector<T> cut_out(const std::vector<T>& whole, int columns, const Block& block) {
  std::vector<T> part;
  for (int row = block.row; !whole.empty() && row < block.end_row(); ++row) {
    const auto first = whole.begin() + std::int64_t{row} * columns + block.column;
    part.insert(part.end(), first, first + block.columns);
  }
  return part;
}

class SplitCase : public PlaneCase {
 protected:
  using Shared = std::shared_ptr<const plane::PlaneProblem>;

  struct Reading {
    std::vector<Shared> problems;  // by rank
    std::vector<std::string> errors;
  };

  static inline thread_local int this_rank = 0;

  Reading read_on(int ranks, const Settings& settings, Capacity capacity = {1e12}) {
    const CaseText text{parse(pond, settings).dump(), "", folder.path()};
    capacity.ranks = ranks;
    Reading reading{std::vector<Shared>(ranks), {}};
    reading.errors = teams_.emplace_back(ranks).run([&](const Peers& peers) {
      this_rank = peers.rank();
      reading.problems[this_rank] = std::dynamic_pointer_cast<const plane::PlaneProblem>(
          read_problem({plane::plane_kind()}, text, {}, capacity, peers));
    });
    return reading;
  }

  // Returns the problem of one rank.
  Shared expect_same_on(const std::vector<int>& rank_counts, const Settings& settings) {
    const Reading alone = read_on(1, settings);
    if (!alone.errors[0].empty()) throw std::runtime_error(alone.errors[0]);
    const plane::PlaneProblem& one = *alone.problems[0];
    const auto facts = common_facts(one);
    for (const int ranks : rank_counts) {
      const Reading split = read_on(ranks, settings);
      EXPECT_THAT(split.errors, testing::Each(""));
      for (int rank = 0; rank < ranks && split.problems[rank]; ++rank) {
        SCOPED_TRACE(fmt::format("rank {} of {}", rank, ranks));
        const plane::PlaneProblem& part = *split.problems[rank];
        EXPECT_EQ(part.blocks().size(), static_cast<std::size_t>(ranks));
        EXPECT_EQ(part.blocks(), split.problems[0]->blocks());
        for (const auto& [name, fact] : common_facts(part)) EXPECT_EQ(fact, facts.at(name)) << name;
        expect_block_of(one, part);
      }
    }
    return alone.problems[0];
  }

  void expect_same_refusal(const Settings& settings, const std::string& part) {
    const std::string alone = read_on(1, settings).errors[0];
    EXPECT_THAT(alone, HasSubstr(part));
    for (const int ranks : {2, 5})
      EXPECT_THAT(read_on(ranks, settings).errors, testing::Each(alone)) << ranks;
  }

  // Cells of 1 m from the origin: a rough sea bed with islands, holes and a corner of NODATA.
  static Vector archipelago(int columns, int rows, unsigned seed) {
    std::mt19937 random(seed);
    Vector bed;
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        const bool outside = random() % 16 == 0 || (column > columns / 2 && row < rows / 3);
        const double roughness = static_cast<double>(random() % 1000) / 700;
        bed.push_back(outside ? gap : 3 * std::sin(column / 7.0) * std::cos(row / 5.0) - 2 + roughness);
      }
    }
    return bed;
  }

 private:
  static void expect_block_of(const plane::PlaneProblem& one, const plane::PlaneProblem& part) {
    using plane::Fields;
    const Block block = part.setup.block();
    EXPECT_TRUE(part.setup.patch_of_cell == cut_out(one.setup.patch_of_cell, one.grid.columns, block));
    for (std::size_t i = 0; i < one.members.size(); ++i) {
      for (const auto field : {&Fields::bed, &Fields::depth, &Fields::discharge_x, &Fields::discharge_y,
                               &Fields::drag, &Fields::infiltration}) {
        const Vector expected = cut_out(one.members[i].fields.*field, one.grid.columns, block);
        const Vector& found = part.members[i].fields.*field;
        EXPECT_TRUE(
            std::equal(found.begin(), found.end(), expected.begin(), expected.end(),
                       [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }));
      }
    }
  }

  std::deque<ThreadRanks> teams_;  // the problems refer to them
};

}  // namespace slackwater::test::reading
