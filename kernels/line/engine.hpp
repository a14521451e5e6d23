// The device state of a batch of channels, and the one call that steps them. No Kokkos type shows here.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "kernels/line/reach/sections.hpp"
#include "kernels/line/step.hpp"
#include "kernels/line/tiling.hpp"

namespace slackwater {

// What all members of a batch share.
struct BatchSetup {
  Numerics numerics;
  Tiling tiling = Tiling::native;
  int members = 1;
  std::int64_t cells = 0;
  double cell_width = 1;
  double gravity = 9.81;
  Drag drag = Drag::none;
  EndKind ends[2] = {EndKind::wall, EndKind::wall};
  std::vector<std::pair<double, double>> rating[2];  // level, outflow
  std::vector<SourceSpan> source_spans;
  std::vector<double> gauges;  // in cell widths from the left end
  SectionShape shape = SectionShape::unit_width;
  std::shared_ptr<const SectionTables> tables;
  std::vector<std::int64_t> weir_faces;  // face i is the west one of cell i
};

struct Fields {
  std::vector<double> bed, depth, discharge;
  std::vector<double> drag;  // k of `Drag`; empty without friction
};

class Engine {
 public:
  explicit Engine(const BatchSetup& setup);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  static double bytes_needed(const BatchSetup& setup);

  // Puts a member's initial state in buffer 0.
  void start(int member, const Fields& fields, const CellSections& sections = {},
             const std::vector<Weir>& weirs = {});
  // The maxima read here include the state in `buffer`.
  std::vector<double> read(int member, int buffer, Quantity quantity) const;
  // In a reach, a new depth sets the area too.
  void write(int member, int buffer, Quantity quantity, const std::vector<double>& values);

  // Tries one step for each input, whose index is its slot. `source_rates` has, for each slot, each source's
  // mean rise in m/s, or in m2/s for an inflow to a reach. A step of zero length reports on the state as it
  // is.
  void attempt(const std::vector<StepInput>& inputs, const std::vector<double>& source_rates);
  const StepOutput& report(int slot) const;
  // One for each gauge, if the input asked for them.
  const Probe* probes(int slot) const;

 private:
  struct Storage;
  std::unique_ptr<Storage> storage_;
};

}  // namespace slackwater
