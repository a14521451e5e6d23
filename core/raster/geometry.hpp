// From a raster's header to a grid of square cells in metres, or to the command that would make it one.
#pragma once

#include "core/raster/source.hpp"

namespace slackwater {

Grid checked_grid(const RasterHeader& header, const std::filesystem::path& file);

// One word of a shell's command, whatever the path holds.
std::string shell_word(const std::filesystem::path& file);

}  // namespace slackwater
