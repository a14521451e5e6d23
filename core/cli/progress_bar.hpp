#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace slackwater {

// Progress and time left on standard error: a bar on a terminal, and otherwise a line now and then.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void show(double share_done);

 private:
  bool terminal_;
  std::chrono::steady_clock::time_point started_;
  std::optional<double> first_share_;  // not 0 after a restart
  double next_seconds_;
  bool drawn_ = false;
};

}  // namespace slackwater
