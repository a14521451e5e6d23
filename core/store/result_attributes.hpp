// What a result says of its run, in the attributes of the file.
#pragma once

#include "core/store/checkpoint.hpp"
#include "core/store/netcdf_writer.hpp"
#include "core/store/result_layout.hpp"
#include "slackwater/run.hpp"

namespace slackwater {

void describe_run(NetcdfWriter& out, const ResultLayout& layout, const Checkpoint& checkpoint);
// Without the wall time, so that equal runs give equal files. `warnings` are those from before the run.
void describe_summary(NetcdfWriter& out, const Summary& summary, std::vector<std::string> warnings);

}  // namespace slackwater
