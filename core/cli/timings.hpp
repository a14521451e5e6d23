// The measurements of `slackwater bench`. Each times stepping alone.
#pragma once

#include "core/input/document.hpp"
#include "core/line/choices.hpp"

namespace slackwater {

// Cell updates and simulated seconds per wall second, for a slow wave over a wavy bed.
Json time_scheme(const Scheme& scheme, std::int64_t cells, double seconds);

// The Froude number of a uniform flow below which `implicit` covers more time than `explicit_twin`.
Json find_crossover(const Scheme& explicit_twin, const Scheme& implicit, std::int64_t cells, double seconds);

// The Courant number of gravity waves at which imex2 is timed on the plane.
constexpr double plane_courant = 40;

// Rows like those of `time_scheme`, for exex2 and then imex2 on a square of `side` by `side` wet cells.
Json time_plane(std::int64_t side, double seconds);

// As `find_crossover`, for imex2 against exex2 on such a square.
Json find_plane_crossover(std::int64_t side, double seconds);

// Wall time and level error of exex2 and imex2 on the estuary, against exex2 on `reference_cells`.
Json time_estuary(std::int64_t reference_cells);

}  // namespace slackwater
