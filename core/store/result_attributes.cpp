#include "core/store/result_attributes.hpp"

#include <algorithm>

#include "core/version.hpp"
#include "kernels/base/runtime.hpp"

namespace slackwater {
namespace {

// A message a line, as UTF-8 that every reader takes, whatever bytes a file's name has put into it.
std::string as_lines(const std::vector<std::string>& messages) {
  std::string text;
  for (std::string message : messages) {
    std::replace_if(
        message.begin(), message.end(), [](unsigned char c) { return c < ' '; }, ' ');
    text += (text.empty() ? "" : "\n") + message;
  }
  return Json::parse(Json(text).dump(-1, ' ', false, Json::error_handler_t::replace)).get<std::string>();
}

const char* status_of_run(const Checkpoint& checkpoint, double end) {
  const auto& states = checkpoint.states();
  if (std::any_of(states.begin(), states.end(), [](const MemberState& s) { return !s.failure.empty(); }))
    return "failed";
  return checkpoint.header().last_frame_time < end ? "unfinished" : "complete";
}

}  // namespace

void describe_run(NetcdfWriter& out, const ResultLayout& layout, const Checkpoint& checkpoint) {
  out.attribute("/", "format_version", hdf5::result_format_version);
  out.attribute("/", "program_version", program_version);
  out.attribute("/", "backend", runtime_info().backend);
  out.attribute("/", "model", layout.catalogue.model);
  out.attribute("/", "scheme", layout.setup.stepping.name);
  out.attribute("/", "status", status_of_run(checkpoint, layout.setup.time.end));
  out.attribute("/", "signature", checkpoint.header().signature());
  out.attribute("/", "case", layout.setup.resolved);
}

void describe_summary(NetcdfWriter& out, const Summary& summary, std::vector<std::string> warnings) {
  out.attribute("/", "cells", summary.cells);
  out.attribute("/", "members", summary.members);
  out.attribute("/", "steps", summary.steps);
  out.attribute("/", "rejected_steps", summary.rejected_steps);
  out.attribute("/", "end_time", summary.end_time);
  out.attribute("/", "volume_error", summary.volume_error);
  out.attribute("/", "max_speed", summary.max_speed);
  out.attribute("/", "step_limited_by", summary.step_limited_by);
  for (const auto& [name, value] : {std::pair("step_limited_at", summary.step_limited_at),
                                    std::pair("step_limited_at_y", summary.step_limited_at_y),
                                    std::pair("mean_iterations", summary.mean_iterations)}) {
    if (!std::isnan(value)) out.attribute("/", name, value);
  }
  out.attribute("/", "failures", as_lines(summary.failures));
  warnings.insert(warnings.end(), summary.warnings.begin(), summary.warnings.end());
  out.attribute("/", "warnings", as_lines(warnings));
}

}  // namespace slackwater
