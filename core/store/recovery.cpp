#include "core/store/recovery.hpp"

#include <fmt/format.h>

#include "slackwater/result.hpp"

namespace slackwater {

void recover_journal(const std::filesystem::path& file, const ResultLayout& layout,
                     const Checkpoint& checkpoint, Journal& journal) {
  const Result result = Result::from_file(file);
  if (result.attribute("signature") != checkpoint.header().signature()) {
    throw InputError(fmt::format("{} is from another run than its checkpoint.", file.string()));
  }
  const auto stored = [&](const Variable& variable, int member, std::size_t index, std::size_t rows) {
    // A gauge's variable or a balance term may be newer than the result.
    if (variable.role != Role::frame && !result.has(variable.name)) return Array();
    return result.values(variable.name, layout.led_by<std::size_t>(member, {index}), rows);
  };
  const auto members = static_cast<int>(layout.setup.member_count());
  for (std::int64_t frame = 0; frame < checkpoint.header().frames; ++frame) {
    for (int member = 0; member < members; ++member) {
      for (const auto* group : {&layout.frames, &layout.balance}) {
        for (const Variable* variable : *group)
          journal.append(*variable, member, frame, stored(*variable, member, frame, 1));
      }
    }
    journal.append_time(frame, result.values("time", {static_cast<std::size_t>(frame)}).at(0));
  }
  constexpr std::int64_t piece = 1 << 10;
  for (int member = 0; member < members; ++member) {
    const std::int64_t samples = checkpoint.states()[member].samples;
    for (std::int64_t first = 0; first < samples; first += piece) {
      journal.append_samples(member, first, [&](std::size_t variable) {
        return stored(*layout.sampled[variable], member, first, std::min(piece, samples - first));
      });
    }
  }
}

}  // namespace slackwater
