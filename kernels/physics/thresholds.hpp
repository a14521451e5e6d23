// Every threshold and tuned constant of the kernels. No Kokkos type shows here.
//
// A pair named `_from` and `_by` is a ramp: its rule starts at the first, and holds in full by the second.
#pragma once

namespace slackwater {

// Thinner water has no velocity: q/h would be round-off over round-off.
constexpr double dry_depth = 1e-10;
// Speeds in thinner water are left out of the maxima, since they move no volume that matters.
constexpr double reported_depth = 1e-3;

namespace threshold {

// ---- Reconstruction

// Neighbours that differ by these shares of a cell's depth are uneven, and their discharge is no guide.
constexpr double uneven_from = 0.4, uneven_by = 0.8;
// A face's discharge is spread over this share of its cell's depth at least, which bounds its velocity.
constexpr double least_carrying_depth = 0.5;

// ---- Coarse beds

// A bed that changes by more than this share of the depth from cell to cell can imply a false sill.
constexpr double coarse_bed = 1.0 / 16;
// Minmod is the less exact limiter, so the level may stray from the bed's slope by this share of the depth.
constexpr double level_room = 0.02;
// Fr^2 at which the level follows the bed: a flat cell would hold a pool in the middle of a chute.
constexpr double following_from = 0.2, following_by = 0.5;
// Fr^2 at which small differences pass the limiter, or the flow below a crest would chatter.
constexpr double unlimited_from = 0.5, unlimited_by = 1;
// Small means under a tenth of the depth, and this is its square.
constexpr double small_difference_squared = 0.01;
// Flow that slows across a cell by these shares of the celerity holds a jump.
constexpr double braking_from = 0.05, braking_by = 0.1;
// A jump loses this share of its slope of discharge, which would carry its error off as a seiche.
constexpr double braked_slope_loss = 0.5;

// ---- Face flux

// Full damping of velocity jumps smears slow flows, so it scales with the Froude number down to this.
constexpr double slow_damping = 0.1;
// The wave that runs against the flow feels this share of it, or it would lose all damping at Froude 1.
constexpr double counter_wave_drift = 0.5;

// ---- Steps in the bed

// A step of these shares of the depth is a sill. Lower ones are what the slopes leave of a smooth bed.
constexpr double step_from = 0.03, step_by = 0.1;
// Slow flow over a sill keeps this share of the damping of a jump in discharge, as with `slow_damping`.
constexpr double slow_step_damping = 0.3;
// Below this share of critical flow the plain flux returns, since J is made for its ripples.
constexpr double flowing_by = 0.02;
// Froude numbers at which the flow onto a sill is a jet, which keeps its momentum rather than its head.
constexpr double jet_from = 1, jet_by = 1.4;

// ---- Bed force

// Above this Froude number water runs, and the slope pushes even what the faces have cut off.
constexpr double running_from = 0.35;
// A film is dammed if it is this many times as deep as its lower face: most of it cannot leave.
constexpr double dammed_contrast = 2;

// ---- Friction

// Beyond this stiffness the trapezoid's factor (1 - s/2) / (1 + s/2) is negative, and reverses the flow.
constexpr double stiff_friction = 2;
// Friction is linearised in depth, which holds for a fall and a rise of these shares of it.
constexpr double most_linear_fall = 0.5, most_linear_rise = 1;

// ---- Shores and step control

// Where depths differ by this factor, q and h come from different neighbours and q/h needs a bound.
constexpr double shore_contrast = 4;
// Such a cell is a moving shore if water beside it is under this share of the greatest depth.
constexpr double shore_depth = 0.01;
// There the stages differ in when a cell wets, which does not add up, so this share of the error counts.
constexpr double shore_error = 0.25;
// Drying cells often lack a little water. One that lacks this share of the greatest depth shows a long step.
constexpr double most_shortfall = 0.1;
// 2^(1/4), so that waves count up to twice: J holds no transport, and ripples grow from Courant 0.7.
constexpr double most_counted_froude = 1.189207115002721;

// ---- Ends

// An end cell gets this many times the push on its neighbour at most, so a pool by a dry bank lies still.
constexpr double most_end_push = 2;
// An open end follows the bed once (surface slope / bed slope)^2 reaches this, and so ignores ripples.
constexpr double river_slope_squared = 0.5;
// A held level this share of the depth above the foot of the end cell is a pool too short for the grid.
constexpr double backwater_from = 0.1;
// The Froude number of an outflow counts up to this in the end's reflection, which has a pole at 1.
constexpr double most_reflected_froude = 0.5;
// Below a rating's first row the flow stops within this many metres: a jump would have no level to settle at.
constexpr double rating_closing = 1e-3;
// A rating's slope is taken over this share of the depth, well above round-off.
constexpr double rating_nudge = 1e-6;
// The roots at an end are found to round-off. The passes only bound a search that stalls.
constexpr double newton_tolerance = 1e-15, falsi_tolerance = 1e-14;
constexpr int newton_passes = 50, falsi_passes = 60;

// ---- A reach

// Slopes are taken about the steady flow up to this Fr^2, and not at all from 1 on.
constexpr double steady_slopes_up_to = 0.5;
// Likewise while the lesser of two depths is these shares of the greater.
constexpr double like_depths = 0.5, unlike_depths = 0.25;
// A face has at most this many times the area of its narrower cell.
constexpr double widest_face = 1.2;
// A cell's area changes by at most this factor on the way to a face.
constexpr double most_swell = 2;
// Fr^2 at which water runs. The slope then pushes up to this many times the area that can leave.
constexpr double pushed_from = 0.16, pushed_by = 0.36;
constexpr double most_pushed = 1.5;
// A step of these shares of the depth is a sill. Lower ones are the kinks of a bed that is straight between
// sections.
constexpr double sill_from = 0.1, sill_by = 0.25;
// So is a narrows that blocks these shares of the flow area.
constexpr double narrows_from = 0.4, narrows_by = 0.6;
// In metres: the first stride of a search for the depth at a dry end.
constexpr double first_search = 0.01;
// A drowned weir's law is linear once 1 - (H_low / H)^1.5 is under this.
constexpr double linear_weir = 0.01;

// ---- The plane

// Courant numbers c dt / dx at which a face is stiff, and takes the central flux.
constexpr double stiff_from = 0.5, stiff_by = 1;
// Its viscosity is explicit, so it is at most this share of dx / dt.
constexpr double most_viscosity = 0.25;
// Depths that differ by these shares of the greater one make a step at a stiff face.
constexpr double stiff_step_from = 0.15, stiff_step_by = 0.3;
// The wind's stress fades out on water thinner than this, in metres, which it would drive without bound.
constexpr double wind_depth = 0.05;
// In metres. An inflow is shared out below a level that is at least this far above its lowest cell.
constexpr double least_inflow_depth = 1e-6;
// The error estimate is a mean over blocks of this many cells squared.
constexpr int error_block = 4;
// A solve ends once its residual is this share of the tolerance. A ripple far below the tolerance would still
// grow, so the residual must also be this share of the rise that it finds.
constexpr double residual_of_tolerance = 1.0 / 30, residual_of_rise = 0.01;
// In metres: too small to change any depth.
constexpr double least_residual = 1e-20;
// A direction that keeps less than this share of its energy when it is made conjugate to the last is
// round-off.
constexpr double least_new_direction = 1e-10;
constexpr int most_iterations = 100;
// The weights of the smoother's sweeps: Chebyshev's, for the eigenvalues from 1/2 to 2 that no coarser level
// sees.
constexpr float first_sweep = 0.5617F, second_sweep = 1.3895F;
// Below this Courant number smoothing alone solves a level of the multigrid, which then needs no coarser one.
constexpr double smoothed_courant = 0.5;

// ---- Gauges and maxima

// A cell is flooded while its depth is this many metres above its start.
constexpr double flood_depth = 0.01;
// The bed slopes, rather than steps, if a difference next to this one is this share of it.
constexpr double like_slope = 0.5;
// Covers round-off, so that comparing q with u h never misses a maximum of q / h.
constexpr double speed_margin = 1e-15;

// ---- The paper's schemes

// The impedance a must exceed h c (Whitham's condition).
constexpr double impedance_margin = 1.01;
// Where the bed jumps by more than the depth, IMEX is stable only with its bed's bound this much tighter.
constexpr double cliff_tightening = 4;
// A drying cell may pass zero by this many metres, the round-off of its neighbours' fluxes.
constexpr double depth_round_off = 1e-14;

}  // namespace threshold

}  // namespace slackwater
