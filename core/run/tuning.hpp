// The tuned constants of step control, and of the forcing and motion that it asks about.
// Those of the schemes are in kernels/physics/thresholds.hpp. docs/method.md has the rules that use them.
#pragma once

#include <cstdint>

namespace slackwater::tuning {

// The error controller.

// A millimetre means nothing in five millimetres of water, so the tolerance is at most this share of the
// depth.
constexpr double depth_share = 1e-3;
// A new step aims this far under the limit, or half of all steps would pass it.
constexpr double safety = 0.9;
// The estimate holds only near the step that gave it, so a step changes by at most these factors.
constexpr double fastest_growth = 2.5;
constexpr double fastest_shrinking = 0.2;
// An implicit step costs about two explicit ones, so a shorter one does not pay.
constexpr double worth_solving = 2;
// Where the solve iterates, large steps begin only once they promise this many.
constexpr double worth_iterating = 4;
// Explicit steps grow this slowly once more than a few steps, and one step in so many, were rejected.
constexpr double wary_growth = 1.05;
constexpr std::int64_t forgiven_rejections = 3;
constexpr std::int64_t steps_per_rejection = 10;

// Steps that are redone.

// Speeds may grow by this factor within a step.
constexpr double overspeed = 1.5;
// A step that overdrew a cell is cut to between these shares. One that was too fast keeps the first at least.
constexpr double least_retry = 0.1;
constexpr double most_retry = 0.5;

// Steps that are too short.

// A remainder under this share of a step is round-off in the time, and joins that step.
constexpr double sliver = 1e-6;
// Under this share of the time, a step is lost in its round-off.
constexpr double least_step_share = 1e-13;
// The bound in seconds where the time is 0.
constexpr double least_step = 1e-100;
// A step under this share of the time still to run means that a speed has run away.
constexpr double runaway_share = 1e-12;

// Forcing, which a step takes to be straight in time.

// It may leave that line by this many tolerances.
constexpr double forcing_slack = 2;
// A jump is never straight, so halving stops at this many seconds, or at the explicit step.
constexpr double shortest_forced_step = 1;
// A flow must also be straight to this share of its own size, since a trickle matters in a dry channel.
constexpr double flow_share = 0.02;
// That stops at round-off, and far below the slack, or steps would follow a Gaussian's tail down to 1e-308.
constexpr double flow_round_off = 1e-12;
constexpr double least_slack_share = 1e-6;
// An inertial oscillation shows no error in level, so a step turns the flow by at most this many radians.
constexpr double longest_turn = 0.1;

// The size of the motion, which the default tolerance follows.

// The large step passes over less motion than this share of the depth, counted up to `noise_depth` metres.
constexpr double noise_share = 1e-4;
constexpr double noise_depth = 1;
// A tide begins as a small motion, so a formula is sampled over this many crossings of the channel by a wave.
constexpr double foreseen_crossings = 100;
constexpr int formula_samples = 48;
// A reach that starts dry is taken to have its widths at this depth, in metres.
constexpr double foreseen_depth = 0.1;
// All forcing is sampled up to the next frame.
constexpr int frame_samples = 16;
// A table that draws away from its first value is taken to keep its pace for this many times as long again,
// and to add at most this many times its rise.
constexpr double trend_duration = 2;
constexpr double trend_reach = 4;

// The search for a steady start.

// It looks at the water at times that grow by this factor from the first, and at least a wave's crossing
// apart.
constexpr double first_look = 1;
constexpr double look_growth = 1.25;
// The flow is steady once so many looks in a row find a change under this share of the depth, counted up to
// `noise_depth`. That is a hundredth of the motion that a run heeds.
constexpr int calm_looks = 2;
constexpr double settled_share = 1e-6;
// It gives up after these steps, in which the water passes through some tens of times, or after these
// seconds.
constexpr std::int64_t least_settling_steps = 20'000;
constexpr std::int64_t settling_steps_per_cell = 100;
constexpr double longest_settling = 1e11;
// Water that then still gains this share of its volume from look to look has no steady state.
constexpr double filling_share = 0.01;
// At the default, imex2 may keep a ripple as high as its tolerance over a wavy bed.
constexpr double settling_cfl = 0.5;

}  // namespace slackwater::tuning
