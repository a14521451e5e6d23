// exex2 and imex2 against exact solutions, and their order.
#include "tests/support/exact.hpp"

namespace slackwater::test {
namespace {

class SecondOrder : public testing::TestWithParam<std::string> {
 protected:
  static Json setup(const std::string& text, Settings settings = {}) {
    settings.push_back("scheme=" + GetParam());
    return parse(text, settings);
  }
};
INSTANTIATE_TEST_SUITE_P(Schemes, SecondOrder, testing::ValuesIn(second_order_schemes),
                         [](const auto& test) { return test.param; });

TEST_P(SecondOrder, StokerAndRitter) {
  for (const auto& [right, bound] : std::map<double, double>{{0.001, 4e-3}, {0, 6e-3}}) {
    const DamBreak exact(0.005, right);
    const Outcome outcome = simulate(setup(R"({"domain": {"x": [-5, 5], "cells": 400}, "time": {"end": 6}})",
                                           {fmt::format("initial.depth=x < 0 ? 0.005 : {}", right)}));
    EXPECT_LT(relative_l1(outcome.depth, map(outcome.x, [&](double x) { return exact.depth(x / 6); })),
              bound);
  }
}

TEST_P(SecondOrder, ThackersBowl) {
  const double period = 2 * M_PI / std::sqrt(g);
  const Outcome outcome =
      simulate(setup(R"j({"domain": {"x": [0, 4], "cells": 400}, "bed": "0.5*((x - 2)^2 - 1)",
    "initial": {"depth": "max(0, 0.5*(1 - (x - 1.5)^2))"}})j",
                     {fmt::format("time.end={}", 5 * period), fmt::format("output.interval={}", period)}));
  for (const Vector& depth : outcome.depths) EXPECT_LT(relative_l1(depth, outcome.depths[0]), 2e-3);
}

TEST_P(SecondOrder, ShocksMoveAtTheRightSpeed) {
  for (const double right : {0.1, 0.5, 0.9}) {
    const DamBreak exact(1, right);
    Json dam = setup(R"({"domain": {"x": [-100, 100], "cells": 1000}, "time": {"end": 20}})",
                     {fmt::format("initial.depth=x < 0 ? 1 : {}", right)});
    if (GetParam() == "imex2") dam["time"]["step"] = 0.1 / exact.speed;
    const Outcome outcome = simulate(dam);
    std::size_t front = outcome.x.size() - 1;
    while (outcome.depth[front] < 0.5 * (exact.middle + right)) --front;
    EXPECT_NEAR(outcome.x[front], 20 * exact.shock_speed, 0.5) << right;
  }
}

const std::map<std::string, Settings> smooth_flows{
    {"wave",
     {"initial.level=0.05*sin(2*pi*x/1000)", "initial.discharge=1", "boundaries.left=periodic",
      "boundaries.right=periodic"}},
    {"friction",
     {"initial.level=0.05*sin(2*pi*x/1000)", "initial.discharge=4", "boundaries.left=periodic",
      "boundaries.right=periodic", "friction.manning=0.06"}},
    {"level", {"boundaries.left.level=0.2*sin(pi*t/400)^4", "friction.chezy=30"}},
    {"depth", {"boundaries.right.depth=5 + 0.2*sin(pi*t/400)^4"}},
    {"discharge",
     {"boundaries.left.discharge=sin(pi*t/400)^4", "boundaries.right.level=0", "friction.manning=0.03"}}};
const std::string channel =
    R"j({"domain": {"x": [0, 1000]}, "bed": "-5 + sin(2*pi*x/1000)", "initial": {"level": 0}, "time": {"end": 240}, "output": {"interval": 30}})j";

Vector halved(const Vector& fine) {
  Vector coarse(fine.size() / 2);
  for (std::size_t i = 0; i < coarse.size(); ++i) coarse[i] = 0.5 * (fine[2 * i] + fine[2 * i + 1]);
  return coarse;
}

TEST_P(SecondOrder, InSpaceAndTimeTogether) {
  for (const auto& [name, settings] : smooth_flows) {
    std::vector<Outcome> runs;
    for (const int cells : {400, 800, 1600}) {
      const double step = (GetParam() == "imex2" ? 300.0 : 100.0) / cells;
      runs.push_back(simulate(with(setup(channel, settings), {fmt::format("domain.cells={}", cells),
                                                              fmt::format("time.step={}", step)})));
    }
    for (const auto field : {&Outcome::depth, &Outcome::discharge}) {
      EXPECT_GT(std::log2(relative_l1(runs[0].*field, halved(runs[1].*field)) /
                          relative_l1(runs[1].*field, halved(runs[2].*field))),
                1.8)
          << name;
    }
    if (name == "wave" || name == "friction") continue;
    const std::size_t side = name == "depth" ? east : west;
    const auto end_gap = [&](int i) {
      double largest = 0;
      for (std::size_t frame = 0; frame < runs[i].depths.size(); ++frame) {
        const std::size_t cell = side * (runs[i].x.size() - 1);
        largest = std::max(largest,
                           std::abs(runs[i].depths[frame][cell] - halved(runs[i + 1].depths[frame])[cell]));
      }
      return largest;
    };
    EXPECT_GT(std::log2(end_gap(0) / end_gap(1)), 1.8) << name << ", in the end cell";
  }
}

TEST_P(SecondOrder, InTimeAlone) {
  for (const auto& [name, settings] : smooth_flows) {
    std::vector<Vector> depths;
    for (const double step : {1.0, 0.5, 0.25}) {
      depths.push_back(simulate(with(setup(channel, settings),
                                     {GetParam() == "imex2" ? "domain.cells=400" : "domain.cells=100",
                                      fmt::format("time.step={}", step)}))
                           .depth);
    }
    EXPECT_GT(std::log2(relative_l1(depths[0], depths[1]) / relative_l1(depths[1], depths[2])), 1.8) << name;
  }
}

TEST_P(SecondOrder, ConvergesToBernoulliInSpace) {
  const auto error = [&](int cells) {
    const Outcome outcome = simulate(setup(
        R"j({"domain": {"x": [0, 20]}, "bed": "0.2*exp(-(x - 10)^2/2)", "initial": {"level": 2, "discharge": 4},
      "boundaries": {"left": {"discharge": 4}, "right": {"depth": 2}}, "time": {"end": 200}})j",
        {fmt::format("domain.cells={}", cells)}));
    return relative_l1(outcome.depth,
                       map(outcome.bed, [](double z) { return bernoulli_depth(4, 2 + 2 / g - z, true); }));
  };
  EXPECT_GT(std::log2(error(100) / error(200)), 1.8);
}

const std::string uniform_flow =
    R"({"domain": {"x": [0, 1000], "cells": 10}, "initial": {"depth": 2, "velocity": 1},
  "boundaries": {"left": "periodic", "right": "periodic"}, "time": {"end": 300, "max_step": 1}})";

TEST_P(SecondOrder, EachFrictionLawGivesItsExactDecay) {
  const double manning = g * 0.03 * 0.03 / std::pow(2, 4.0 / 3);
  for (const auto& [law, rate] : std::map<std::string, double>{{"manning=0.03", manning},
                                                               {"strickler=1/0.03", manning},
                                                               {"chezy=40", g / (1600 * 2)},
                                                               {"darcy_weisbach=0.08", 0.01 / 2}}) {
    EXPECT_NEAR(simulate(setup(uniform_flow, {"friction." + law})).discharge[3], 2 / (1 + rate * 300), 1e-4)
        << law;
  }
}

TEST_P(SecondOrder, FrictionNeverReversesAThinFilm) {
  for (double depth = 1; depth > 1e-9; depth /= 3) {
    const Outcome outcome =
        simulate(setup(uniform_flow, {"friction.manning=0.1", fmt::format("initial.depth={}", depth),
                                      "time.step=10", "time.end=10"}));
    EXPECT_GT(outcome.discharge[3], 0) << depth;
    EXPECT_LT(outcome.discharge[3], depth) << depth;
  }
}

TEST_P(SecondOrder, AThinSheetSlidesDownASteepPlane) {
  const Outcome outcome =
      simulate(setup(R"({"domain": {"x": [0, 10], "cells": 400}, "bed": "2 - 0.15*x", "initial": {"depth": 0},
    "boundaries": {"left": {"discharge": 0.01, "depth": 0.02}, "right": "open"}, "time": {"end": 20}})"));
  EXPECT_LT(relative_l1(outcome.depth,
                        map(outcome.bed,
                            [](double z) { return bernoulli_depth(0.01, 2.02 + 0.125 / g - z, false); })),
            0.02);
}

TEST_P(SecondOrder, AMirroredCaseGivesTheMirroredResult) {
  const Outcome forward = simulate(setup(
      R"j({"domain": {"x": [0, 1000], "cells": 101}, "bed": "-x/1000 + 0.2*sin(x/50)", "friction": {"manning": 0.03},
    "initial": {"depth": 1}, "boundaries": {"left": {"discharge": "1 + t/500"}, "right": {"normal_depth": 0.001}}, "time": {"end": 500, "step": 1}})j"));
  Outcome backward = simulate(setup(
      R"j({"domain": {"x": [-1000, 0], "cells": 101}, "bed": "x/1000 - 0.2*sin(x/50)", "friction": {"manning": 0.03},
    "initial": {"depth": 1}, "boundaries": {"right": {"discharge": "-1 - t/500"}, "left": {"normal_depth": 0.001}}, "time": {"end": 500, "step": 1}})j"));
  std::reverse(backward.depth.begin(), backward.depth.end());
  EXPECT_LT(largest_gap(forward.depth, backward.depth), 1e-10);
}

}  // namespace
}  // namespace slackwater::test
