#include "core/plane/outset.hpp"

#include "core/plane/spread.hpp"
#include "core/run/motion_size.hpp"
#include "kernels/base/orderless_sum.hpp"
#include "kernels/physics/thresholds.hpp"

namespace slackwater::plane {
namespace {

bool is_wet_at_start(const Fields& fields, std::size_t index) {
  return !std::isnan(fields.bed[index]) && fields.depth[index] > dry_depth;
}

// Of each row and column of a block, as far as a sweep from the north-west has come.
struct Stretches {
  std::vector<Stretch> rows, columns;

  // Those that cross the west and north sides of the block, or else the east and south.
  std::vector<Message> crossing(const Spread& spread, bool entering) {
    const Block& own = spread.own();
    const Block beside{entering ? own.column - 1 : own.end_column(), own.row, 1, own.rows};
    const Block beyond{own.column, entering ? own.row - 1 : own.end_row(), own.columns, 1};
    std::vector<Message> messages;
    for (int peer = 0; peer < spread.ranks(); ++peer) {
      if (const Block part = beside.within(spread.block_of(peer)); part.rows > 0)
        messages.push_back({peer, &rows[part.row - own.row], part.rows * sizeof(Stretch)});
      if (const Block part = beyond.within(spread.block_of(peer)); part.columns > 0)
        messages.push_back({peer, &columns[part.column - own.column], part.columns * sizeof(Stretch)});
    }
    return messages;
  }
};

// A vortex has little range of level, but much of discharge, and so keeps its large steps.
// Each rank goes on with the stretches that its neighbours to the west and north hand to it.
double highest_first_wave(const Setup& setup, const Fields& fields, double celerity) {
  const Spread spread(setup);
  const Block& own = spread.own();
  double wave = 0;
  spread.roll_call();
  for (const std::vector<double>* discharge : {&fields.discharge_x, &fields.discharge_y}) {
    Stretches stretches{std::vector<Stretch>(own.rows), std::vector<Stretch>(own.columns)};
    setup.peers->exchange({}, stretches.crossing(spread, true));
    std::size_t index = 0;
    for (Stretch& row : stretches.rows) {
      for (Stretch& column : stretches.columns) {
        for (Stretch* stretch : {&row, &column}) {
          if (!is_wet_at_start(fields, index)) {
            *stretch = {};
            continue;
          }
          stretch->level.see(fields.bed[index] + fields.depth[index]);
          stretch->depth.see(fields.depth[index]);
          if (!discharge->empty()) stretch->discharge.see((*discharge)[index]);
          wave = std::max(wave, stretch->wave(celerity));
        }
        ++index;
      }
    }
    setup.peers->exchange(stretches.crossing(spread, false), {});
  }
  return spread.greatest(wave);
}

// In m2/s.
double first_entering(const Fields& fields, int side, std::int64_t index) {
  const std::vector<double>& discharge =
      side == west || side == east ? fields.discharge_x : fields.discharge_y;
  if (discharge.empty()) return 0;
  return side == west || side == south ? discharge[index] : -discharge[index];
}

Waterfront waterfront_of(const Opening& opening, const Setup& setup, const Fields& fields) {
  const Spread spread(setup);
  Waterfront own;
  OrderlessSum entering;
  for (const Face face : opening.faces) {
    const auto index = spread.index_of(face.cell);
    if (!index) continue;
    own.lowest_bed = std::min(own.lowest_bed, fields.bed[*index]);
    entering += first_entering(fields, face.side, *index) * setup.cell_width;
    if (!is_wet_at_start(fields, *index)) continue;
    const double level = fields.bed[*index] + fields.depth[*index];
    own.levels = hull(own.levels, {level, level});
    ++own.wet_faces;
  }
  return {spread.total(own.wet_faces), 0.0 - spread.greatest(-own.lowest_bed), spread.hull(own.levels),
          spread.reduced<add_up<OrderlessSum>>(entering).value()};
}

}  // namespace

Outset outset_of(const Setup& setup, const Fields& fields) {
  const Spread spread(setup);
  Interval levels{HUGE_VAL, -HUGE_VAL};
  double deepest = 0;
  OrderlessSum depths;
  std::int64_t wet_cells = 0;
  for (std::size_t index = 0; index < fields.depth.size(); ++index) {
    if (!is_wet_at_start(fields, index)) continue;
    const double level = fields.bed[index] + fields.depth[index];
    levels = hull(levels, {level, level});
    deepest = std::max(deepest, fields.depth[index]);
    depths += fields.depth[index];
    ++wet_cells;
  }
  Outset outset;
  outset.beds = spread.range_of(fields.bed);
  outset.levels = spread.hull(levels);
  outset.deepest = spread.greatest(deepest);
  for (const Opening& opening : setup.openings)
    outset.fronts.push_back(waterfront_of(opening, setup, fields));
  if (!outset.is_wet()) return outset;
  outset.mean_depth = spread.reduced<add_up<OrderlessSum>>(depths).value();
  outset.mean_depth /= static_cast<double>(spread.total(wet_cells));
  outset.highest_wave = highest_first_wave(setup, fields, std::sqrt(setup.gravity * outset.deepest));
  return outset;
}

}  // namespace slackwater::plane
