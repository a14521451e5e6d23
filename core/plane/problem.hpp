// A case of the plane after validation, with every field sampled.
#pragma once

#include "core/plane/outset.hpp"
#include "core/raster/grid.hpp"
#include "core/run/problem.hpp"
#include "kernels/plane/engine.hpp"

namespace slackwater::plane {

struct Point {
  double x, y;
};

struct Source {
  bool is_rain;
  double rise_per_unit;  // turns the series' value into m/s over its cells
  std::int64_t cells;
  std::vector<int> patches;  // that it feeds
};

enum class WindKind { none, speed, stress };

// What may differ between the members of an ensemble.
struct Member {
  mutable Fields fields;  // on this rank's block, until `release_fields`
  Array probed_beds;      // of the setup's `probed_cells`
  Outset outset;
  std::vector<Series> openings;  // a level, a slope or an inflow; 0 for the other kinds
  std::vector<Series> sources;
  // The speed and the direction, or the stress along x and y, in the case's units.
  Series wind[2];
  std::optional<Series> wind_drag;  // in place of the drag law
  double coriolis = 0;              // f, in 1/s

  template <class Visit>
  void for_each_series(const Visit& visit) const {
    for (const Series& series : openings) visit(series);
    for (const Series& series : sources) visit(series);
    for (const Series& series : wind) visit(series);
    if (wind_drag) visit(*wind_drag);
  }
};

class Terrain;

struct PlaneProblem : Problem {
  Grid grid;
  mutable Setup setup;            // `release_fields` frees its `patch_of_cell`
  std::int64_t inside_cells = 0;  // of the domain
  int discharge_fields = 0;       // the most that a member has
  std::vector<Source> sources;
  WindKind wind = WindKind::none;
  double density = 1000;
  std::vector<Point> gauge_places;                // each in a cell of the domain
  std::vector<std::vector<Point>> section_paths;  // each of two points or more, within the grid
  std::vector<Member> members;
  std::vector<std::string> opening_keys;  // where the case gives each opening, such as "boundaries.west[1]"
  std::vector<std::string> source_keys;   // likewise
  KeyDigests field_values;                // by top-level key
  KeyDigests field_recipes;               // likewise, of what the fields were made from
  std::shared_ptr<Terrain> terrain;       // only while the case is read

  // The last member's, at these cells of the whole grid. All ranks call this together, while they read.
  Array beds_at(const std::vector<std::int64_t>& cells) const;

  std::vector<Key> keys(Values& values) override;
  Json definitions() const override;
  void begin_member() override;
  void finish_member(const Node& root, Values& values) override;
  void finish(const Node& root, Values& values) override;

  Catalogue catalogue() const override;
  void add_values(Fingerprint& fingerprint, double end) const override;
  bool can_split() const override { return true; }
  std::vector<Block> blocks() const override {
    return setup.blocks.empty() ? std::vector<Block>{setup.block()} : setup.blocks;
  }
  // For the model, once the engine has them. A problem that may run again keeps them.
  void release_fields(std::size_t member) const;
  Footprint footprint(std::size_t count) const override;
  std::unique_ptr<Model> make_model(const Share& share, const StartUp& start_up) const override;
  std::vector<bool> stayed_dry(Checkpoint& checkpoint, int member) const override;
  std::vector<std::string> warnings_after(Checkpoint& checkpoint) const override;

  double cell_width() const override { return grid.cell_width; }
  std::vector<std::pair<std::string, double>> place_of(std::int64_t cell) const override {
    return {{"x", grid.x_of(cell % grid.columns)}, {"y", grid.y_of(cell / grid.columns)}};
  }
  std::int64_t cells() const override { return grid.cells(); }
  const char* size_key() const override { return "the domain's cells"; }
};

// Not a constant, which HIP would compile for the device too.
ModelKind plane_kind();

}  // namespace slackwater::plane
