#include "core/solver/gauges.hpp"

#include <algorithm>

namespace slackwater {
namespace {

double between(double a, double b, double share) { return share == 1 ? b : a + share * (b - a); }

}  // namespace

Gauges::Gauges(const Problem& problem, double interval)
    : start_(problem.time.start),
      end_(problem.time.end),
      interval_(interval),
      samples_(problem.output.gauges.empty()
                   ? 0
                   : 1 + static_cast<std::int64_t>((end_ - start_) / interval * (1 + 1e-12))) {
  const Domain& domain = problem.domain;
  for (const Gauge& gauge : problem.output.gauges) {
    const double place = std::clamp((gauge.x - domain.left) / domain.cell_width() - 0.5, 0.0,
                                    static_cast<double>(domain.cells - 1));
    const auto cell = static_cast<std::int64_t>(place);
    cells_.insert(cells_.end(), {cell, std::min(cell + 1, domain.cells - 1)});
    east_weights_.push_back(place - static_cast<double>(cell));
  }
}

double Gauges::time_of(std::int64_t sample) const {
  const double time = start_ + static_cast<double>(sample) * interval_;
  return time > end_ - 1e-12 * (end_ - start_) ? end_ : time;
}

bool Gauges::is_due(std::int64_t sample, double time) const {
  return sample < samples_ && time_of(sample) <= time;
}

void Gauges::sample(const Engine& engine, int plan, const std::vector<double>& bed, double share,
                    std::vector<double>& row) const {
  const std::size_t count = east_weights_.size();
  const std::size_t first = row.size();
  row.resize(first + 2 * count);
  for (std::size_t gauge = 0; gauge < count; ++gauge) {
    std::array<double, 2> level{};
    std::array<double, 2> discharge{};
    double weight = east_weights_[gauge];
    for (const int side : {west, east}) {
      const Probe& probe = engine.probe(plan, static_cast<int>(2 * gauge) + side);
      const double depth = between(probe.depth[0], probe.depth[1], share);
      level[side] = depth + bed[cells_[2 * gauge + side]];
      discharge[side] = between(probe.discharge[0], probe.discharge[1], share);
      // The level of dry land is no water level, so at a shore the gauge reads its own cell.
      if (depth <= dry_depth) weight = std::round(weight);
    }
    row[first + gauge] = between(level[west], level[east], weight);
    row[first + count + gauge] = between(discharge[west], discharge[east], weight);
  }
}

}  // namespace slackwater
