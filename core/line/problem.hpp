// A case of the line after validation, with every field sampled.
#pragma once

#include <array>

#include "core/line/choices.hpp"
#include "core/run/problem.hpp"
#include "kernels/line/engine.hpp"

namespace slackwater {

struct Domain {
  double left = 0, right = 1;
  std::int64_t cells = 1;

  double cell_width() const { return (right - left) / static_cast<double>(cells); }
  double centre(std::int64_t cell) const { return left + (static_cast<double>(cell) + 0.5) * cell_width(); }
};

struct Source {
  double from, to;
  double rise_per_unit;  // turns the series' value into m/s over the span
  bool is_rain;
};

// What may differ between the members of an ensemble.
struct Member {
  Fields fields;
  std::array<Series, 2> ends;
  std::array<Series, 2> inlet_depths;
  std::vector<Series> sources;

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
  void finish_member(const Node& root) override;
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
  double critical_depth(double discharge) const { return std::cbrt(discharge * discharge / gravity); }
  // Turns the value of a source's series into m2/s.
  double discharge_per_unit(std::size_t source) const {
    const Source& span = sources[source];
    return span.rise_per_unit * (span.to - span.from) * domain.cell_width();
  }

  void set_scheme(const Scheme& chosen);
  BatchSetup batch_setup(int count) const;
};

// Not a constant, which HIP would compile for the device too.
ModelKind line_kind();

inline constexpr std::array<const char*, 2> side_names{"left", "right"};

}  // namespace slackwater
