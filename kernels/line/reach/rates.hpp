// The explicit part of a stage in a reach: face fluxes, each cell's impulse, and the coefficients of J.
#pragma once

#include "kernels/line/reach/faces.hpp"
#include "kernels/line/reach/imposed.hpp"
#include "kernels/line/reduction.hpp"
#include "kernels/line/window.hpp"
#include "kernels/physics/friction.hpp"
#include "kernels/physics/reach/force.hpp"
#include "kernels/physics/reach/junction.hpp"
#include "kernels/physics/reach/rain.hpp"

namespace slackwater {

// The stage and the scheme are no template arguments here: a branch costs far less than compiling this four
// times.
template <SectionShape shape, class Real>
class ReachRates {
 public:
  SLACKWATER_INLINE ReachRates(const Strip<Real>& strip, Stage stage)
      : strip_(strip),
        stage_(stage),
        implicit_(strip.input.implicit),
        buffer_(buffer_at(stage, strip.input)),
        step_(strip.input.step) {}

  // A cell's slopes need the next cell, and its forces need its east face.
  SLACKWATER_INLINE void run() const {
    slide<Record>(
        strip_, -2, strip_.rows + 1, [&](Row row, const Rows& rows) SLACKWATER_STAGE { load(row, rows.now); },
        [&](Row row, const Rows& rows) SLACKWATER_STAGE {
          if (row.interior || row.index >= -1)
            rows.now.joint = Joint<Real>::between(rows.before.cell, rows.now.cell);
          if (row.interior || row.index >= 0) reconstruct(row - 1, rows);
        },
        [&](Row row, const Rows& rows) SLACKWATER_STAGE {
          if (row.interior || row.index >= 1) solve_face(row - 1, rows);
        },
        [&](Row row, const Rows& rows) SLACKWATER_STAGE {
          if (row.interior || row.index >= 2) store_cell(row - 2, rows);
        });
  }

 private:
  struct Record {
    ReachCell<Real> cell;
    Joint<Real> joint;  // at the cell's west face
    // These are of the cell before, and of its west face.
    ReachSlopes<Real> slopes;
    ReachFlux<Real> flux;
    bool steady;  // both of its weights are 1 in every lane
  };
  using Rows = Window<Record>;

  SLACKWATER_INLINE void load(Row row, Record& record) const {
    const Real depth = strip_.load(field::depth(buffer_), row);
    const Real discharge = strip_.load(field::discharge(buffer_), row);
    const Wetted<Real> wetted = wetted_by(section_at<shape>(strip_, row), depth);
    const Real resistance = resistance_of(wetted, strip_.load(work::drag, row));
    const auto cell = ReachCell<Real>::of({depth, depth + strip_.load(field::bed, row), discharge}, wetted,
                                          resistance, strip_.batch.cell_width, strip_.gravity);
    record.cell = cell;
    if (!strip_.has_row(row)) return;
    note(row, cell.water, wetted.top_width);
    // These wait in arrays for two rows, since a GPU has no registers to spare.
    if (strip_.batch.drag == Drag::none) return;
    strip_.store(reach::braking, row, step_ * resistance * wetted.active);
    strip_.store(work::coupling, row,
                 friction_by_level(cell.water, step_ * resistance, wetted.conveyance_growth));
  }

  // What the later kernels need of the water in this stage.
  SLACKWATER_INLINE void note(Row row, const Pipe<Real>& water, Real top_width) const {
    const bool first = stage_ == Stage::predictor;
    if (first)
      record_maxima_with_speed(strip_, row, water.depth, reported_velocity(water.depth, water.velocity));
    if (strip_.batch.numerics.implicit)
      strip_.store(reach::widest, row,
                   first ? top_width : max(top_width, strip_.load_own(reach::widest, row)));
    if (implicit_) strip_.store(reach::storage_width, row, top_width);
    if (strip_.batch.source_spans.extent(0) > 0)
      strip_.store(reach::source, row, source_area(row, water.depth));
  }

  // The corrector takes rain about the middle of the step.
  SLACKWATER_INLINE Real source_area(Row row, Real depth) const {
    const auto rise_of = [&](bool rain) SLACKWATER_STAGE {
      return source_rise(strip_.batch, strip_.slot, strip_.cell(row),
                         [&](const SourceSpan& span) SLACKWATER_STAGE { return span.is_rain == rain; });
    };
    const Real rain = rise_of(true);
    if (!any(abs(rain) > 0.0)) return rise_of(false);
    if (stage_ == Stage::corrector)
      depth = max(0.5 * (depth + strip_.load_own(field::depth(strip_.old_buffer()), row) - rain), 0.0);
    return rise_of(false) + area_of_rain(own_section<shape>(strip_, row), depth, rain);
  }

  SLACKWATER_INLINE void reconstruct(Row row, const Rows& rows) const {
    const ReachCell<Real>& cell = rows.before.cell;
    const Joint<Real>&w = rows.before.joint, &e = rows.now.joint;
    bool steady = !any(min(w.weight, e.weight) < 1.0);
    ReachSlopes<Real>& slopes = rows.now.slopes = ReachSlopes<Real>::between(cell, w, e, steady);
    if (strip_.batch.weir_count > 0) {
      const auto west_weir = strip_.load(reach::weir, row) > 0.0;
      const auto east_weir = strip_.load(reach::weir, row + 1) > 0.0;
      if (SLACKWATER_RARELY(any(west_weir || east_weir)))
        slopes = ReachSlopes<Real>::beside_weirs(cell, w, e, west_weir, east_weir);
    }
    if (strip_.may_touch_end(row)) {
      for (int side = west; side <= east; ++side) {
        const auto here = strip_.is_end_cell(side, row);
        slopes = imposed(here, end(side).slopes, slopes);
        steady = steady && !any(here && Real(end(side).flux.weight) < 1.0);
      }
    }
    rows.now.steady = steady;
  }

  SLACKWATER_INLINE void solve_face(Row face, const Rows& rows) const {
    const Joint<Real>& joint = rows.before.joint;
    const PipeJunction<Real> junction{rows.two_back.cell, rows.before.slopes, rows.before.cell,
                                      rows.now.slopes, joint};
    ReachFlux<Real>& flux = rows.now.flux;
    if (SLACKWATER_RARELY(!rows.before.steady || !rows.now.steady)) {
      flux = junction.through_throat(section_at<shape>(strip_, face - 1), section_at<shape>(strip_, face),
                                     strip_.gravity);
    } else {
      flux = junction.steady(strip_.gravity);
    }
    for_each_weir(strip_, face, [&](auto here, const WeirFace& weir) SLACKWATER_STAGE {
      flux = imposed(here, weir.flux, flux);
    });
    if (strip_.may_touch_end(face)) {
      for (int side = west; side <= east; ++side)
        flux = imposed(strip_.is_end_face(side, face), end(side).flux, flux);
    }
    store_mass_flux(strip_, face, stage_, flux.mass);
    if (stage_ == Stage::corrector) strip_.store(reach::face_wave, face, flux.wave);
    if (!implicit_) return;
    strip_.store(work::celerity, face, flux.celerity);
    strip_.store(work::face_velocity, face, flux.velocity);
    strip_.store(reach::left_pipe, face, flux.left.pipe);
    strip_.store(reach::right_pipe, face, flux.right.pipe);
  }

  SLACKWATER_INLINE void store_cell(Row row, const Rows& rows) const {
    const ReachCell<Real>& cell = rows.two_back.cell;
    const Pipe<Real>& water = cell.water;
    const ReachSlopes<Real>& slopes = rows.before.slopes;
    const ReachFlux<Real>&w = rows.before.flux, &e = rows.now.flux;
    if (implicit_) lend(row, water.area, w.right, e.left);
    const double g = strip_.gravity;
    const Real loss = multiply_add(Real(g), slope_force(cell, slopes, w, e, rows.before.steady),
                                   e.left.momentum - w.right.momentum);
    auto momentum = MomentumRow<Real>::frictionless(loss, water.width * slopes.level(), strip_.ratio, g);
    const Real start = strip_.load_own(field::discharge(strip_.old_buffer()), row);
    if (strip_.batch.drag != Drag::none) {
      const Real drag = strip_.load_own(reach::braking, row);
      momentum = {multiply_add(-drag * abs(water.discharge), water.discharge, momentum.impulse),
                  momentum.coupling + strip_.load_own(work::coupling, row),
                  friction_stiffness(drag, water.discharge, start + momentum.impulse)};
    }
    momentum.coupling = select(water.depth > dry_depth, momentum.coupling, 0.0);
    store_momentum(strip_, row, stage_, implicit_, momentum, water.discharge - start);
  }

  // In J, a cell that is being flooded borrows area and width from the face.
  SLACKWATER_INLINE void lend(Row row, Real area, const FaceSide<Real>& w, const FaceSide<Real>& e) const {
    const Real width = strip_.load_own(reach::storage_width, row);
    strip_.store(reach::storage_width, row, max(width, max(w.lacking_width, e.lacking_width)));
    strip_.store(reach::inertia, row,
                 max(multiply_add(width, Real(dry_depth), area), max(w.lacking_area, e.lacking_area)));
  }

  SLACKWATER_INLINE const ReachEnd& end(int side) const {
    return reach_end(strip_.batch, strip_.slot, stage_, side);
  }

  const Strip<Real>& strip_;
  const Stage stage_;
  const bool implicit_;
  const int buffer_;
  const double step_;
};

}  // namespace slackwater
