// The files of one run: result, checkpoint and journal. At every moment they allow a restart.
#pragma once

#include <optional>

#include "core/store/peaks.hpp"
#include "slackwater/run.hpp"

namespace slackwater {

// The result's real path. Throws if it is an input of the case, or no regular file.
std::filesystem::path checked_result_path(const std::filesystem::path& file, const CommonCase& setup);

std::filesystem::path checkpoint_path(const std::filesystem::path& result);
// The checkpoint beside a result, if there is one. With `verify`, throws InputError if it is damaged.
std::optional<Checkpoint> find_checkpoint(const std::filesystem::path& result, const Catalogue& catalogue,
                                          bool verify);

// Throws InputError if the files beside a result are those of a run that has not ended.
void protect_unfinished_run(const std::filesystem::path& result);

class Store {
 public:
  // With an empty path, all is kept in files without names. Touches nothing yet.
  Store(std::filesystem::path result, const ResultLayout& layout);

  void begin();
  void resume(const Checkpoint& checkpoint);
  Journal& journal() { return *journal_; }

  // `fill` writes the members.
  void save(const CheckpointHeader& header, const std::function<void(CheckpointWriter&)>& fill);
  Checkpoint& saved() { return *saved_; }
  // Up to what was last saved.
  const GaugePeaks& peaks();
  // Makes the result of what was last saved.
  std::string publish(const Summary& summary);
  // The result now holds all that the journal does.
  void drop_journal();

 private:
  std::filesystem::path result_;
  const ResultLayout& layout_;
  std::optional<Lock> lock_;
  std::optional<Journal> journal_;
  std::optional<Checkpoint> saved_;
  std::optional<GaugePeaks> peaks_;
};

}  // namespace slackwater
