// The device memory of a reach, beside its fields.
#pragma once

#include "kernels/base/mirrored.hpp"
#include "kernels/line/engine.hpp"
#include "kernels/line/reach/arrays.hpp"

namespace slackwater {

class ReachStorage {
 public:
  // Points the batch at it.
  ReachStorage(const BatchSetup& setup, Batch& batch)
      : faces_(setup.weir_faces),
        tables_(uploaded("section_tables", setup.tables ? setup.tables->rungs : std::vector<Rung>())),
        ends_(uninitialised<ReachEnd>("reach_ends", ends_a_member * setup.members)),
        weirs_("weirs", setup.members * static_cast<std::int64_t>(faces_.size())) {
    batch.shape = setup.shape;
    if (setup.tables) batch.table_shape = setup.tables->shape;
    batch.tables = reinterpret_cast<const double*>(tables_.device().data());
    batch.reach_ends = ends_.data();
    batch.weirs = weirs_.device().data();
    batch.weir_count = static_cast<int>(faces_.size());
  }

  static double bytes_needed(const BatchSetup& setup) {
    if (setup.shape == SectionShape::unit_width) return 0;
    const std::size_t of_member =
        ends_a_member * sizeof(ReachEnd) + setup.weir_faces.size() * sizeof(PlacedWeir);
    return static_cast<double>(setup.members * of_member +
                               (setup.tables ? setup.tables->rungs.size() * sizeof(Rung) : 0));
  }

  // Returns the member's array `reach::weir`.
  std::vector<double> place_weirs(int member, const std::vector<Weir>& weirs, double datum,
                                  std::int64_t cells) {
    std::vector<double> numbers(cells);
    for (std::size_t i = 0; i < weirs.size(); ++i) {
      weirs_[member * weirs.size() + i] = {
          faces_[i], {weirs[i].crest - datum, weirs[i].width, weirs[i].coefficient}, {}};
      numbers[faces_[i]] = static_cast<double>(i + 1);
    }
    weirs_.upload(weirs.size(), member * weirs.size());
    return numbers;
  }

 private:
  static constexpr std::int64_t ends_a_member = 4;

  std::vector<std::int64_t> faces_;
  Mirrored<Rung> tables_;
  Kokkos::View<ReachEnd*> ends_;
  Mirrored<PlacedWeir> weirs_;
};

}  // namespace slackwater
