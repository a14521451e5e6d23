// Runs a case inside a program that starts and stops Kokkos itself.
#include <Kokkos_Core.hpp>
#include <cmath>
#include <iostream>
#include <slackwater/slackwater.hpp>

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard kokkos(argc, argv);
  const auto basin = slackwater::Case::from_json(R"({
    "domain": {"x": [0, 1000], "cells": 5000},
    "initial": {"depth": 2},
    "boundaries": {"left": {"discharge": 0.5}},
    "time": {"end": 60}
  })");
  const slackwater::Summary summary = slackwater::run(basin);
  const double volume = slackwater::Result::from_image(summary.image).values("balance/volume").back();
  std::cout << summary.steps << " steps; the basin holds " << volume << " m2\n";
  return std::abs(volume - 2030) < 1e-9 && Kokkos::is_initialized() ? 0 : 1;
}
