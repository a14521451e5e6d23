#include "kernels/plane/probes.hpp"

#include "kernels/plane/array_set.hpp"
#include "kernels/plane/geometry.hpp"

namespace slackwater::plane {

struct ReadCells {
  static constexpr const char* name = "plane_gauges";
  Basin basin;
  const std::int64_t* cells;
  ProbedWater* water;
  int count;

  SLACKWATER_INLINE void run(int moment, int index) const {
    const Buffer buffer = moment == 0 ? basin.before() : basin.after();
    const std::int64_t at = cells[index];
    water[moment * count + index] = {buffer.depth()[at], buffer.discharge(0)[at], buffer.discharge(1)[at]};
  }
};

// The mean is what the face passed. How it changed within the step is taken from the cells beside it.
struct ReadSections {
  static constexpr const char* name = "plane_sections";
  Basin basin;
  const SectionFace* faces;
  SectionFlow* flows;

  SLACKWATER_INLINE double change_at(std::int64_t left, std::int64_t right, int axis) const {
    const Field before = basin.before().discharge(axis);
    const Field after = basin.after().discharge(axis);
    const double both = (after[left] - before[left]) + (after[right] - before[right]);
    if (!is_outside(max(basin.bed()[left], basin.bed()[right]))) return 0.5 * both;
    // An edge's own flux serves, unless the solve has changed it.
    double change = 0;
    basin.edges.each_of(is_outside(basin.bed()[left]) ? right : left, 1, [&](int edge, int /*lane*/) {
      if (basin.edges[edge].face != right || basin.edges[edge].axis() != axis) return;
      const EdgeFlux& flux = basin.edge_fluxes[edge];
      change = basin.implicit && flux.response.conductance > 0 ? both : flux.rated - flux.first_rated;
    });
    return change;
  }

  SLACKWATER_INLINE void run(int /*slot*/, int index) const {
    const SectionFace& face = faces[index];
    const std::int64_t right = face.face;
    const std::int64_t left = right - basin.stride(face.axis);
    const double flux = granted_flux(basin.asked_flux(face.axis)[right], basin.granted_share<double>(left),
                                     basin.granted_share<double>(right));
    const double width = face.sign * basin.cell_width;
    flows[index] = {width * flux, flux == 0 ? 0 : width * change_at(left, right, face.axis)};
  }
};

namespace {

constexpr std::size_t values_of_cell = 6, values_of_section = 2;

std::int64_t faces_of_sections(const Setup& setup) {
  std::size_t faces = 0;
  for (const std::vector<Face>& section : setup.sections) faces += section.size();
  return static_cast<std::int64_t>(faces);
}

}  // namespace

Probes::Probes(const Setup& setup, const Subgrid& grid)
    : peers_(grid.peers()),
      water_("probed_water", 2 * static_cast<std::int64_t>(setup.probed_cells.size())),
      flows_("section_flows", faces_of_sections(setup)),
      cell_count_(setup.probed_cells.size()),
      section_count_(setup.sections.size()) {
  const Layout layout = grid.layout();
  const auto index_of = [&](std::int64_t cell) {
    const auto [column, row] = grid.place_of(cell);
    return grid.area().holds(column, row) ? layout.at_place(column, row) : -1;
  };
  Indices cells;
  for (std::size_t probe = 0; probe < cell_count_; ++probe) {
    const std::int64_t at = index_of(setup.probed_cells[probe]);
    if (at < 0) continue;
    probe_of_.push_back(probe);
    cells.push_back(at);
  }
  std::vector<SectionFace> faces;
  for (std::size_t section = 0; section < section_count_; ++section) {
    for (const Face& face : setup.sections[section]) {
      const std::int64_t at = index_of(face.cell);
      if (at < 0) continue;
      section_of_.push_back(section);
      faces.push_back(
          {face_of(layout, at, face.side), face.side / 2, face.side % 2 == 0 ? -face.sign : face.sign});
    }
  }
  cells_ = on_device("probed_cells", cells);
  faces_ = on_device("section_faces", faces);
}

void Probes::read(const Basin& basin) const {
  const auto cells = static_cast<int>(probe_of_.size());
  const auto faces = static_cast<int>(section_of_.size());
  if (cells > 0)
    launch_slots(2, cells, false, ReadCells{basin, cells_.data(), water_.device().data(), cells});
  if (faces > 0) launch_slots(1, faces, false, ReadSections{basin, faces_.data(), flows_.device().data()});
  water_.download(2 * probe_of_.size());
  flows_.download(section_of_.size());
}

// A sum of one term is that term, so one reduction serves cells and sections.
void Probes::deliver(StepOutput& output) {
  const std::size_t first_section = values_of_cell * cell_count_;
  sums_.assign(first_section + values_of_section * section_count_, {});
  for (std::size_t i = 0; i < probe_of_.size(); ++i) {
    OrderlessSum* sum = &sums_[values_of_cell * probe_of_[i]];
    for (const ProbedWater& water : {water_[i], water_[probe_of_.size() + i]}) {
      for (const double value : {water.depth, water.discharge_x, water.discharge_y}) *sum++ += value;
    }
  }
  for (std::size_t i = 0; i < section_of_.size(); ++i) {
    OrderlessSum* sum = &sums_[first_section + values_of_section * section_of_[i]];
    sum[0] += flows_[i].mean;
    sum[1] += flows_[i].change;
  }
  peers_.reduce<add_up<OrderlessSum>>(sums_.data(), sums_.size());

  const OrderlessSum* sum = sums_.data();
  const auto next = [&sum] { return sum++->value(); };
  output.before.resize(cell_count_);
  output.after.resize(cell_count_);
  output.sections.resize(section_count_);
  for (std::size_t i = 0; i < cell_count_; ++i) {
    output.before[i] = {next(), next(), next()};
    output.after[i] = {next(), next(), next()};
  }
  for (SectionFlow& flow : output.sections) flow = {next(), next()};
}

}  // namespace slackwater::plane
