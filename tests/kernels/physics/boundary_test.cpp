// The water at an end, and the face there.
#include "kernels/physics/end_face.hpp"
#include "tests/kernels/physics/support.hpp"

namespace slackwater {
namespace {

double leaving_invariant(double depth, double velocity) { return velocity - 2 * std::sqrt(gravity * depth); }

Inner slow_inner(Draw& draw) { return {draw(1, 2), draw(-0.5, 0.5), gravity}; }

void expect_same_invariant(const Inner& inner, const Boundary& water) {
  EXPECT_NEAR(leaving_invariant(water.depth, water.velocity), leaving_invariant(inner.depth, inner.velocity),
              1e-12);
}

TEST(Boundaries, ADepthDrawsDownByARarefactionAndRisesByABore) {
  Draw draw;
  for (int trial = 0; trial < trials; ++trial) {
    const Inner in = slow_inner(draw);
    expect_same_invariant(in, held_depth(in, in.depth * draw(0.01, 1)));
    const double depth = in.depth * draw(1.01, 1.5);
    const Boundary bore = held_depth(in, depth);
    EXPECT_EQ(bore.depth, depth);
    // Rankine and Hugoniot.
    const double mass = depth * bore.velocity - in.depth * in.velocity;
    const double momentum = depth * std::pow(bore.velocity, 2) - in.depth * std::pow(in.velocity, 2) +
                            gravity * (depth * depth - in.depth * in.depth) / 2;
    EXPECT_NEAR(mass * mass, momentum * (depth - in.depth), 1e-12);
  }
}

TEST(Boundaries, ALakeFallsOverAnEdgeAsInRittersDamBreak) {
  const Inner lake(9, 0, gravity);
  for (const Boundary& water : {overfall(lake), held_depth(lake, 0), held_discharge(lake, -1000)}) {
    EXPECT_NEAR(water.depth, 4, 1e-14);
    EXPECT_NEAR(water.velocity, -std::sqrt(gravity * 4), 1e-14);
  }
}

TEST(Boundaries, ADischargeIsMetAndEntersDryLandAsCriticalFlow) {
  Draw draw;
  for (int trial = 0; trial < trials; ++trial) {
    const Inner in = slow_inner(draw);
    const double discharge = draw(-0.5, 2);
    const Boundary water = held_discharge(in, discharge);
    EXPECT_NEAR(water.depth * water.velocity, discharge, 1e-14);
    expect_same_invariant(in, water);
  }
  EXPECT_NEAR(held_discharge({0, 0, gravity}, 2).depth, std::cbrt(4 / gravity), 1e-14);
}

TEST(Boundaries, AnInletHoldsUntilItsJumpIsDrowned) {
  const double conjugate = conjugate_depth(0.2, 5, gravity);
  const auto momentum = [](double h) { return 1 / h + gravity * h * h / 2; };
  EXPECT_GT(conjugate, 0.5);
  EXPECT_NEAR(momentum(conjugate), momentum(0.2), 1e-14);
  const auto against = [](double h) { return supercritical_inlet({h, 1 / h, gravity}, 1, 0.2).depth; };
  EXPECT_EQ(against(0.99 * conjugate), 0.2);
  EXPECT_NEAR(against(1.01 * conjugate), 1.01 * conjugate, 1e-14);
}

TEST(Boundaries, AnAbsorbingEndTakesOneInvariantFromEachSide) {
  Draw draw;
  for (int trial = 0; trial < trials; ++trial) {
    const Inner in = slow_inner(draw);
    const Inner out = slow_inner(draw);
    const Boundary water = absorbing(in, out.depth, out.velocity);
    expect_same_invariant(in, water);
    EXPECT_NEAR(leaving_invariant(water.depth, -water.velocity), leaving_invariant(out.depth, -out.velocity),
                1e-12);
  }
}

TEST(Boundaries, AnIncomingWaveIsSimpleAndEntersDryLandAtCriticalFlow) {
  const double outer_velocity = 0.3;
  const Boundary wave = incoming_wave(Inner(2, outer_velocity, gravity), 2.5, 2, outer_velocity);
  EXPECT_NEAR(wave.depth, 2.5, 1e-14);
  EXPECT_NEAR(wave.velocity, outer_velocity + 2 * (std::sqrt(gravity * 2.5) - std::sqrt(gravity * 2)), 1e-14);
  const Boundary flood = incoming_wave(Inner(0, 0, gravity), 1, 0, 0);
  EXPECT_NEAR(flood.depth, 1, 1e-14);
  EXPECT_NEAR(flood.velocity, std::sqrt(gravity), 1e-14);
}

TEST(Boundaries, AnOutletMeetsItsRatingAndATorrentIgnoresALowOne) {
  const auto weir = [](double h) { return 0.5 * h * h; };
  Draw draw;
  for (int trial = 0; trial < trials; ++trial) {
    const Inner in = slow_inner(draw);
    const Boundary water = rated_outlet(in, weir);
    EXPECT_NEAR(-water.depth * water.velocity, weir(water.depth), 1e-14);
    EXPECT_NEAR(water.rating_slope, water.depth, 1e-5);
    expect_same_invariant(in, water);
  }
  const Inner torrent(0.2, -5, gravity);
  for (const Boundary& water : {held_depth(torrent, 0.3), absorbing(torrent, 1, 0),
                                rated_outlet(torrent, [](double h) { return 9 * h; })})
    EXPECT_EQ(water.depth, 0.2);
  EXPECT_GT(rated_outlet(torrent, weir).depth, conjugate_depth(0.2, 5, gravity));
}

TEST(RatingCurve, InterpolatesExtendsUpwardsAndClosesBelow) {
  const RatingPoint points[] = {{1, 2}, {2, 3}, {4, 9}};
  const RatingCurve curve{points, 3};
  EXPECT_EQ(curve.outflow(1.5), 2.5);
  EXPECT_EQ(curve.outflow(3), 6);
  EXPECT_EQ(curve.outflow(5), 12);
  EXPECT_NEAR(curve.outflow(1 - 1e-12), 2, 1e-8);
  EXPECT_EQ(curve.outflow(0.99), 0);
}

// Water of one depth on a bed that rises inwards from 0 at the end.
EndCells river_end(double depth, double discharge, double rise) {
  const auto cell = [&](int i) { return Cell<double>::of(depth, discharge, rise * (i + 0.5)); };
  return {{cell(0), cell(1), cell(2)}, 1 / gravity};
}

EndCondition steady_end(EndKind kind, double value) {
  EndCondition end;
  end.kind = kind;
  end.forcing = {value, value, value};
  return end;
}

[[gnu::noinline]] EndFace face_at(const EndCondition& end, const EndCells& cells) {
  return solve_end(end, cells, gravity);
}

TEST(EndCells, TheLevelFollowsTheBedInARiverAndIsFlatInALake) {
  const EndCells river = river_end(1, -1, 0.25);
  for (const double slope : {river.tilt(), river.extrapolated().slope.level, river.open().slope.level})
    EXPECT_NEAR(slope, 0.25, 1e-15);
  Draw draw;
  for (int trial = 0; trial < trials; ++trial) {
    const EndCells lake{{draw.lake(), draw.lake(), draw.lake()}, 1 / gravity};
    if (lake.cell[0].flow.depth == 0) continue;
    for (const EndKind kind : {EndKind::wall, EndKind::open, EndKind::level, EndKind::discharge}) {
      const EndFace face = face_at(steady_end(kind, kind == EndKind::level ? 1 : 0), lake);
      EXPECT_EQ(face.slope.level, 0);
      EXPECT_EQ(face.mass, 0);
      EXPECT_EQ(face.momentum, 0);
    }
  }
}

TEST(EndFace, EveryOutletPassesUniformFlowAtEitherEnd) {
  const double slope = 1e-3;
  const double n = 0.03;
  const double q = std::sqrt(slope) / n;  // at a depth of 1
  const RatingPoint points[] = {{100, 0}, {102, 2 * q}};
  for (const double inward : {1, -1}) {
    for (EndCondition end :
         {steady_end(EndKind::open, 0), steady_end(EndKind::level, 101), steady_end(EndKind::depth, 1),
          steady_end(EndKind::discharge, -inward * q), steady_end(EndKind::absorbing, 0),
          steady_end(EndKind::normal_depth, slope), steady_end(EndKind::rating, 0)}) {
      SCOPED_TRACE(static_cast<int>(end.kind));
      end.inward = inward;
      end.datum = 100;
      end.outer_level = 1;
      end.outer_velocity = -q;
      end.law = Drag::manning;
      end.k = gravity * n * n;
      end.rating = {points, 2};
      const EndFace face = face_at(end, river_end(1, -q, slope));
      EXPECT_NEAR(face.mass, -inward * q, 1e-12);
      EXPECT_NEAR(face.momentum, q * q, 1e-12);
      EXPECT_NEAR(face.level, 1, 1e-12);
      EXPECT_NEAR(face.slope.level, inward * slope, 1e-15);
    }
  }
}

TEST(EndFace, TheTwoStagesDeliverTheMeanOfASeries) {
  EndCondition end = steady_end(EndKind::discharge, 0);
  end.forcing = {1, 2, 1.25};
  const double predicted = face_at(end, river_end(1, 1, 0)).mass;
  end.stage = Stage::corrector;
  EXPECT_EQ((predicted + face_at(end, river_end(1, 1, 0)).mass) / 2, 1.25);
}

TEST(EndFace, APoolLiftsTheFootOfASteepCellAtMostToTheFlat) {
  EXPECT_NEAR(face_at(steady_end(EndKind::level, 0.1), river_end(0.1, -0.1, 2)).slope.level, 2, 1e-15);
  EXPECT_NEAR(face_at(steady_end(EndKind::level, 9), river_end(0.1, -0.1, 2)).slope.level, 0, 1e-15);
}

TEST(EndFace, TheWaveThatEntersKeepsTheCondition) {
  const double impedance = std::sqrt(1 / gravity);
  const double x = 0.3;
  const double v = -0.7;
  const double leaving = x - impedance * v;
  const auto entering = [&](EndKind kind, double before, Stage stage) {
    EndCondition end = steady_end(kind, before);
    end.forcing.after += kind == EndKind::wall ? 0 : 0.01;
    end.stage = stage;
    end.rain = 0.02;
    const Closure<double> closure = face_at(end, river_end(1, 0, 0)).closure;
    return closure.by_level * x + closure.by_velocity * v + closure.source;
  };
  EXPECT_NEAR(entering(EndKind::wall, 0, Stage::predictor), leaving, 1e-15);
  EXPECT_NEAR((entering(EndKind::level, 1, Stage::predictor) + leaving) / 2, 0.01, 1e-15);
  EXPECT_NEAR((entering(EndKind::discharge, 0, Stage::predictor) - leaving) / (2 * impedance), 0.01, 1e-15);
  EXPECT_EQ(entering(EndKind::absorbing, 0, Stage::predictor), 0);
  EXPECT_NEAR(entering(EndKind::incoming_wave, 1, Stage::predictor), 2 * 0.01, 1e-15);
  EXPECT_EQ(entering(EndKind::open, 0, Stage::predictor), 0.02);
  EXPECT_EQ(entering(EndKind::open, 0, Stage::corrector), 0);
}

}  // namespace
}  // namespace slackwater
