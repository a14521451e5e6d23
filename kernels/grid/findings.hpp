// Gathers what the host needs after a step: one report a plan, and the cells under the gauges.
#pragma once

#include "kernels/grid/batch.hpp"

namespace slackwater {

// Folds `batch.partial_reports`, in an order that depends on the layout alone.
void fold_reports(const Batch& batch, const Span<Report>& reports);

void read_probes(const Batch& batch, const Span<std::int64_t>& cells, const Span<Probe>& probes);

}  // namespace slackwater
