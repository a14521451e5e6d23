// The explicit part of a stage in a reach: face fluxes, each cell's impulse, and the coefficients of J.
#pragma once

#include "kernels/line/march.hpp"
#include "kernels/line/reach/faces.hpp"
#include "kernels/line/reduction.hpp"
#include "kernels/physics/friction.hpp"
#include "kernels/physics/reach/force.hpp"

namespace slackwater {

template <class Real, class Where>
SLACKWATER_INLINE FaceSide<Real> imposed(Where here, const FaceSide<double>& given,
                                         const FaceSide<Real>& side) {
  return {select(here, given.momentum, side.momentum),
          select(here, given.passable, side.passable),
          select(here, given.swell, side.swell),
          select(here, given.pipe, side.pipe),
          select(here, given.lacking_area, side.lacking_area),
          select(here, given.lacking_width, side.lacking_width)};
}

template <class Real, class Where>
SLACKWATER_INLINE ReachFlux<Real> imposed(Where here, const ReachFlux<double>& given,
                                          const ReachFlux<Real>& flux) {
  return {select(here, given.mass, flux.mass),         select(here, given.weight, flux.weight),
          select(here, given.celerity, flux.celerity), select(here, given.velocity, flux.velocity),
          select(here, given.wave, flux.wave),         imposed(here, given.left, flux.left),
          imposed(here, given.right, flux.right)};
}

template <class Real, class Where>
SLACKWATER_INLINE ReachSlopes<Real> imposed(Where here, const ReachSlopes<double>& given,
                                            const ReachSlopes<Real>& slopes) {
  return {select(here, given.west_rise, slopes.west_rise), select(here, given.east_rise, slopes.east_rise),
          select(here, given.tilt, slopes.tilt),           select(here, given.depth, slopes.depth),
          select(here, given.discharge, slopes.discharge), select(here, given.velocity, slopes.velocity)};
}

// The area that sources add to a cell of this depth. Rain lifts the surface, even at the tip of a dry V.
// The corrector takes it about the middle of the step.
template <Shape shape, class Real>
SLACKWATER_OUTLINED Real source_area(const Strip<Real>& strip, Row row, Stage stage, Real depth) {
  const auto rise_of = [&](bool rain) SLACKWATER_STAGE {
    return source_rise(strip.batch, strip.slot, strip.cell(row),
                       [&](const SourceSpan& span) SLACKWATER_STAGE { return span.is_rain == rain; });
  };
  const Real rain = rise_of(true);
  if (!any(abs(rain) > 0.0)) return rise_of(false);
  if (stage == Stage::corrector)
    depth = max(0.5 * (depth + strip.load_own(field::depth(strip.old_buffer()), row) - rain), 0.0);
  const auto section = own_section<shape>(strip, row);
  // Evaporation may ask for more than there is, and is then cut like any withdrawal.
  const Real low = max(depth + min(rain, 0.0), 0.0);
  const Real gain = section.at(low + abs(rain)).stored - section.at(low).stored;
  return rise_of(false) + select(rain < 0.0, -gain, gain);
}

template <Shape shape, class Real>
SLACKWATER_OUTLINED Throat<Real> throat_at(const Strip<Real>& strip, Row face, Real left_depth,
                                           Real right_depth) {
  // The rows before the first face are only there to fill the stages.
  return Throat<Real>::of(section_at<shape>(strip, face.index < 0 ? face : face - 1),
                          section_at<shape>(strip, face), {left_depth, right_depth}, strip.gravity);
}

// The stage and the scheme are no template arguments here: a branch costs far less than compiling this four
// times.
template <Shape shape, class Real>
class ReachRates {
 public:
  SLACKWATER_INLINE ReachRates(const Strip<Real>& strip, Stage stage)
      : strip_(strip),
        stage_(stage),
        implicit_(strip.input.implicit),
        buffer_(buffer_at(stage, strip.input)) {}

  // A cell's slopes need the next cell, and its forces need its east face.
  SLACKWATER_INLINE void run() {
    march(
        strip_, -2, strip_.rows + 1, [&](Row row) SLACKWATER_STAGE { return load(row); },
        trailing([&](Row row, const Loaded& ahead) SLACKWATER_STAGE { return pose(row, ahead); }),
        [&](Row row, const EastFace& face) SLACKWATER_STAGE { return solve(row, face); },
        trailing([&](Row row, const Forces& cell) SLACKWATER_STAGE {
          if (row.index >= 0) store(row, cell);
        }));
  }

 private:
  // Friction is -drag |Q| Q.
  struct Friction {
    Real drag, by_level;
  };
  struct Loaded {
    ReachCell<Real> cell;
    Friction friction;
  };
  struct Column {
    WaterPrism<Real> prism;
    Friction friction;
    bool steady;
  };
  // A face, and the cell to its west.
  struct EastFace {
    PipeJunction<Real> junction;
    Column cell;
  };
  struct Forces {
    Real momentum_loss, level_push;
    Friction friction;
  };

  SLACKWATER_INLINE Loaded load(Row row) const {
    const Real depth = strip_.load(field::depth(buffer_), row);
    const Real discharge = strip_.load(field::discharge(buffer_), row);
    const Wetted<Real> wetted = wetted_by(section_at<shape>(strip_, row), depth);
    const Real resistance = resistance_of(wetted, strip_.load(work::drag, row));
    const auto cell = ReachCell<Real>::of({depth, depth + strip_.load(field::bed, row), discharge}, wetted,
                                          resistance, strip_.batch.cell_width, strip_.gravity);
    if (strip_.has_row(row)) note(row, cell.water, wetted);
    const double step = strip_.input.step;
    return {cell,
            {step * resistance * wetted.active,
             step * friction_by_level(cell.water, resistance, wetted.conveyance_growth)}};
  }

  // What the later kernels need of the water in this stage.
  SLACKWATER_INLINE void note(Row row, const Pipe<Real>& water, const Wetted<Real>& wetted) const {
    const bool first = stage_ == Stage::predictor;
    if (first)
      record_maxima_with_speed(strip_, row, water.depth, reported_velocity(water.depth, water.velocity));
    if (strip_.batch.numerics.implicit)
      strip_.store(reach::widest, row,
                   first ? wetted.top_width : max(wetted.top_width, strip_.load_own(reach::widest, row)));
    if (implicit_) strip_.store(reach::storage_width, row, wetted.top_width);
    if (strip_.batch.source_spans.extent(0) > 0)
      strip_.store(reach::source, row, source_area<shape>(strip_, row, stage_, water.depth));
  }

  SLACKWATER_INLINE ReachSlopes<Real> reconstruct(Row row, const Joint<Real>& east_joint,
                                                  bool& steady) const {
    Real least_weight = min(west_joint_.weight, east_joint.weight);
    steady = !any(least_weight < 1.0);
    ReachSlopes<Real> slopes = ReachSlopes<Real>::between(west_joint_, east_joint, steady);
    if (strip_.batch.weir_count > 0 && row.index >= -1) {
      const auto west_weir = strip_.load(reach::weir, row) > 0.0;
      const auto east_weir = strip_.load(reach::weir, row + 1) > 0.0;
      if (SLACKWATER_RARELY(any(west_weir || east_weir)))
        slopes = ReachSlopes<Real>::beside_weirs(here_.cell, west_joint_, east_joint, west_weir, east_weir);
    }
    if (strip_.may_touch_end(row)) {
      for (int side = west; side <= east; ++side) {
        const auto here = strip_.is_end_cell(side, row);
        slopes = imposed(here, end(side).slopes, slopes);
        steady = steady && !any(here && Real(end(side).flux.weight) < 1.0);
      }
    }
    return slopes;
  }

  SLACKWATER_INLINE EastFace pose(Row row, const Loaded& ahead) {
    const ReachCell<Real>& cell = here_.cell;
    const Joint<Real> east_joint = Joint<Real>::between(cell, ahead.cell);
    EastFace face;
    face.cell = left_cell_;
    bool steady = true;
    const ReachSlopes<Real> slopes = reconstruct(row, east_joint, steady);
    const auto right =
        Side<Real>::of(cell.water, slopes, -1, west_joint_.weight, cell.inverse_flow_area - west_joint_.gap);
    face.junction.pose(left_side_, right, west_joint_.weight, steady && left_cell_.steady, strip_.gravity,
                       [&](const Real(&depths)[2])
                           SLACKWATER_STAGE { return throat_at<shape>(strip_, row, depths[0], depths[1]); });
    left_side_ =
        Side<Real>::of(cell.water, slopes, 1, east_joint.weight, cell.inverse_flow_area + east_joint.gap);
    left_cell_ = {WaterPrism<Real>::of(cell, slopes), here_.friction, steady};
    west_joint_ = east_joint;
    here_ = ahead;
    return face;
  }

  SLACKWATER_INLINE Forces solve(Row row, const EastFace& face) {
    ReachFlux<Real> e = face.junction.solve(strip_.gravity);
    if (row.index >= 0) {
      for_each_weir(strip_, row, [&](auto here, const WeirFace& weir) SLACKWATER_STAGE {
        e = imposed(here, weir.flux, e);
      });
      if (strip_.may_touch_end(row)) {
        for (int side = west; side <= east; ++side)
          e = imposed(strip_.is_end_face(side, row), end(side).flux, e);
      }
      store_face(row, e);
    }
    const WaterPrism<Real>& prism = face.cell.prism;
    if (implicit_ && row.index > 0) lend(row - 1, prism.area, west_flux_.right, e.left);
    const Real from_slope = slope_force(prism, west_flux_, e, face.cell.steady);
    const Forces cell{
        multiply_add(Real(strip_.gravity), from_slope, e.left.momentum - west_flux_.right.momentum),
        prism.width * prism.level_slope(), face.cell.friction};
    west_flux_ = e;
    return cell;
  }

  SLACKWATER_INLINE void store_face(Row row, const ReachFlux<Real>& flux) const {
    store_mass_flux(strip_, row, stage_, flux.mass);
    if (stage_ == Stage::corrector) strip_.store(reach::face_wave, row, flux.wave);
    if (!implicit_) return;
    strip_.store(work::celerity, row, flux.celerity);
    strip_.store(work::face_velocity, row, flux.velocity);
    strip_.store(reach::left_pipe, row, flux.left.pipe);
    strip_.store(reach::right_pipe, row, flux.right.pipe);
  }

  // In J, a cell that is being flooded borrows area and width from the face.
  SLACKWATER_INLINE void lend(Row row, Real area, const FaceSide<Real>& w, const FaceSide<Real>& e) const {
    const Real width = strip_.load_own(reach::storage_width, row);
    strip_.store(reach::storage_width, row, max(width, max(w.lacking_width, e.lacking_width)));
    strip_.store(reach::inertia, row,
                 max(multiply_add(width, Real(dry_depth), area), max(w.lacking_area, e.lacking_area)));
  }

  SLACKWATER_INLINE void store(Row row, const Forces& cell) const {
    const Real discharge = strip_.load_own(field::discharge(buffer_), row);
    const Real start = strip_.load_own(field::discharge(strip_.old_buffer()), row);
    auto momentum =
        MomentumRow<Real>::frictionless(cell.momentum_loss, cell.level_push, strip_.ratio, strip_.gravity);
    if (strip_.batch.drag != Drag::none) {
      const Friction& friction = cell.friction;
      momentum = {multiply_add(-friction.drag * abs(discharge), discharge, momentum.impulse),
                  momentum.coupling + friction.by_level,
                  friction_stiffness(friction.drag, discharge, start + momentum.impulse)};
    }
    momentum.coupling =
        select(strip_.load_own(field::depth(buffer_), row) > dry_depth, momentum.coupling, 0.0);
    store_momentum(strip_, row, stage_, implicit_, momentum, discharge - start);
  }

  SLACKWATER_INLINE const ReachEnd& end(int side) const {
    return reach_end(strip_.batch, strip_.slot, stage_, side);
  }

  const Strip<Real>& strip_;
  const Stage stage_;
  const bool implicit_;
  const int buffer_;
  // What each stage remembers of the row before.
  Loaded here_{};
  Joint<Real> west_joint_{};
  Side<Real> left_side_{};
  Column left_cell_{};
  ReachFlux<Real> west_flux_{};
};

}  // namespace slackwater
