// What a gauge reads: the level at its place, and the discharge that passes it.
#include "kernels/line/gauges.hpp"

#include "kernels/line/launch.hpp"
#include "kernels/line/reach/arrays.hpp"
#include "kernels/line/second_order/end.hpp"
#include "kernels/physics/outflow_limiter.hpp"

namespace slackwater {
namespace {

SLACKWATER_INLINE double between(double a, double b, double share) { return a + share * (b - a); }

struct EndReading {
  double level, discharge;
};

// Cells are counted along the line, and face i is the west face of cell i. `after` is 0 or 1.
class GaugeReader {
 public:
  SLACKWATER_INLINE GaugeReader(const Batch& batch, int slot, double place)
      : batch_(batch),
        input_(batch.inputs(slot)),
        slot_(slot),
        own_(static_cast<std::int64_t>(min(place, static_cast<double>(batch.layout.cells - 1)))),
        offset_(place - static_cast<double>(own_) - 0.5),
        beside_(offset_ < 0 ? own_ - 1 : own_ + 1) {}

  SLACKWATER_INLINE Probe read() const {
    Probe probe{};
    for (int after = 0; after < 2; ++after) {
      probe.level[after] = batch_.channels(input_.member).datum + level(after);
      probe.discharge[after] = between(discharge(own_, after), discharge(beside_, after), abs(offset_));
    }
    // The paper's schemes keep no fluxes, and nothing has passed before the first step.
    if (batch_.numerics.method != Method::second_order || input_.step == 0) return probe;
    const double mean = between(passed(own_), passed(own_ + 1), offset_ + 0.5);
    const double change = between(change_at(own_), change_at(own_ + 1), offset_ + 0.5);
    probe.discharge[0] = mean - 0.5 * change;
    probe.discharge[1] = mean + 0.5 * change;
    return probe;
  }

 private:
  SLACKWATER_INLINE bool is_outside(std::int64_t cell) const {
    return !batch_.periodic() && (cell < 0 || cell >= batch_.layout.cells);
  }
  // Past an end lies the end cell again, or the other end's if the line is periodic.
  SLACKWATER_INLINE std::int64_t inside(std::int64_t cell) const {
    const std::int64_t cells = batch_.layout.cells;
    if (is_outside(cell)) return cell < 0 ? 0 : cells - 1;
    return (cell + cells) % cells;
  }
  SLACKWATER_INLINE double value(ArrayId array, std::int64_t cell) const {
    return batch_.at(array, input_.member, inside(cell));
  }
  SLACKWATER_INLINE double bed(std::int64_t cell) const { return value(field::bed, cell); }
  SLACKWATER_INLINE double depth(std::int64_t cell, int after) const {
    return value(field::depth(input_.buffer ^ after), cell);
  }
  SLACKWATER_INLINE double discharge(std::int64_t cell, int after) const {
    return value(field::discharge(input_.buffer ^ after), cell);
  }
  SLACKWATER_INLINE bool in_reach() const { return batch_.shape != SectionShape::unit_width; }
  SLACKWATER_INLINE EndReading end(int side, int after) const {
    const Stage stage = after == 0 ? Stage::predictor : Stage::corrector;
    if (in_reach())
      return {reach_end(batch_, slot_, stage, side).level, reach_end(batch_, slot_, stage, side).discharge};
    const EndFace face = evaluate_end(batch_, slot_, side, stage);
    return {face.level, face.discharge};
  }
  SLACKWATER_INLINE bool is_beside_weir() const {
    return batch_.weir_count > 0 && value(reach::weir, beside_ > own_ ? beside_ : own_) > 0;
  }

  // 1 if the bed slopes on to the cell beside, and 0 if it steps there: no difference next to it is alike.
  SLACKWATER_INLINE double slope_share() const {
    const std::int64_t way = beside_ - own_;
    const double across = bed(beside_) - bed(own_);
    if (across == 0) return 1;
    const double behind = (bed(own_) - bed(own_ - way)) / across;
    const double beyond = (bed(beside_ + way) - bed(beside_)) / across;
    return clamp(max(behind, beyond) / threshold::like_slope, 0.0, 1.0);
  }

  SLACKWATER_INLINE double level_towards_end(int after) const {
    const double own_depth = depth(own_, after);
    const double own = own_depth + bed(own_);
    if (own_depth > reported_depth)
      return between(own, end(beside_ < 0 ? west : east, after).level, 2 * abs(offset_));
    const std::int64_t way = beside_ - own_;
    return own + abs(offset_) * minmod(bed(own_) - bed(own_ - way), bed(own_ - way) - bed(own_ - 2 * way));
  }

  SLACKWATER_INLINE double level(int after) const {
    if (is_outside(beside_)) return level_towards_end(after);
    const double own_depth = depth(own_, after);
    const double other_depth = depth(beside_, after);
    const double own = own_depth + bed(own_);
    const double other = other_depth + bed(beside_);
    if (is_beside_weir()) return own;
    if (min(own, other) > max(bed(own_), bed(beside_)) + reported_depth)
      return between(own, other, abs(offset_));
    // The two share no surface. The lower water lies level, and the upper follows the ground.
    const double share = abs(offset_) * slope_share();
    const double running = min(own > other ? own_depth : other_depth, between(own_depth, other_depth, share));
    return max(min(own, other), between(bed(own_), bed(beside_), share) + running);
  }

  SLACKWATER_INLINE double asked_flux(std::int64_t cell, int side) const {
    const std::int64_t index =
        batch_.layout.index_of_cell(inside(cell)) + (side == east ? batch_.layout.lanes : 0);
    return batch_.fields(batch_.origin(input_.implicit ? work::solved_flux : work::mass_flux, input_.member) +
                         index);
  }

  // The face's mean discharge over the step. Beside a jump or a step, no cell's momentum equals it.
  SLACKWATER_INLINE double passed(std::int64_t face) const {
    const double flux = face == own_ ? asked_flux(own_, west) : asked_flux(own_, east);
    const std::int64_t giver = flux > 0 ? face - 1 : face;
    if (is_outside(giver)) return flux;
    Budget<double> cell{depth(giver, 0), asked_flux(giver, west), 0, 1};
    if (in_reach()) cell.depth = value(reach::area(input_.buffer), giver);
    cell.rise = in_reach() ? value(reach::source, giver)
                           : source_rise(batch_, slot_, static_cast<double>(inside(giver)));
    return flux *
           Demand<double>(cell, asked_flux(giver, east), input_.step / batch_.cell_width, true).share();
  }

  // How the discharge at a face changed within the step. Beside dry land it did not.
  SLACKWATER_INLINE double change_at(std::int64_t face) const {
    if (is_outside(face - 1) || is_outside(face)) {
      const int side = face == 0 ? west : east;
      const EndKind kind = batch_.ends[side];
      if (kind == EndKind::wall || delivers(kind)) return end(side, 1).discharge - end(side, 0).discharge;
    }
    return minmod(discharge(face - 1, 1) - discharge(face - 1, 0), discharge(face, 1) - discharge(face, 0));
  }

  const Batch& batch_;
  const StepInput& input_;
  int slot_;
  std::int64_t own_;
  double offset_;  // from the centre of the gauge's own cell, in cell widths
  std::int64_t beside_;
};

struct ReadProbes {
  static constexpr const char* name = "read_probes";
  Span<double> places;
  Span<Probe> probes;

  SLACKWATER_INLINE void run(const Batch& batch, int slot, int gauge) const {
    if (batch.inputs(slot).probed)
      probes(slot * places.extent(0) + gauge) = GaugeReader(batch, slot, places(gauge)).read();
  }
};

}  // namespace

void read_probes(const Batch& batch, const Span<double>& places, const Span<Probe>& probes) {
  for_each_slot(batch, static_cast<int>(places.extent(0)), ReadProbes{places, probes});
}

}  // namespace slackwater
