#include "kernels/grid/findings.hpp"

#include "kernels/grid/launch.hpp"
#include "kernels/grid/tally.hpp"

namespace slackwater {
namespace {

constexpr int fan_in = 64;

// Merges each group of reports `stride` apart into its first.
struct Fold {
  static constexpr const char* name = "fold_reports";
  std::int64_t stride;
  Span<Report> reports;

  SLACKWATER_INLINE void run(const Batch& batch, int slot, int group) const {
    const std::int64_t origin = std::int64_t{slot} * batch.items;
    const std::int64_t first = group * stride * fan_in;
    Report sum = batch.partial_reports(origin + first);
    for (std::int64_t i = first + stride; i < first + stride * fan_in && i < batch.items; i += stride) {
      merge(sum, batch.partial_reports(origin + i));
    }
    (stride * fan_in >= batch.items ? reports(slot) : batch.partial_reports(origin + first)) = sum;
  }
};

struct ReadProbes {
  static constexpr const char* name = "read_probes";
  Span<std::int64_t> cells;
  Span<Probe> probes;

  SLACKWATER_INLINE void run(const Batch& batch, int slot, int index) const {
    const Plan& plan = batch.plans(slot);
    if (!plan.probed) return;
    Probe& probe = probes(slot * cells.extent(0) + index);
    for (int after = 0; after < 2; ++after) {
      probe.depth[after] = batch.at(field::depth + (plan.buffer ^ after), plan.member, cells(index));
      probe.discharge[after] = batch.at(field::discharge + (plan.buffer ^ after), plan.member, cells(index));
    }
  }
};

}  // namespace

void fold_reports(const Batch& batch, const Span<Report>& reports) {
  int groups = batch.items;
  std::int64_t stride = 1;
  do {
    groups = (groups + fan_in - 1) / fan_in;
    for_each_plan(batch, groups, Fold{stride, reports});
    stride *= fan_in;
  } while (groups > 1);
}

void read_probes(const Batch& batch, const Span<std::int64_t>& cells, const Span<Probe>& probes) {
  for_each_plan(batch, static_cast<int>(cells.extent(0)), ReadProbes{cells, probes});
}

}  // namespace slackwater
