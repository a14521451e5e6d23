#include "core/cli/progress_bar.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace slackwater {
namespace {

std::string duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

ProgressBar::ProgressBar() : terminal_(isatty(STDERR_FILENO) != 0), next_seconds_(terminal_ ? 0.2 : 2) {}

ProgressBar::~ProgressBar() {
  if (drawn_) std::cerr << "\r\033[K" << std::flush;
}

void ProgressBar::show(double share_done) {
  if (!first_share_) {
    first_share_ = share_done;
    started_ = std::chrono::steady_clock::now();
  }
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  if (seconds < next_seconds_ || share_done <= *first_share_) return;
  next_seconds_ = seconds + (terminal_ ? 0.2 : std::min(seconds, 60.0));
  const std::string text = fmt::format("{:3.0f}%, {} left", 100 * share_done,
                                       duration(seconds * (1 - share_done) / (share_done - *first_share_)));
  constexpr std::size_t width = 30;
  const std::string bar(static_cast<std::size_t>(share_done * width), '#');
  std::cerr << (terminal_ ? fmt::format("\r[{:<{}}] {}\033[K", bar, width, text) : text + "\n") << std::flush;
  drawn_ = terminal_;
}

}  // namespace slackwater
