// exex2 and imex2 in a unit width.
#include "kernels/line/schemes.hpp"
#include "kernels/line/second_order/cells.hpp"
#include "kernels/line/second_order/rates.hpp"
#include "kernels/line/second_order/stages.hpp"
#include "kernels/line/second_order/wave_system.hpp"

namespace slackwater {
namespace {

template <Stage stage>
struct ExplicitRates {
  static constexpr const char* name = "exex2_rates";

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    if (!strip.input.implicit) evaluate_rates<stage, false>(strip);
  }
};

template <Stage stage>
struct ImplicitRates {
  static constexpr const char* name = "imex2_rates";

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    if (!strip.input.implicit) return;
    evaluate_rates<stage, true>(strip);
    reduce_segment(strip, WaveSystem<Real, stage>(strip));
  }
};

template <Stage stage>
struct Sweep {
  static constexpr const char* name = "imex2_sweep";

  template <class Real>
  SLACKWATER_INLINE void run(const Strip<Real>& strip) const {
    if (strip.input.implicit) sweep_segment(strip, WaveSystem<Real, stage>(strip));
  }
};

struct UnitWidth {
  template <Stage stage, bool implicit, class Real>
  using Cells = UnitCells<stage, implicit, Real>;

  static void evaluate_faces(const Batch& batch, Stage stage) { evaluate_ends(batch, stage); }
  template <Stage stage, bool implicit>
  static auto rates() {
    return std::conditional_t<implicit, ImplicitRates<stage>, ExplicitRates<stage>>{};
  }
  template <Stage stage>
  static Sweep<stage> sweep() {
    return {};
  }
};

}  // namespace

Stepper second_order_stepper(const Numerics& numerics) {
  return {second_order::run_stages<UnitWidth>,
          1 + index_of(numerics.implicit ? work::solved_flux : work::coupling)};
}

}  // namespace slackwater
