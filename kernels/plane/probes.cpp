#include "kernels/plane/probes.hpp"

#include "kernels/physics/outflow_limiter.hpp"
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

// The mean is what the faces passed. How it changed within the step is taken from the cells beside them.
struct SumSections {
  static constexpr const char* name = "plane_sections";
  Basin basin;
  const SectionFace* faces;
  const std::int64_t* first_faces;
  SectionFlow* flows;

  SLACKWATER_INLINE double change_at(std::int64_t left, std::int64_t right, int axis) const {
    const Field before = basin.before().discharge(axis);
    const Field after = basin.after().discharge(axis);
    const double both = (after[left] - before[left]) + (after[right] - before[right]);
    if (!is_outside(max(basin.bed()[left], basin.bed()[right]))) return 0.5 * both;
    // An edge's own flux serves, unless the solve has changed it.
    const int edge = basin.edge_between(left, right, axis);
    if (edge < 0) return 0;
    const EdgeFlux& flux = basin.edge_fluxes[edge];
    return basin.implicit && flux.response.conductance > 0 ? both : flux.rated - flux.first_rated;
  }

  SLACKWATER_INLINE void run(int /*slot*/, int section) const {
    const Field share = basin.work(work::share);
    SectionFlow flow{0, 0};
    for (std::int64_t i = first_faces[section]; i < first_faces[section + 1]; ++i) {
      const SectionFace& face = faces[i];
      const std::int64_t right = face.face;
      const std::int64_t left = right - basin.stride(face.axis);
      const double flux = granted_flux(basin.asked_flux(face.axis)[right], share[left], share[right]);
      if (flux == 0) continue;
      flow.mean += face.sign * flux;
      flow.change += face.sign * change_at(left, right, face.axis);
    }
    flows[section] = {flow.mean * basin.cell_width, flow.change * basin.cell_width};
  }
};

namespace {

std::int64_t faces_of_sections(const Setup& setup) {
  std::size_t faces = 0;
  for (const std::vector<Face>& section : setup.sections) faces += section.size();
  return static_cast<std::int64_t>(faces);
}

}  // namespace

Probes::Probes(const Setup& setup, const Layout& layout)
    : cell_count_(static_cast<int>(setup.probed_cells.size())),
      section_count_(static_cast<int>(setup.sections.size())),
      cells_("probed_cells", cell_count_),
      water_("probed_water", std::int64_t{2} * cell_count_),
      faces_("section_faces", faces_of_sections(setup)),
      first_faces_("sections", section_count_ + 1),
      flows_("section_flows", section_count_) {
  for (int i = 0; i < cell_count_; ++i) cells_[i] = layout.index_of(setup.probed_cells[i]);
  std::int64_t count = first_faces_[0] = 0;
  for (int section = 0; section < section_count_; ++section) {
    for (const Face& face : setup.sections[section])
      faces_[count++] = {index_of_face(layout, face), face.side / 2,
                         face.side % 2 == 0 ? -face.sign : face.sign};
    first_faces_[section + 1] = count;
  }
  cells_.upload(cell_count_);
  faces_.upload(count);
  first_faces_.upload(section_count_ + 1);
  wait_for_device();
}

void Probes::read(const Basin& basin) const {
  if (cell_count_ > 0)
    launch_slots(2, cell_count_, false,
                 ReadCells{basin, cells_.device().data(), water_.device().data(), cell_count_});
  if (section_count_ > 0) {
    launch_slots(
        1, section_count_, false,
        SumSections{basin, faces_.device().data(), first_faces_.device().data(), flows_.device().data()});
  }
  water_.download(std::size_t{2} * cell_count_);
  flows_.download(section_count_);
}

void Probes::deliver(StepOutput& output) const {
  output.before.resize(cell_count_);
  output.after.resize(cell_count_);
  output.sections.resize(section_count_);
  for (int i = 0; i < cell_count_; ++i) {
    output.before[i] = water_[i];
    output.after[i] = water_[cell_count_ + i];
  }
  for (int i = 0; i < section_count_; ++i) output.sections[i] = flows_[i];
}

}  // namespace slackwater::plane
