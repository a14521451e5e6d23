// Reads small cases of the plane, without running them.
#pragma once

#include "core/plane/problem.hpp"
#include "core/raster/source.hpp"
#include "tests/support/support.hpp"

namespace slackwater::test::reading {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr double gap = NAN;

class PlaneCase : public testing::Test {
 protected:
  // 4 by 3 cells of 10 m, unless the settings say otherwise. The problem lasts as long as the test.
  const plane::PlaneProblem& read(const Settings& settings = {}) {
    cases_.push_back(Case::from_json(pond, folder.path(), settings));
    return dynamic_cast<const plane::PlaneProblem&>(cases_.back().problem());
  }
  const plane::Fields& fields(const Settings& settings) { return read(settings).members[0].fields; }
  std::string refused(const Settings& settings) const {
    return refusal(parse(pond, settings), folder.path());
  }
  // All of them, a line each.
  std::string warned(const Settings& settings) {
    std::string all;
    for (const std::string& warning : read(settings).warnings) all += warning + "\n";
    return all;
  }
  // Each setting is refused with a message that has its part.
  void expect_refusals(const std::vector<std::pair<std::string, std::string>>& rows,
                       const Settings& others = {}) const {
    for (const auto& [setting, part] : rows) {
      Settings settings = others;
      settings.push_back(setting);
      EXPECT_THAT(refused(settings), HasSubstr(part)) << setting;
    }
  }

  struct Placing {
    double west = 0, north = 30, width = 10;
    std::string crs{}, unit{};
  };
  void raster(const std::string& name, int columns, const Vector& values, const Placing& at) {
    const RasterHeader header{columns,
                              static_cast<std::int64_t>(values.size()) / columns,
                              std::array<double, 6>{at.west, at.width, 0, at.north, 0, -at.width},
                              at.crs,
                              {{at.unit, 1, 0, {}}}};
    rasters_.push_back(std::make_unique<NamedRaster>(name, array_source(header, values)));
  }
  void raster(const std::string& name, int columns, const Vector& values) {
    raster(name, columns, values, Placing());
  }

  const Folder folder;
  const std::string pond = R"({"domain": {"x": [0, 40], "y": [0, 30], "cells": [4, 3]},
                               "initial": {"level": 1}, "time": {"end": 10}})";

 private:
  std::vector<Case> cases_;
  std::vector<std::unique_ptr<NamedRaster>> rasters_;
};

inline auto Is(const Vector& values) { return testing::Pointwise(testing::NanSensitiveDoubleEq(), values); }

}  // namespace slackwater::test::reading
