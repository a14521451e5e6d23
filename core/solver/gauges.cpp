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

void Gauges::sample(const Probe* probes, const double* beds, double share, double* row) const {
  const std::size_t count = east_weights_.size();
  for (std::size_t gauge = 0; gauge < count; ++gauge) {
    const auto at = [&](int side, const double(Probe::*field)[2]) {
      const double* values = probes[2 * gauge + side].*field;
      return between(values[0], values[1], share);
    };
    const double west_depth = at(west, &Probe::depth);
    const double east_depth = at(east, &Probe::depth);
    // The level of dry land is no water level, so at a shore the gauge reads its own cell.
    const bool at_shore = west_depth <= dry_depth || east_depth <= dry_depth;
    const double weight = at_shore ? std::round(east_weights_[gauge]) : east_weights_[gauge];
    row[gauge] = between(west_depth + beds[2 * gauge + west], east_depth + beds[2 * gauge + east], weight);
    row[count + gauge] = between(at(west, &Probe::discharge), at(east, &Probe::discharge), weight);
  }
}

}  // namespace slackwater
