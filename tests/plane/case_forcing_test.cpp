// Boundaries, sources, wind and records; the keys of the other kind of case; and what a restart may change.
#include "core/run/reader.hpp"
#include "tests/plane/case_trial.hpp"

namespace slackwater::test::reading {
namespace {

using Faces = std::vector<std::pair<std::int64_t, int>>;

Faces faces_of(const plane::Opening& opening) {
  Faces faces;
  for (const plane::Face face : opening.faces) faces.emplace_back(face.cell, face.side);
  return faces;
}

const std::string with_holes = "bed=[[null, 0, 0, 0], [0, 0, null, 0], [0, 0, 0, 0]]";

TEST_F(PlaneCase, OpeningsHaveTheFacesOfTheirSpansThatAreInside) {
  const plane::PlaneProblem& problem =
      read({with_holes, R"(boundaries={"west": {"level": 1}, "east": {"inflow": 3, "span": [11, 12]},
    "south": [{"open": true, "span": [0, 15]}, {"incoming_wave": 1, "span": [15, 30]}], "north": "absorbing"})"});
  const std::vector<plane::Opening>& openings = problem.setup.openings;
  ASSERT_EQ(openings.size(), 5U);
  EXPECT_EQ(faces_of(openings[0]), (Faces{{4, west}, {8, west}}));
  EXPECT_EQ(faces_of(openings[1]), (Faces{{7, east}}));
  EXPECT_EQ(faces_of(openings[2]), (Faces{{8, south}, {9, south}}));
  EXPECT_EQ(faces_of(openings[3]), (Faces{{10, south}}));
  EXPECT_EQ(faces_of(openings[4]), (Faces{{1, north}, {2, north}, {3, north}}));
  EXPECT_EQ(openings[1].kind, EndKind::discharge);
  EXPECT_EQ(openings[3].kind, EndKind::incoming_wave);
  EXPECT_EQ(openings[3].gain, south);
  EXPECT_EQ(problem.members[0].openings[1].at(0), 3);
}

TEST_F(PlaneCase, TheEdgeOfNodataOpensAcrossAPeriodicSeamToo) {
  Faces faces{{1, west}, {2, south}, {4, north}, {5, east}, {7, west}, {10, north}};
  EXPECT_EQ(faces_of(read({with_holes, "boundaries.nodata=open"}).setup.openings.at(0)), faces);
  const plane::Setup& joined =
      read({with_holes, R"(boundaries={"nodata": "open", "west": "periodic", "east": "periodic"})"}).setup;
  faces.insert(faces.begin() + 2, {3, east});
  EXPECT_EQ(faces_of(joined.openings.at(0)), faces);
  EXPECT_EQ(joined.openings[0].gain, plane::gain::nodata);
  EXPECT_THAT(joined.periodic, ElementsAre(true, false));
}

// The rise of each cell for a unit of each series.
Vector rises(const plane::PlaneProblem& problem, std::size_t source) {
  const std::vector<int>& fed = problem.sources[source].patches;
  Vector rise;
  for (const int patch : problem.setup.patch_of_cell)
    rise.push_back(static_cast<double>(std::count(fed.begin(), fed.end(), patch)) *
                   problem.sources[source].rise_per_unit);
  return rise;
}

TEST_F(PlaneCase, OverlappingSourcesMakePatches) {
  const plane::PlaneProblem& problem =
      read({R"(sources=[{"rain": -1e-6, "polygon": [[0, 0], [20, 0], [20, 30], [0, 30]]},
    {"infiltration": 1e-6}, {"inflow": 2, "circle": [20, 15, 6]}, {"inflow": -1, "circle": [38, 2, 1]},
    {"infiltration": 2e-6, "point": [1, 1]}])"});
  EXPECT_EQ(problem.setup.patches, 5);
  EXPECT_THAT(rises(problem, 0), Is({1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0}));
  EXPECT_THAT(rises(problem, 1), Is({0, 0, 0, 0, 0, 0.005, 0.005, 0, 0, 0, 0, 0}));
  EXPECT_THAT(rises(problem, 2), Is({0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.01}));
  Vector infiltration(12, 1e-6);
  infiltration[8] = 3e-6;
  EXPECT_THAT(problem.members[0].fields.infiltration, Is(infiltration));

  const plane::PlaneProblem& everywhere = read({with_holes, R"(sources=[{"rain": 1e-6}, {"inflow": 1}])"});
  EXPECT_EQ(everywhere.setup.patches, 1);
  EXPECT_THAT(everywhere.setup.patch_of_cell, IsEmpty());
  EXPECT_DOUBLE_EQ(everywhere.sources[1].rise_per_unit, 1e-3);
  EXPECT_EQ(read({R"(sources=[{"infiltration": 1e-6}])"}).setup.patches, 0);
}

TEST_F(PlaneCase, MembersShareTheLayoutAndDifferInValues) {
  const plane::PlaneProblem& problem =
      read({"ensemble.a=[1, 2]", R"(bed.zones=[{"point": [1, 29], "set": "-a"}])",
            "boundaries.west.inflow=3*a", R"(sources=[{"inflow": "a", "point": [1, 1]}])",
            "coriolis.latitude=60*a - 90", R"(wind={"speed": "5*a", "direction": 270})"});
  EXPECT_EQ(problem.setup.openings.size(), 1U);
  EXPECT_EQ(problem.setup.patches, 2);
  ASSERT_EQ(problem.sources.size(), 1U);
  EXPECT_EQ(problem.sources[0].patches.size(), 1U);
  const plane::Member& second = problem.members.at(1);
  EXPECT_EQ(second.fields.bed[0], -2);
  EXPECT_EQ(second.openings[0].at(0), 6);
  EXPECT_EQ(second.sources[0].at(0), 2);
  EXPECT_EQ(second.wind[0].at(0), 10);
  // At 30 degrees, f is one turn in a sidereal day.
  EXPECT_NEAR(second.coriolis, 2 * M_PI / 86164.1, 1e-11);
  EXPECT_EQ(problem.members[0].coriolis, -second.coriolis);
}

TEST_F(PlaneCase, APlaceOutsideTheDomainIsRefusedWithItsExtent) {
  const char* extent = "x from 382000 to 382040 and y from 6354000 to 6354030";
  expect_refusals(
      {{"output.gauges.a=[15, 15]", extent},
       {"output.gauges.a=[151.7, -32.9]", "longitude"},
       {"output.gauges.a=[6354010, 382010]", "x first"},
       {"output.gauges.a=[382025, 6354015]", "on NODATA"},
       {"output.gauges.a=[382025, 6354015]", extent},
       {R"(sources=[{"inflow": 1, "circle": [15, 15, 10]}])", extent},
       {R"(sources=[{"inflow": 1, "circle": [382025, 6354015, 3]}])", "on NODATA"},
       {R"(sources=[{"rain": 1e-6, "polygon": [[0, 0], [9, 0], [9, 9]]}])", extent},
       {"output.sections.a=[[382010, 6354010], [15, 15]]", extent},
       {"output.sections.a=[[382010, 6354010], [382010, 6354011]]", "nothing can cross"},
       {R"(boundaries.west={"level": 1, "span": [0, 30]})", "y from 6354000 to 6354030"},
       {R"(boundaries.west={"inflow": 1, "span": [6354020, 6354030]})", "every cell here is NODATA"}},
      {with_holes, "domain.x=[382000, 382040]", "domain.y=[6354000, 6354030]"});
  EXPECT_EQ(read({"output.gauges.a=[40, 0]"}).gauge_places.size(), 1U);
}

TEST_F(PlaneCase, BadForcingIsRefusedWithItsCure) {
  expect_refusals(
      {{"boundaries.south=periodic", "joins south to north"},
       {"boundaries.west=level", R"({"level": ...})"},
       {"boundaries.west.normal_depth=0.001", "needs friction"},
       {R"(boundaries.west=["open"])", "needs a \"span\""},
       {R"(boundaries.west=[{"level": 1, "span": [0, 20]}, {"open": true, "span": [10, 30]}])", "overlaps"},
       {R"(boundaries.west=[{"level": 1, "span": [0, 2]}, {"open": true, "span": [2, 4]}])", "only cell"},
       {"boundaries.nodata=absorbing", "not a choice"},
       {R"(sources=[{"infiltration": -1e-6}])", "0 or more"},
       {R"(sources=[{"point": [1, 1]}])", "a source needs"},
       {"wind.speed=10", "\"direction\""},
       {R"(wind={"speed": -1, "direction": 0})", "0 or more"},
       {"coriolis.latitude=100", "degrees"},
       {"coriolis=1e-4*t", "parameters alone"},
       {"parameters.y=1", "none of x, y, z"},
       {"ensemble.y=[1, 2]", "none of x, y, z"}});
}

TEST_F(PlaneCase, LikelySlipsAreWarnedOf) {
  for (const auto& [setting, part] :
       std::map<std::string, std::string>{{R"(sources=[{"rain": 50}])", "mm/h"},
                                          {R"(sources=[{"infiltration": 5}])", "mm/h"},
                                          {"friction.manning=40", "It suits \"strickler\""},
                                          {"boundaries.north.level=-0.5", "never wet"},
                                          {"boundaries.north.level=120", "one datum"},
                                          {"boundaries.north.level=2", "bore"},
                                          {"bed=5", "starts dry and stays dry"},
                                          {R"(wind={"speed": 10, "direction": 0, "drag": 1.3})", "0.0013"},
                                          {"coriolis=42", R"({"latitude": 42})"},
                                          {"density=1.025", "kg/m3"}})
    EXPECT_THAT(warned({setting}), HasSubstr(part)) << setting;
  EXPECT_EQ(warned({"bed=y/10 - 1", "boundaries.west.level=1", "friction.manning=0.03",
                    R"(sources=[{"rain": 1e-5}])"}),
            "");
  EXPECT_THAT(read({"ensemble.n=[0.03, 40, 50]", "friction.manning=n"}).warnings,
              ElementsAre(HasSubstr("member 1: ")));
}

TEST_F(PlaneCase, TheRunTellsOfADryGaugeAndAWithdrawalNotMet) {
  const std::string text = parse(pond, {"bed=x > 20 ? 5 : 0", "boundaries.west.inflow=-200", "time.end=20",
                                        R"(output.gauges={"wet": [5, 5], "dry": [35, 5]})"})
                               .dump();
  RunOptions options;
  options.file = folder / "pond.nc";
  const Summary summary = run(Case::from_json(text), options);
  EXPECT_FALSE(summary.peaks.at(0).dry);
  EXPECT_TRUE(summary.peaks.at(1).dry);
  EXPECT_THAT(summary.warnings,
              ElementsAre(AllOf(HasSubstr("boundaries.west.inflow"), HasSubstr("4000 m3 asked"))));
}

TEST_F(PlaneCase, AKeyOfTheOtherKindNamesItsCounterpart) {
  expect_refusals({{"boundaries.left=open", "\"west\""},
                   {"boundaries.west.discharge=1", "\"inflow\""},
                   {R"(boundaries.west=[{"depth": 1}])", "\"level\""},
                   {"initial.velocity=1", "\"velocity_x\""},
                   {"initial=steady", "\"level\" or \"depth\""},
                   {"initial.result=a.nc", "raster"},
                   {R"(sources=[{"rain": 1e-6, "x": [0, 1]}])", "\"polygon\""},
                   {"bed.file=a.csv", "\"raster\""},
                   {"output.gauges.a=5", "[x, y]"},
                   {"scheme=hrhll", "imex2 and exex2"}});
  const std::string line = R"(domain={"x": [0, 40], "cells": 4})";
  expect_refusals({{"boundaries.west=open", "\"left\""},
                   {"boundaries.left.inflow=1", "\"discharge\""},
                   {"initial.velocity_x=1", "\"velocity\""},
                   {R"(sources=[{"inflow": 1, "point": [1, 1]}])", "\"x\""},
                   {"bed.raster=a.tif", "\"file\""},
                   {"output.sections={}", "\"gauges\""},
                   {"output.gauges.a=[1, 1]", "\"y\""},
                   {"domain.cells=[4, 3]", "\"y\""},
                   {"wind.speed=1", "is for a plane"}},
                  {line});
  EXPECT_EQ(refused({line, "parameters.y=1", "bed=-y"}), "accepted");
}

TEST_F(PlaneCase, SettingAKeyReplacesItsRival) {
  for (const auto& [settings, result] : std::vector<std::pair<Settings, const char*>>{
           {{"a.velocity_x=1", "a.velocity_y=2", "a.discharge_x=3"},
            R"({"a":{"velocity_y":2,"discharge_x":3}})"},
           {{"wind.speed=1", "wind.drag=2", "wind.stress_x=3"}, R"({"wind":{"stress_x":3}})"},
           {{"west=open", "west.span=[1,2]", "west.level=3"}, R"({"west":{"span":[1,2],"level":3}})"},
           {{"bed.raster=a", "bed.scale=2", "bed.value=3"}, R"({"bed":{"value":3}})"},
           {{"bed=x", "bed.zones=[]"}, R"({"bed":{"value":"x","zones":[]}})"},
           {{R"(a=[{"point":1,"set":2}])", "a.0.circle=3", "a.0.add=4"}, R"({"a":[{"circle":3,"add":4}]})"},
           {{"parameters.set=1", "parameters.add=2"}, R"({"parameters":{"set":1,"add":2}})"}})
    EXPECT_EQ(parse("{}", settings).dump(), result);
}

TEST_F(PlaneCase, HasItsDefaultsAndReadsBackResolved) {
  const plane::PlaneProblem& problem = read({"bed.zones=[]"});
  EXPECT_EQ(problem.output.file, "case.nc");
  EXPECT_TRUE(problem.setup.implicit);
  EXPECT_EQ(problem.time.cfl, 0.8);
  EXPECT_FALSE(read({"scheme=exex2"}).setup.implicit);
  EXPECT_EQ(Case::from_json(problem.resolved).resolved(), problem.resolved);
}

class PlaneChanges : public PlaneCase {
 protected:
  PlaneChanges() {
    raster("dem", 4, Vector(12, -1));
    folder.write("park.csv", "0,0\n20,0\n20,20\n0,20\n");
  }
  const Problem& estuary(Settings settings) {
    settings.insert(
        settings.begin(),
        {R"(parameters={"a": 0.2, "b": 0.1})", "bed.raster=dem", "initial.level=a*sin(x) - b",
         R"j(friction.manning={"value": 0.03, "zones": [{"polygon": {"file": "park.csv"}, "set": "exp(-3)"}]})j",
         R"j(boundaries={"west": {"level": "a*sin(t)"}, "east": {"inflow": {"points": [[0, 0], [10, 1]]}, "span": [0, 20]}})j",
         R"(sources=[{"inflow": 1, "point": [5, 5]}, {"infiltration": 1e-6}])",
         R"(wind={"speed": 5, "direction": 10})", "coriolis.latitude=42",
         R"(output={"gauges": {"a": [5, 5]}, "sections": {"s": [[20, 0], [20, 30]]}})"});
    return read(settings);
  }
  Settings since(const Fingerprint& saved, const Settings& settings = {}) {
    const Problem& now = estuary(settings);
    return changed_keys(saved, fingerprint_of(now, 10), now);
  }
};

TEST_F(PlaneChanges, IncludeEveryKey) {
  const Fingerprint saved = fingerprint_of(estuary({}), 10);
  for (const auto& [setting, key] :
       std::map<std::string, std::string>{{"domain.x=[0.01, 40.01]", "domain"},
                                          {"scheme=exex2", "scheme"},
                                          {"bed.offset=1e-12", "bed"},
                                          {R"(parameters={"b": 0.2, "a": 0.1})", "initial"},
                                          {"initial.velocity_y=1e-15", "initial"},
                                          {"friction.manning.zones.0.add=exp(-3)", "friction"},
                                          {"boundaries.west.incoming_wave=a*sin(t)", "boundaries.west"},
                                          {"boundaries.east.span=[0, 30]", "boundaries.east"},
                                          {"boundaries.east.inflow.interpolation=hold", "boundaries.east"},
                                          {"boundaries.north=open", "boundaries.north"},
                                          {"sources.0.point=[15, 5]", "sources"},
                                          {"sources.1.infiltration=2e-6", "sources"},
                                          {"sources.1.point=[5, 5]", "sources"},
                                          {"wind.direction=11", "wind"},
                                          {"wind.drag=0.001", "wind"},
                                          {"density=1025", "density"},
                                          {"coriolis.latitude=-42", "coriolis"},
                                          {"output.gauges.a=[5, 6]", "output.gauges"},
                                          {"output.sections.s.0.0=30", "output.sections"}})
    EXPECT_THAT(since(saved, {setting}), testing::Contains(key)) << setting;

  plane::PlaneProblem blank;
  Values values(blank, "");
  for (const std::string& path : keys_of(blank, values).fingerprinted_by_value())
    EXPECT_GT(saved.values.count(path) + saved.values.count(path.substr(0, path.find('.'))), 0U) << path;
}

TEST_F(PlaneChanges, CountFilesByContentAndSpareLaterRowsAndLastBits) {
  Fingerprint saved = fingerprint_of(estuary({}), 10);
  raster("copy", 4, Vector(12, -1));
  EXPECT_THAT(since(saved, {"bed.raster=copy", "time.end=20",
                            "boundaries.east.inflow.points=[[0, 0], [10, 1], [20, 5]]"}),
              IsEmpty());
  // As another processor would have saved it.
  for (const char* key : {"initial", "friction", "boundaries.west", "coriolis"}) ++saved.values.at(key);
  EXPECT_THAT(since(saved), IsEmpty());
  raster("dem", 4, Vector(12, -1.001));
  folder.write("park.csv", "0,0\n30,0\n30,20\n0,20\n");
  EXPECT_THAT(since(saved), ElementsAre("bed", "friction"));
}

}  // namespace
}  // namespace slackwater::test::reading
