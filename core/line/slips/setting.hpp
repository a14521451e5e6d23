// One member's channel, in the terms that the checks share.
#pragma once

#include "core/line/problem.hpp"

namespace slackwater::slips {

// In m. Levels this far apart are more likely on two datums than in one channel.
constexpr double datum_gap = 20;

struct End {
  End(const LineProblem& problem, const Member& member, int side);

  // An incoming wave does so too, but for the waves that leave.
  bool holds_level() const {
    return kind == EndKind::level || kind == EndKind::depth || kind == EndKind::incoming_wave;
  }
  bool gives_discharge() const { return delivers(kind); }
  // Turns a discharge along x into an inflow.
  double inward() const { return side == west ? 1 : -1; }
  // Turns the value of the series into a level.
  double datum() const { return kind == EndKind::depth ? cell_bed : 0; }
  // The lower of the bed in the cell and at the face, so that half a cell of slope draws no warning.
  double bed() const { return std::min(cell_bed, face_bed); }
  // The key of the series or table, within this end.
  const char* condition() const;
  std::string key() const;
  // Of a rating curve: every row lies under the ground.
  bool is_rating_buried() const { return rating.keys.back() <= bed(); }

  int side;
  EndKind kind;
  const Series& series;
  const Table& rating;
  std::size_t cell, inner_cell;
  double cell_bed, face_bed;
};

struct Setting {
  Setting(const LineProblem& problem, std::size_t index);

  // Whether the case shows that no water is ever there.
  bool stays_dry() const;

  const LineProblem& problem;
  const Member& member;
  std::array<End, 2> ends;
  Interval bed;
  // Of the initial water and the levels held at the ends; minus infinity and 0 if there are none.
  double highest_level = -HUGE_VAL;
  double deepest = 0;
  double greatest_inflow = 0;  // of the ends and sources together, in m2/s even in a reach
};

// The first member goes without saying, as in the errors of a case.
std::string of_member(std::size_t index, const std::string& warning);

}  // namespace slackwater::slips
