// The standard-step method: the head E = z + h + u^2 / (2 g) rises upstream by the friction slope.
#include "core/line/backwater.hpp"

#include <algorithm>

#include "core/line/hydraulics.hpp"

namespace slackwater {
namespace {

class Backwater {
 public:
  Backwater(const LineProblem& problem, const Member& member)
      : problem_(problem), member_(member), hydraulics_(problem, member), bed_(member.fields.bed) {}

  double end_value(int side) const { return member_.ends[side].at(problem_.time.start); }

  // What the sources add from the left end to this many cell widths from it.
  double lateral_inflow(double up_to) const {
    double inflow = 0;
    for (std::size_t i = 0; i < problem_.sources.size(); ++i) {
      const Source& source = problem_.sources[i];
      const double fed = std::clamp(up_to, source.from, source.to) - source.from;
      inflow +=
          source_values_[i] * source.rise_per_unit * fed * problem_.cell_width() * member_.width_of_source(i);
    }
    return inflow;
  }
  double lateral_inflow() const { return lateral_inflow(static_cast<double>(bed_.size())); }

  // The level that an end sets for this outflow. At a free end it sets none.
  std::optional<double> level_at(int side, double outflow) const {
    const std::size_t cell = problem_.end_cell(side);
    switch (problem_.ends[side]) {
      case EndKind::level:
      case EndKind::incoming_wave:
        return end_value(side);
      case EndKind::depth:
        return bed_[cell] + end_value(side);
      case EndKind::rating:
        return Table{problem_.ratings[side].values, problem_.ratings[side].keys}.at(outflow);
      case EndKind::normal_depth:
        return bed_[cell] + normal_depth(cell, outflow, end_value(side));
      default:
        return std::nullopt;
    }
  }

  // A free end passes uniform flow if the bed falls towards it.
  double outlet_depth(int side, double outflow) const {
    const std::size_t cell = problem_.end_cell(side);
    if (const auto level = level_at(side, outflow)) return *level - bed_[cell];
    if (bed_.size() < 2) return 0;
    const double slope = (bed_[side == west ? 1 : cell - 1] - bed_[cell]) / problem_.cell_width();
    return slope > 0 ? normal_depth(cell, outflow, slope) : 0;
  }

  // Still water at this level, from an end up to the first dry cell. True if it reaches the other end.
  bool flood_from(int side, double level, Array& depth) const {
    for (std::size_t i = 0; i < bed_.size(); ++i) {
      const std::size_t cell = side == west ? i : bed_.size() - 1 - i;
      if (level <= bed_[cell]) return false;
      depth[cell] = std::max(depth[cell], level - bed_[cell]);
    }
    return true;
  }

  // From the outlet against the flow. Where no subcritical depth has the head, the flow passes at critical
  // depth.
  Array depths(const Array& discharge, int outlet) const {
    Array depth(bed_.size());
    const std::size_t last = problem_.end_cell(outlet);
    depth[last] = std::max(outlet_depth(outlet, std::abs(discharge[last])),
                           hydraulics_.critical_depth(last, discharge[last]));
    for (std::size_t below = last; below != problem_.end_cell(1 - outlet);) {
      const std::size_t cell = outlet == east ? below - 1 : below + 1;
      const double q = discharge[cell];
      const double head_below =
          std::max(head(below, depth[below], discharge[below]), weir_head(std::max(cell, below), q));
      if (q != 0) {
        depth[cell] = least_root_above(hydraulics_.critical_depth(cell, q), [&](double h) {
          return head(cell, h, q) - problem_.cell_width() * hydraulics_.friction_slope(cell, h, q) -
                 head_below;
        });
      } else if (depth[below] > 0) {  // nothing fills the land behind a dry crest
        depth[cell] = std::max(head_below - bed_[cell], 0.0);
      }
      below = cell;
    }
    return depth;
  }

 private:
  static Array values_at(const std::vector<Series>& series, double time) {
    Array values;
    for (const Series& one : series) values.push_back(one.at(time));
    return values;
  }
  double head(std::size_t cell, double h, double q) const {
    return bed_[cell] + h + hydraulics_.velocity_head(cell, h, q);
  }
  // What a weir at this face needs to pass the discharge freely.
  double weir_head(std::size_t face, double q) const {
    const auto& faces = problem_.weir_faces;
    const auto found = std::find(faces.begin(), faces.end(), static_cast<std::int64_t>(face));
    if (found == faces.end() || q == 0) return -HUGE_VAL;
    const Weir& weir = member_.weirs[found - faces.begin()];
    return weir.crest + std::pow(std::abs(q) / (weir.coefficient * weir.width), 2.0 / 3);
  }
  double normal_depth(std::size_t cell, double q, double slope) const {
    return q == 0 ? 0 : least_root_above(dry_depth, [&](double h) {
      return slope - hydraulics_.friction_slope(cell, h, q);
    });
  }

  const LineProblem& problem_;
  const Member& member_;
  const Hydraulics hydraulics_;
  const Array& bed_;
  Array source_values_ = values_at(member_.sources, problem_.time.start);
};

// Where no end fixes the flow, the water is taken to be at rest.
bool estimate_from_levels(const LineProblem& problem, const Backwater& backwater, Fields& fields) {
  const std::optional<double> levels[2] = {backwater.level_at(west, 0), backwater.level_at(east, 0)};
  if (!levels[west] && !levels[east]) return false;
  const Array& bed = fields.bed;
  fields.discharge.assign(bed.size(), 0);
  fields.depth.assign(bed.size(), 0);
  bool joined = false;
  for (const int side : {west, east}) {
    if (levels[side] && backwater.flood_from(side, *levels[side], fields.depth)) joined = true;
  }
  if (!joined) return true;
  // The surface is then straight. A free end holds no lake up, so it is no deeper than the other.
  const auto level_of = [&](int side) {
    if (levels[side]) return *levels[side];
    return *levels[1 - side] + std::min(0.0, bed[problem.end_cell(side)] - bed[problem.end_cell(1 - side)]);
  };
  const double rise =
      (level_of(east) - level_of(west)) / static_cast<double>(std::max<std::size_t>(bed.size() - 1, 1));
  for (std::size_t i = 0; i < bed.size(); ++i)
    fields.depth[i] = std::max(level_of(west) + rise * static_cast<double>(i) - bed[i], 0.0);
  return true;
}

}  // namespace

bool fills_or_drains(const LineProblem& problem, const Member& member) {
  if (problem.ends[west] != EndKind::periodic && !(problem.fixes_flow(west) && problem.fixes_flow(east)))
    return false;
  const Backwater backwater(problem, member);
  const double left = backwater.end_value(west);
  const double right = backwater.end_value(east);
  double turnover = std::abs(left) + std::abs(right);
  for (const Source& source : problem.sources)
    turnover += std::abs(backwater.lateral_inflow(source.to) - backwater.lateral_inflow(source.from));
  return std::abs(left - right + backwater.lateral_inflow()) > 1e-12 * turnover;
}

bool estimate_steady_flow(const LineProblem& problem, Member& member) {
  const Backwater backwater(problem, member);
  Fields& fields = member.fields;
  const bool left_fixed = problem.fixes_flow(west);
  if (left_fixed == problem.fixes_flow(east)) return estimate_from_levels(problem, backwater, fields);
  const int outlet = left_fixed ? east : west;
  const double at_left =
      left_fixed ? backwater.end_value(west) : backwater.end_value(east) - backwater.lateral_inflow();
  Array discharge(fields.bed.size());
  for (std::size_t i = 0; i < discharge.size(); ++i)
    discharge[i] = at_left + backwater.lateral_inflow(static_cast<double>(i) + 0.5);
  if (!backwater.level_at(outlet, 0) &&
      std::all_of(discharge.begin(), discharge.end(), [](double q) { return q == 0; }))
    return false;
  fields.depth = backwater.depths(discharge, outlet);
  fields.discharge = std::move(discharge);
  return true;
}

}  // namespace slackwater
