// One member's arrays on the device, and where its water is.
#pragma once

#include <optional>

#include "kernels/plane/array_set.hpp"
#include "kernels/plane/engine.hpp"
#include "kernels/plane/geometry.hpp"
#include "kernels/plane/maxima.hpp"
#include "kernels/plane/tile_set.hpp"

namespace slackwater::plane {

class MemberArrays {
 public:
  MemberArrays(const Setup& setup, const Layout& layout, const Geometry& geometry, const Fields& initial);
  static int count(const Setup& setup);

  std::vector<double> read(Quantity quantity, const Block& part);
  void write(Quantity quantity, const Block& part, const std::vector<double>& values);
  void resume();

  // The member's part of a step's basin.
  void fill_in(Basin& basin) const;
  double datum() const { return datum_; }
  OuterWater* outer_water() const { return outer_water_.data(); }
  const std::vector<std::uint8_t>& reaches() const { return reaches_; }

  // Before the kernels of an attempt on these tiles.
  void begin(const TileList& list, const Basin& basin, double time, bool threaded);
  // After them, with the reaches that they found.
  void end(const TileList& list, const Mirrored<std::uint8_t>& found);
  void accept();

 private:
  int array_of(Quantity quantity) const;
  void upload(int array, const Block& part, const std::vector<double>& values);
  void record_accepted();

  Layout layout_;
  const Geometry* geometry_;
  ArraySet arrays_;
  Kokkos::View<OuterWater*> outer_water_;
  TileSet tiles_;
  double datum_ = 0;  // levels near 0 keep the digits of a film
  int buffer_ = 0;
  std::vector<std::uint8_t> reaches_, attempted_reaches_;
  RecordMaxima attempt_{};
  bool threaded_ = false;
  bool unrecorded_ = false;  // that attempt is accepted, and the maxima still lack it
};

}  // namespace slackwater::plane
