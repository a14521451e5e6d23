#include "core/store/recovery.hpp"

#include <fmt/format.h>

#include "core/store/tiles.hpp"
#include "slackwater/result.hpp"

namespace slackwater {
namespace {

// By rows of tiles, so that each tile is unpacked once.
void recover_map(const Result& result, const ResultLayout& layout, const Variable& variable, int member,
                 std::size_t frame, Journal& journal) {
  const Block grid = layout.catalogue.grid();
  const std::size_t rows = grid.rows;
  const std::size_t height = hdf5::tile_length(rows);
  journal.begin(variable, member, static_cast<std::int64_t>(frame));
  for (std::size_t top = 0; top < rows; top += height) {
    const std::size_t count = std::min(height, rows - top);
    const Array values =
        result.values(variable.name, layout.led_by<std::size_t>(member, {frame, top}), count);
    if (values.size() != count * grid.columns)
      throw InputError(fmt::format("the result's {} does not fit its grid.", variable.name));
    journal.extend(values);
  }
}

}  // namespace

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
  // The variables first appear in the order of a run, so the next result is laid out as that run's would be.
  constexpr std::int64_t piece = 1 << 10;
  for (int member = 0; member < members; ++member) {
    const std::int64_t samples = checkpoint.states()[member].samples;
    for (std::int64_t first = 0; first < samples; first += piece) {
      journal.append_samples(member, first, [&](std::size_t variable) {
        return stored(*layout.sampled[variable], member, first, std::min(piece, samples - first));
      });
    }
  }
  for (std::int64_t frame = 0; frame < checkpoint.header().frames; ++frame) {
    for (int member = 0; member < members; ++member) {
      for (const auto* group : {&layout.balance, &layout.frames}) {
        for (const Variable* variable : *group) {
          if (layout.catalogue.is_map(*variable)) {
            recover_map(result, layout, *variable, member, frame, journal);
          } else {
            journal.append(*variable, member, frame, stored(*variable, member, frame, 1));
          }
        }
      }
    }
    journal.append_time(frame, result.values("time", {static_cast<std::size_t>(frame)}).at(0));
  }
}

}  // namespace slackwater
