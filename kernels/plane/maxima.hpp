// The maps that sum up a run: maxima, and when and for how long each cell was flooded.
#pragma once

#include "kernels/plane/basin.hpp"

namespace slackwater::plane {

// Takes in an accepted step, over which the depth is linear in time. An arrival yet to come is infinite.
struct RecordMaxima {
  static constexpr const char* name = "plane_maxima";
  static constexpr std::size_t scratch_bytes = 0;
  Basin basin;
  double time;  // before the step

  // Storing only a new maximum keeps most of the array clean in the cache.
  SLACKWATER_INLINE void raise(int array, std::int64_t at, Real value) const {
    const Real most = basin.field(array).at<Real>(at);
    if (any(value > most)) basin.field(array).set(at, max(value, most));
  }

  SLACKWATER_INLINE void record_flood(std::int64_t at, Real depth) const {
    const Real flood = basin.field(field::start_depth).at<Real>(at) + threshold::flood_depth;
    const Real before = basin.before().depth().at<Real>(at) - flood;
    const Real after = depth - flood;
    if (!any(max(before, after) > 0.0)) return;
    const Real flooded =
        basin.step * ((max(before, 0.0) + max(after, 0.0)) / max(abs(before) + abs(after), tiny));
    const Field duration = basin.field(field::flood_duration);
    duration.set(at, duration.at<Real>(at) + flooded);
    const Field arrival = basin.field(field::arrival_time);
    const Real earlier = arrival.at<Real>(at);
    const Condition arrives = earlier == Real(infinity) && after > 0.0;
    if (any(arrives)) arrival.set(at, select(arrives, time + (basin.step - flooded), earlier));
  }

  SLACKWATER_INLINE void run(const Swath& swath) const {
    const Buffer water = basin.step > 0 ? basin.after() : basin.before();
    swath.each_vector([&](const Spot& spot) SLACKWATER_STAGE {
      const Real depth = water.depth().at<Real>(spot.at);
      if (basin.step > 0) record_flood(spot.at, depth);
      if (!any(depth > 0.0)) return;
      const Real discharge =
          magnitude(water.discharge(0).at<Real>(spot.at), water.discharge(1).at<Real>(spot.at));
      raise(field::max_depth, spot.at, depth);
      raise(field::max_speed, spot.at, reported_speed(depth, discharge));
      raise(field::max_discharge, spot.at, discharge);
    });
  }
};

}  // namespace slackwater::plane
