// The arrays of a plane. Those that come in pairs have one for each axis, and lie side by side.
#pragma once

namespace slackwater::plane {

// A member's own.
namespace field {

// Each of the two buffers has a depth, and then a discharge for each axis.
constexpr int per_buffer = 3;
constexpr int bed = 6, start_depth = 7;
constexpr int max_depth = 8, max_speed = 9, max_discharge = 10, arrival_time = 11, flood_duration = 12;
// A plane that needs neither has neither.
constexpr int drag = 13, infiltration = 14;

}  // namespace field

// Those that members use in turn. Outside the tiles of the present step they are 0, and `share` is 1.
namespace work {

constexpr int share = 0;      // of a cell's outflows, which the limiter grants
constexpr int mass = 1;       // pair: the faces' flux in the predictor, and in an explicit corrector the mean
constexpr int stiffness = 3;  // of friction
constexpr int coupling = 4;   // pair
constexpr int impulse = 6;    // pair
constexpr int explicit_count = 8;

constexpr int mobility = 8;
constexpr int weight = 9;           // pair
constexpr int jump = 11;            // pair: first the level's times the stiffness, then the rise's
constexpr int flux = 13;            // pair: first this stage's, then the solved one
constexpr int conductance = 15;     // pair: first the explicit flux's part, then all, times dt / dx
constexpr int face_stiffness = 17;  // pair
// The finest level of the multigrid, and the vectors of conjugate gradients.
constexpr int storage = 19, inverse_diagonal = 20, residual = 21, correction = 22, direction = 23, rise = 24;
constexpr int implicit_count = 25;

}  // namespace work

}  // namespace slackwater::plane
