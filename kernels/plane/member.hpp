// One member's arrays on the device, and where its water is.
#pragma once

#include "kernels/plane/array_set.hpp"
#include "kernels/plane/engine.hpp"
#include "kernels/plane/exchange.hpp"
#include "kernels/plane/geometry.hpp"
#include "kernels/plane/maxima.hpp"

namespace slackwater::plane {

// What the members of one rank share.
struct Ground {
  Ground(const Setup& setup, const std::vector<double>& bed);

  Subgrid grid;
  Layout layout;
  Geometry geometry;
  Halo halo;
  Activity activity;
  Mirrored<std::uint8_t> found_reaches;
};

class MemberArrays {
 public:
  MemberArrays(const Setup& setup, Ground& ground, const Fields& initial);

  std::vector<double> read(Quantity quantity, const Block& part);
  void write(Quantity quantity, const Block& part, const std::vector<double>& values);
  void resume();

  // The member's part of a step's basin.
  void fill_in(Basin& basin) const;
  OuterWater* outer_water() const { return outer_water_.data(); }
  const Reaches& reaches() const { return reaches_; }

  // Before the kernels of an attempt on these tiles.
  void begin(const TileList& list, const Basin& basin, double time, bool threaded);
  // After them. This only queues the search for the water's reach, and `end` takes it after a wait.
  void find_reach(Field depth) const;
  void end();
  void accept();

 private:
  int array_of(Quantity quantity) const;
  void upload(int array, const Block& area, const std::vector<double>& values);
  Coefficient coefficient(const std::vector<double>& values);
  void record_accepted();

  Ground& ground_;
  ArraySet<double> arrays_;
  std::vector<ArraySet<double>> coefficient_arrays_;
  Coefficient roughness_, infiltration_;
  Kokkos::View<OuterWater*> outer_water_;
  TileSet tiles_;
  double datum_;
  int buffer_ = 0;
  Reaches reaches_, attempted_reaches_;
  RecordMaxima attempt_{};
  bool threaded_ = false;
  bool unrecorded_ = false;  // that attempt is accepted, and the maxima still lack it
};

}  // namespace slackwater::plane
