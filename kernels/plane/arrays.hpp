// The arrays of a plane. Those that come in pairs have one for each axis, and lie side by side.
#pragma once

namespace slackwater::plane {

// A member's own.
namespace field {

// Each of the two buffers has a depth, and then a discharge for each axis.
constexpr int per_buffer = 3;
constexpr int bed = 6, start_depth = 7;
constexpr int max_depth = 8, max_speed = 9, max_discharge = 10, arrival_time = 11, flood_duration = 12;
// Friction and infiltration follow, if they differ from cell to cell.
constexpr int count = 13;

}  // namespace field

// Those that members use in turn. They are 0 outside the tiles of the present step.
namespace work {

constexpr int mass = 0;     // pair: the faces' flux in the predictor, and in an explicit corrector the mean
constexpr int impulse = 2;  // pair
constexpr int explicit_count = 4;
// The pair is the corrector's coupling. Before that, its first array has the predictor's stiffness.
constexpr int friction = 4;
constexpr int explicit_count_with_friction = 6;

constexpr int stiffness = 6;  // of friction, in an implicit corrector
constexpr int mobility = 7;
constexpr int weight = 8;  // pair
constexpr int jump = 10;   // pair: before the solve the level's times the face's stiffness, then the rise's
constexpr int flux = 12;   // pair: first this stage's, then the solved one
constexpr int rise = 14;
constexpr int implicit_count = 15;
// During the solve.
constexpr int residual = jump, diagonal = jump + 1;

}  // namespace work

// The same in single precision, for implicit steps.
namespace single {

constexpr int conductance = 0;  // pair: first the explicit flux's part, then all, times dt / dx
constexpr int inverse_diagonal = 2, residual = 3;
// The directions of two iterations take turns on either side of the correction, and share its messages.
constexpr int even_direction = 4, correction = 5, odd_direction = 6;
constexpr int count = 7;
// Before the solve.
constexpr int face_stiffness = 4;  // pair

}  // namespace single

}  // namespace slackwater::plane
