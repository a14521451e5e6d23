// MPI counts in int, so a long message goes in pieces.
#pragma once

#include <mpi.h>

#include <algorithm>

namespace slackwater {

constexpr std::size_t piece_bytes = std::size_t{1} << 30;

// The length of the piece that starts at `done`.
inline int piece(std::size_t done, std::size_t bytes) {
  return static_cast<int>(std::min(piece_bytes, bytes - done));
}

}  // namespace slackwater
