#include "core/input/demand.hpp"

#include <fmt/format.h>

namespace slackwater {

// In parts, so that a flow to and fro does not cancel its own withdrawals.
void Demand::add(const Series& series, double inflow_per_unit, Interval run) {
  const int parts = series.is_constant() ? 1 : 61;
  const double length = run.width() / parts;
  for (int part = 0; part < parts; ++part) {
    const double from = run.low + part * length;
    const double volume = inflow_per_unit * series.mean(from, from + length) * length;
    gain_ += volume;
    withdrawal_ += std::max(0.0, -volume);
  }
}

std::string Demand::shortfall(double gained, const char* unit) const {
  const double missing = gained - gain_;
  if (withdrawal_ == 0 || missing <= 0.05 * withdrawal_) return "";
  const double asked = std::max(withdrawal_, missing);
  return fmt::format("the withdrawal was not met: the water gave {:.5g} of the {:.6g} {} asked",
                     asked - missing, asked, unit);
}

}  // namespace slackwater
