// Rasters that Python reads for the solver: arrays, and files through rasterio.
#pragma once

#include <nanobind/nanobind.h>

namespace slackwater {

void bind_rasters(nanobind::module_& module);

}  // namespace slackwater
