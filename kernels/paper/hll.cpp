// hllacu and hrhll: one explicit finite-volume step.
#include "kernels/grid/launch.hpp"
#include "kernels/paper/hll_fluxes.hpp"
#include "kernels/schemes.hpp"

namespace slackwater {
namespace {

template <class Real>
SLACKWATER_INLINE Real fastest_wave(const Water<Real>& water, double gravity) {
  return abs(velocity_of(water.depth, water.discharge)) + sqrt(gravity * water.depth);
}

template <class Solver>
struct FiniteVolumeStep {
  static constexpr const char* name = Solver::name;

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    const double g = strip.gravity;
    Tally<Real> tally;
    Water<Real> here = load_water(strip, -1);
    SidedFlux<Real> w{0.0, 0.0, 0.0};
    for (int row = -1; row < strip.rows; ++row) {
      const Water<Real> next = load_water(strip, row + 1);
      const Sides<Real> sides = with_ghosts(strip, row + 1, here, next);
      const SidedFlux<Real> e = Solver::flux(sides.left, sides.right, g);
      if (row >= 0) {
        record_maxima(strip, row, here.depth, here.discharge);
        const Real depth = here.depth - strip.ratio * (e.mass - w.mass);
        const Real discharge = here.discharge - strip.ratio * (e.left_momentum - w.right_momentum);
        // A drying cell may pass zero by the round-off of its neighbours' fluxes.
        constexpr double round_off = 1e-14;
        tally.overdraw.see(unless_broken(Real(0.0), depth, discharge, -round_off), row);
        const Water<Real> water{max(depth, 0.0), select(depth > dry_depth, discharge, 0.0), here.bed};
        strip.store(field::depth + strip.new_buffer(), row, water.depth);
        strip.store(field::discharge + strip.new_buffer(), row, water.discharge);
        tally.wave.see(fastest_wave(water, g), row);
        if (strip.may_touch_end(row)) {
          tally.wave.see(fastest_wave(with_ghosts(strip, row, water, water).left, g), row);
          tally.wave.see(fastest_wave(with_ghosts(strip, row + 1, water, water).right, g), row);
        }
      } else {
        tally.west_flux = e.mass;
      }
      here = next;
      w = e;
    }
    tally.east_flux = w.mass;
    tally.submit(strip);
  }
};

}  // namespace

void step_hll(const Batch& batch) {
  if (batch.numerics.method == Method::hrhll)
    return for_each_strip(batch, FiniteVolumeStep<HydrostaticHll>{});
  for_each_strip(batch, FiniteVolumeStep<StandingWaveHll>{});
}

}  // namespace slackwater
