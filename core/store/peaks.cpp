#include "core/store/peaks.hpp"

namespace slackwater {

GaugePeaks find_peaks(const ResultLayout& layout, Journal& journal, const CheckpointHeader& header) {
  if (layout.gauges.empty()) return {};
  const std::size_t gauges = layout.setup.output.gauges.size();
  const SampleTimes times(layout.setup, header.gauge_interval);
  GaugePeaks peaks{Array(header.members * gauges, NAN), Array(header.members * gauges, NAN)};
  const auto visit = [&](const Variable* /*variable*/, int member, std::int64_t first, const Array& samples) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const std::size_t place = member * gauges + i % gauges;
      if (samples[i] <= peaks.values[place]) continue;
      peaks.values[place] = samples[i];
      peaks.times[place] = times.time_of(first + static_cast<std::int64_t>(i / gauges));
    }
  };
  journal.replay(visit, {}, layout.gauges.front());
  return peaks;
}

}  // namespace slackwater
