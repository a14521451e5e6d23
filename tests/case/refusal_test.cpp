// Bad input is refused, with key, value and remedy.
#include "tests/support/support.hpp"

namespace slackwater::test {
namespace {

const std::string basin =
    R"({"domain": {"x": [0, 100], "cells": 10}, "initial": {"depth": 1}, "time": {"end": 3600}})";

void expect_refusals(const Settings& common, const std::vector<Settings>& rows) {
  for (const Settings& row : rows) {
    const std::string message = refusal(with(parse(basin, common), {row.front()}));
    for (std::size_t i = 1; i < row.size(); ++i) EXPECT_THAT(message, HasSubstr(row[i])) << row.front();
  }
}

TEST(Refusal, NamesKeyValueAndRemedy) {
  expect_refusals({}, {{"friction.maning=0.03", "friction.maning", "Did you mean \"manning\""},
                       {"schem=imex2", "schem", "Did you mean \"scheme\""},
                       {"scheme=imex3", "imex3", "imex2", "hrhll"},
                       {"domain.x=[100,0]", "domain.x = [100,0]"},
                       {"domain.cells=0", "domain.cells = 0"},
                       {"domain.cells=2.5", "domain.cells = 2.5", "whole"},
                       {"domain.cells=\"10\"", "domain.cells", "number"},
                       {"domain.cells=2000000000", "domain.cells", "memory"},
                       {"domain=null", "domain", "missing"},
                       {"gravity=0", "gravity = 0"},
                       {"initial.depth=-1", "initial.depth = -1", "negative"},
                       {"initial.depth=sqrt(x - 50)", "initial.depth", "NaN at x = 5"},
                       {"initial.depth=1,5", "comma"},
                       {"initial.depth=x = 5 ? 1 : 2", "=="},
                       {"initial.depth=1 < x < 5 ? 1 : 2", "&&"},
                       {"initial.depth=", "initial.depth"},
                       {"initial.depth=[1,2]", "2 values for 10 cells"},
                       {"initial.depth=true", "initial.depth = true"},
                       {R"(initial={"depth": 1, "level": 1})", "exclude"},
                       {"bed=z", "bed", "\"z\""},
                       {"bed=survey.csv", "\"file\""},
                       {"bed.file=absent.csv", "bed.file", "absent.csv"},
                       {"bed.points=[[10,0],[50,1]]", "10 to 50", "0 to 100"},
                       {"bed.points=[[0,0],[60,1],[50,1],[100,0]]", "bed.points[2]", "order"},
                       {"friction.chezy=0", "friction.chezy = 0"},
                       {"friction.manning=-0.1", "friction.manning = -0.1"},
                       {"boundaries.left=periodic", "both"},
                       {"boundaries.left=wal", "Did you mean \"wall\""},
                       {"boundaries.left.level=sqrt(1000 - t)", "boundaries.left.level", "NaN at t = 100"},
                       {"boundaries.left.level.points=[[600,1],[1800,1]]", "600 to 1800", "0 to 3600"},
                       {"boundaries.left.depth=1 - t", "negative"},
                       {"boundaries.right.normal_depth=0.001", "friction"},
                       {"boundaries.right.rating_curve.points=[[0,2],[1,1]]", "rise"},
                       {R"(sources=[{"inflow": 1, "x": [90, 110]}])", "sources[0].x = [90,110]", "outside"},
                       {"output.gauges.quay=101", "output.gauges.quay = 101", "outside"},
                       {"output.interval=1e-6", "output.interval", "limit"},
                       {"output.interval=0.003599", "1000278 frames", "limit is 1000000."},
                       {"output.times=[4000]", "output.times[0] = 4000"},
                       {R"(output.fields=["speed"])", "velocity"},
                       {"time.end=0", "time.end = 0"},
                       {"time.end=2024-01-01", "time.start"},
                       {"time.cfl=5", "time.cfl = 5"},
                       {"time.step=1e-20", "time.step"},
                       {"parameters.x=1", "parameters.x"},
                       {"ensemble.typo=[1,2]", "typo"},
                       {R"(ensemble={"a": [1, 2], "b": [1]})", "same number"}});
}

TEST(Refusal, ThePapersSchemesPointToImex2) {
  for (const std::string& scheme : paper_schemes) {
    expect_refusals({"scheme=" + scheme, "boundaries.right=open"},
                    {{"friction.manning=0.03", "friction", "imex2"},
                     {R"(sources=[{"rain": 1e-6}])", "sources", "imex2"},
                     {"boundaries.left.level=1 + t/1e4", "boundaries.left", "imex2"},
                     {"boundaries.left=absorbing", "boundaries.left", "imex2"},
                     {R"(boundaries.left={"incoming_wave": 1})", "boundaries.left", "imex2"},
                     {"bed=x/1000", "boundaries.right", "slopes", "imex2"}});
  }
  expect_refusals({"scheme=imex-loc"}, {{"initial.depth=x < 50 ? 1 : 0", "dry", "x = 55", "imex2"}});
}

std::string refusal_of_text(const std::string& text) {
  try {
    Case::from_json(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Refusal, TextThatIsNoCase) {
  EXPECT_THAT(refusal_of_text(R"({"time": {"end": 1, "end": 2}})"),
              AllOf(HasSubstr("time.end"), HasSubstr("repeated")));
  EXPECT_THAT(refusal_of_text(std::string(1'000'000, '[')), HasSubstr("nesting"));
  EXPECT_THAT(refusal_of_text("{\n\"gravity\": 9.81,\n}"), HasSubstr("line 3"));
  EXPECT_THAT(refusal_of_text(R"({"gravity": 1e999})"), HasSubstr("line 1"));
  EXPECT_THAT(refusal_of_text(""), HasSubstr("not JSON"));
  EXPECT_THAT(refusal_of_text("[]"), HasSubstr("object"));
}

TEST(Refusal, AnOversizedFileIsNotRead) {
  const Folder folder;
  fs::resize_file(folder.write("huge.csv", ""), std::uintmax_t{3} << 30);
  EXPECT_THAT(refusal(parse(basin, {"bed.file=huge.csv"}), folder.path()), HasSubstr("limit"));
  EXPECT_THROW(Case::from_file(folder / "huge.csv"), InputError);
}

TEST(Warning, ARoughBedUnderThePapersImex) {
  EXPECT_THAT(load(parse(basin, {"scheme=imex-glob", "bed=x < 50 ? 0 : 9", "initial.level=10"})).warnings(),
              testing::ElementsAre(HasSubstr("rough")));
}

}  // namespace
}  // namespace slackwater::test
