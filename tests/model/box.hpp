// The least model: a box of water with rain. All that a run needs of a model is here.
#pragma once

#include "core/run/problem.hpp"

namespace slackwater::test {

struct BoxProblem : Problem {
  double area = 1;
  Array first_depths;  // by member
  std::vector<Series> rains;

  std::vector<Key> keys(Values& values) override {
    return {Key("area", "positive", "In m2.").by_default(1).read([&](const Node& n) { area = n.positive(); }),
            Key("depth", "positive", "In m.").required().for_each_member().read([&](const Node& n) {
              first_depths.push_back(n.positive());
            }),
            Key("rain", "series", "In m/s.").by_default(0).for_each_member().read([&](const Node& n) {
              rains.push_back(values.series(n));
            })};
  }

  Catalogue catalogue() const override {
    const Recipe pressure{
        {"depth"}, [this](const Recipe::Inputs& depth) { return Array{depth[0]->at(0) * (1000 * gravity)}; }};
    return {"box",
            {},
            {Variable(Role::frame, "depth", "m", "depth").saved().by_default(),
             Variable(Role::frame, "pressure", "Pa", "pressure on the floor").derived(pressure),
             Variable(Role::balance, "balance/volume", "m3", "volume"),
             Variable(Role::balance, "balance/rain", "m3", "volume gained from rain")}};
  }

  std::unique_ptr<Model> make_model(const Share& share, const StartUp& start_up) const override;
};

class Box : public Model {
 public:
  Box(const BoxProblem& problem, const Share& share) : area_(problem.area) {
    for (int i = 0; i < share.size; ++i)
      water_.push_back({problem.rains[share.in_problem(i)], problem.first_depths[share.in_problem(i)]});
  }

  void attempt(const std::vector<Step>& steps) override {
    for (const Step& step : steps) {
      Water& water = water_[step.member];
      water.gain = water.rain.mean(step.arrival - step.length, step.arrival) * step.length * area_;
    }
  }
  Diagnostics diagnostics(int member) const override {
    const Water& water = water_[member];
    return {{}, {-water.gain / (water.depth * area_)}, {}, &water.gain};
  }
  void accept(int member, const MemberState& /*state*/) override {
    water_[member].depth += water_[member].gain / area_;
  }
  double volume(int member) const override { return water_[member].depth * area_; }
  Array read(int member, const std::string& /*variable*/, const Block& /*part*/) const override {
    return {water_[member].depth};
  }
  void write(int member, const std::string& /*variable*/, const Block& /*part*/,
             const Array& depth) override {
    water_[member].depth = depth[0];
  }

 private:
  struct Water {
    Series rain;
    double depth, gain = 0;
  };
  double area_;
  std::vector<Water> water_;
};

inline std::unique_ptr<Model> BoxProblem::make_model(const Share& share, const StartUp& /*start_up*/) const {
  return std::make_unique<Box>(*this, share);
}

inline ModelKind box_kind() {
  return {"box", [](const Json& document) { return document.contains("depth"); },
          []() -> std::unique_ptr<Problem> { return std::make_unique<BoxProblem>(); }};
}

}  // namespace slackwater::test
