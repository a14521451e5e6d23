// What the plane adds: the central flux, the rim in the implicit step, and body forces.
#include "kernels/physics/body_force.hpp"
#include "kernels/physics/level_equation.hpp"
#include "kernels/physics/wave_speeds.hpp"
#include "tests/kernels/physics/support.hpp"

namespace slackwater {
namespace {

// The pressure works on the flow at the rate at which the mass flux lowers the surface.
TEST(CentralFlux, WavesKeepTheirEnergyOnAnyBed) {
  constexpr int cells = 12;
  constexpr double ratio = 1e6;
  Draw draw;
  Cell<double> ring[cells];
  for (Cell<double>& cell : ring) {
    const double bed = draw(-9, -0.5);
    cell = Cell<double>::of(draw(-1e-8, 1e-8) - bed, draw(-1e-8, 1e-8), bed);
  }
  const auto profile = [&](int i) {
    return profile_of(ring[(i + cells - 1) % cells], ring[i % cells], ring[(i + 1) % cells]);
  };
  FaceFlux<double> upwind[cells];
  CentralFlux<double> central[cells];
  for (int i = 0; i < cells; ++i) {
    upwind[i] = flux_between(profile(i), profile(i + 1));
    central[i] = CentralFlux<double>::of(profile(i).centre, profile(i + 1).centre,
                                         CutStates<double>::of(profile(i), profile(i + 1)),
                                         upwind[i].celerity, ratio, gravity);
  }
  double gain = 0;
  double size = 0;
  for (int i = 0; i < cells; ++i) {
    const int w = (i + cells - 1) % cells;
    const auto column = WaterColumn<double>::of(profile(i));
    const double from_bed = bed_force(column, upwind[w], upwind[i], true, 1 / gravity);
    const double loss = momentum_loss(upwind[w], upwind[i], from_bed, gravity) +
                        central_loss(column, upwind[w], upwind[i], central[w], central[i], from_bed, gravity);
    const double work = ring[i].velocity() * loss;
    gain -= work + gravity * ring[i].flow.level * (central[i].mass - central[w].mass);
    size += std::abs(work);
  }
  EXPECT_GT(size, 0);
  EXPECT_NEAR(gain, 0, 1e-6 * size);
}

TEST(CentralFlux, OnlyALargeStepMakesAFaceStiff) {
  const double celerity = std::sqrt(gravity * 4);
  EXPECT_EQ(face_stiffness(4.0, 0.4 / celerity, gravity), 0);
  EXPECT_EQ(face_stiffness(4.0, 1.01 / celerity, gravity), 1);
  EXPECT_EQ(face_stiffness(0.0, 1e9, gravity), 0);
}

TEST(Rim, ItsResponseObeysTheWaterAndTheBoundary) {
  Draw draw;
  for (int trial = 0; trial < trials; ++trial) {
    const double reflection = trial % 3 == 0 ? draw(-1, 1) : trial % 3 == 1 ? 1 : -1;
    const Closure<double> closure{reflection, 0, draw(-1, 1)};
    const double c = draw(0.1, 10);
    const double free = draw(-1, 1);
    const double rated = draw(-1, 1);
    const double conductance = draw(0.1, 100);
    const double rise = draw(-1, 1);
    const RimResponse response = RimResponse::of(closure, c, free, rated, conductance);
    const double inflow = response.inflow - response.conductance * rise;
    const double lift = response.lift + response.following * rise;
    EXPECT_GE(response.conductance, 0);
    EXPECT_NEAR(inflow, free - conductance * (rise - lift), 1e-11);
    const double gained = (inflow - rated) / c;
    EXPECT_NEAR(lift + gained, reflection * (lift - gained) + closure.source, 1e-11);
  }
}

// Over a flat bed the exact set-up has g (h_right^2 - h_left^2) / 2 = stress dx.
TEST(BodyForce, ItsTiltIsTheExactSetUpAndTheGeostrophicSlope) {
  const double right = std::sqrt(2.0 * 2.0 + 2 * 0.3);
  EXPECT_NEAR((BodyForce{0.3, 0}).tilt(2.0, right, 0.0, 0.0), right - 2.0, 1e-15);
  EXPECT_NEAR((BodyForce{0, 0.01}).tilt(2.0, 6.0, 2.0 * 0.7, 6.0 * 0.7), 0.01 * 0.7, 1e-15);
  EXPECT_EQ((BodyForce{0.3, 0.01}).tilt(0.0, 0.0, 0.0, 0.0), 0);
}

TEST(WaveSpeeds, AddUpOverTheAxesOfAPlane) {
  const double c = std::sqrt(gravity * 2);
  const auto speeds = WaveSpeeds<double>::on_plane(2, 2 * 0.3 * c, -2 * 0.4 * c, std::sqrt(gravity));
  EXPECT_NEAR(speeds.wave, 2.7 * c, 1e-13);
  EXPECT_NEAR(speeds.flow, (0.7 + 2 * std::pow(0.5, 4)) * c, 1e-13);
}

}  // namespace
}  // namespace slackwater
