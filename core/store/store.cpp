#include "core/store/store.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/store/publish.hpp"
#include "core/store/recovery.hpp"
#include "slackwater/result.hpp"

namespace slackwater {
namespace {

namespace fs = std::filesystem;

fs::path journal_path(const fs::path& result) { return beside(result, ".journal"); }

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

void remove_file(const fs::path& path) {
  std::error_code error;
  fs::remove(path, error);
  if (error) throw cannot_write(path, error.value());
}

// Nothing if the checkpoint cannot be read.
std::optional<bool> has_work_left(const fs::path& path) {
  try {
    const Checkpoint checkpoint(File(path, File::Mode::read), path.string(), {}, true);
    const auto& states = checkpoint.states();
    return checkpoint.header().last_frame_time < checkpoint.header().end_time &&
           std::any_of(states.begin(), states.end(), [](const MemberState& s) { return s.failure.empty(); });
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool is_unfinished_result(const fs::path& result) {
  try {
    return Result::from_file(result).attribute("status") == "unfinished";
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

fs::path checkpoint_path(const fs::path& result) { return beside(result, ".checkpoint"); }

fs::path checked_result_path(const fs::path& file, const CommonCase& setup) {
  if (file.empty()) return file;
  std::error_code ignored;
  if (file.filename().empty() || (is_there(file) && !fs::is_regular_file(file, ignored))) {
    throw WriteError(
        fmt::format("cannot write {}: it is not a regular file. Name a file with -o.", file.string()));
  }
  for (const fs::path& input : setup.input_files) {
    if (!fs::equivalent(input, file, ignored)) continue;
    throw InputError(fmt::format(
        "the result {} would replace an input of the case. Choose another name with -o.", file.string()));
  }
  // A result is put in place by renaming, which would replace a link rather than its target.
  return fs::is_symlink(file, ignored) && is_there(file) ? fs::canonical(file) : file;
}

std::optional<Checkpoint> find_checkpoint(const fs::path& result, const Catalogue& catalogue, bool verify) {
  const fs::path path = checkpoint_path(result);
  if (result.empty() || !is_there(path)) return std::nullopt;
  return Checkpoint(File(path, File::Mode::read), path.string(), catalogue.gains(), verify);
}

void protect_unfinished_run(const fs::path& result) {
  const fs::path path = checkpoint_path(result);
  // A journal alone cannot be restarted, so there is nothing to keep.
  if (result.empty() || !is_there(path)) return;
  const std::optional<bool> work_left = has_work_left(path);
  // The journal goes only once the result is whole, so it also shows a run that died while writing that.
  if (!is_there(journal_path(result)) && !(work_left ? *work_left : is_unfinished_result(result))) return;
  throw InputError(fmt::format(
      "the run that writes {} is unfinished, and a new one would discard its checkpoint. {} with --restart, "
      "or "
      "start afresh with --fresh.",
      result.string(), work_left ? "Go on" : "This program cannot read that file. Restore it and go on"));
}

Store::Store(fs::path result, const ResultLayout& layout) : result_(std::move(result)), layout_(layout) {
  if (!result_.empty()) lock_.emplace(result_);
}

void Store::begin() {
  if (!result_.empty()) remove_file(checkpoint_path(result_));
  journal_.emplace(result_.empty() ? File::anonymous() : File(journal_path(result_), File::Mode::create),
                   layout_);
}

void Store::resume(const Checkpoint& checkpoint) {
  const fs::path path = journal_path(result_);
  if (is_there(path) && journal_.emplace(Journal::reopen(path, layout_)).rewind_to(checkpoint)) return;
  Replacement replacement(path);
  try {
    recover_journal(result_, layout_, checkpoint,
                    journal_.emplace(File(replacement.draft(), File::Mode::create), layout_));
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "cannot restart, since the frames before the checkpoint are missing: {} Put the result back, or "
        "start afresh with --fresh.",
        error.what()));
  }
  journal_->sync();
  replacement.commit();
}

void Store::save(const CheckpointHeader& header, const std::function<void(CheckpointWriter&)>& fill) {
  std::optional<Replacement> replacement;
  if (!result_.empty()) {
    journal_->sync();
    replacement.emplace(checkpoint_path(result_));
  }
  File file = replacement ? File(replacement->draft(), File::Mode::create) : File::anonymous();
  CheckpointWriter writer(file, header);
  fill(writer);
  writer.finish();
  saved_.emplace(std::move(file), checkpoint_path(result_).string(), layout_.catalogue.gains(), false);
  peaks_.reset();
  if (replacement) replacement->commit();
}

const GaugePeaks& Store::peaks() {
  if (!peaks_) peaks_ = find_peaks(layout_, *journal_, saved_->header());
  return *peaks_;
}

std::string Store::publish(const Summary& summary) {
  return slackwater::publish(result_, layout_, *journal_, *saved_, peaks(), summary);
}

void Store::drop_journal() {
  journal_.reset();
  if (!result_.empty()) remove_file(journal_path(result_));
}

}  // namespace slackwater
