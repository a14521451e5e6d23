// A case of the line after validation, with every field sampled.
#pragma once

#include <array>

#include "core/line/choices.hpp"
#include "core/line/reach/survey.hpp"
#include "core/run/problem.hpp"
#include "kernels/line/engine.hpp"

namespace slackwater {

struct Domain {
  double left = 0, right = 1;
  std::int64_t cells = 1;

  double cell_width() const { return (right - left) / static_cast<double>(cells); }
  double centre(std::int64_t cell) const { return left + (static_cast<double>(cell) + 0.5) * cell_width(); }
  double face(std::int64_t index) const { return left + static_cast<double>(index) * cell_width(); }
};

struct Source {
  double from, to;
  double rise_per_unit;  // turns the series' value into m/s over the span, or m2/s for an inflow to a reach
  bool is_rain;
};

// Top widths in m, which turn a discharge or a volume into a height. In a unit width, all are 1.
struct Widths {
  double mean = 1, least = 1;
  std::array<double, 2> at_ends{1, 1};
  Array of_sources;  // the mean under each rain, and 1 for an inflow; empty in a unit width
};

// What may differ between the members of an ensemble.
struct Member {
  Fields fields;
  std::array<Series, 2> ends;
  std::array<Series, 2> inlet_depths;
  std::vector<Series> sources;
  // Of a reach.
  CellSections sections;
  std::vector<Weir> weirs;
  Array weir_crests;  // for the result: no lower than the bed, as the kernels take them
  Widths widths;

  double width_of_source(std::size_t i) const { return widths.of_sources.empty() ? 1 : widths.of_sources[i]; }

  template <class Visit>
  void for_each_series(const Visit& visit) const {
    for (const Series& series : ends) visit(series);
    for (const Series& series : inlet_depths) visit(series);
    for (const Series& series : sources) visit(series);
  }
};

// The water that the search for a steady start has found.
struct SettledWater {
  Array depth, discharge;
  std::string doubt;  // empty if it is steady
};

struct LineProblem : Problem {
  Domain domain;
  Scheme scheme = schemes.back();
  Tiling tiling = Tiling::native;
  SectionShape shape = SectionShape::unit_width;
  std::shared_ptr<ReachSurvey> survey;  // null unless the shape is tabulated
  std::vector<std::int64_t> weir_faces;
  Array weir_places, given_weir_places;  // those of the faces, and those of the case
  Drag drag = Drag::none;
  std::array<EndKind, 2> ends{EndKind::wall, EndKind::wall};
  std::array<Table, 2> ratings;
  std::vector<Source> sources;
  Array gauge_places;
  bool steady_start = false;          // the members' fields are then a first guess
  std::vector<SettledWater> settled;  // by member, while that search goes on
  std::vector<Member> members;

  std::vector<Key> keys(Values& values) override;
  Json definitions() const override;
  void begin_member() override;
  void finish_member(const Node& root, Values& values) override;
  void finish(const Node& root, Values& values) override;

  Catalogue catalogue() const override;
  void add_values(Fingerprint& fingerprint, double end) const override;
  Footprint footprint(std::size_t count) const override;
  std::unique_ptr<Model> make_model(const Share& share, const StartUp& start_up) const override;
  std::vector<bool> stayed_dry(Checkpoint& checkpoint, int member) const override;
  std::vector<std::string> warnings_after(Checkpoint& checkpoint) const override;

  double cell_width() const override { return domain.cell_width(); }
  std::vector<std::pair<std::string, double>> place_of(std::int64_t cell) const override {
    return {{"x", domain.centre(cell)}};
  }
  std::int64_t cells() const override { return domain.cells; }
  const char* size_key() const override { return "domain.cells"; }

  std::size_t end_cell(int side) const { return side == west ? 0 : domain.cells - 1; }
  // Whether the case gives the discharge through that end, so that the water inside has no say.
  bool fixes_flow(int side) const { return ends[side] == EndKind::wall || delivers(ends[side]); }
  bool is_reach() const { return shape != SectionShape::unit_width; }
  const char* volume_unit() const { return is_reach() ? "m3" : "m2"; }
  // In a unit width.
  double critical_depth(double discharge) const { return std::cbrt(discharge * discharge / gravity); }
  // Turns the value of a source's series into a discharge.
  double discharge_per_unit(const Member& member, std::size_t source) const {
    const Source& span = sources[source];
    return span.rise_per_unit * (span.to - span.from) * domain.cell_width() * member.width_of_source(source);
  }

  void set_scheme(const Scheme& chosen);
  BatchSetup batch_setup(int count) const;
};

// Not a constant, which HIP would compile for the device too.
ModelKind line_kind();
// A line with cross-sections. Its results have other units.
ModelKind reach_kind();

inline constexpr std::array<const char*, 2> side_names{"left", "right"};

}  // namespace slackwater
