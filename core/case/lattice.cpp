#include "core/case/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace slackwater {

int Lattice::point_near(double moment) const {
  return static_cast<int>(std::clamp((moment - start_) * density_, 0.0, points - 1.0));
}

int Lattice::first_after(double moment) const {
  int point = point_near(moment);
  while (point > 0 && time(point - 1) > moment) --point;
  while (point < points && time(point) <= moment) ++point;
  return point;
}

void Lattice::note_curvature(const std::vector<double>& values) {
  using Float = std::numeric_limits<float>;
  for (int block = 0; block < blocks; ++block) {
    double largest = 0;
    const int end = std::min((block + 1) * block_points + 1, points - 1);
    for (int i = std::max(block * block_points - 1, 1); i < end; ++i)
      largest = std::max(largest, std::abs(values[i - 1] - 2 * values[i] + values[i + 1]));
    // Rounded up, since this is a bound.
    const auto nearest = static_cast<float>(std::min<double>(largest, Float::max()));
    curvature_[block] = nearest < largest ? std::nextafter(nearest, Float::infinity()) : nearest;
  }
}

// Over n intervals, second differences of at most d leave a chord by at most d n^2 / 8.
double Lattice::most_bend(double from, double to) const {
  const int first = point_near(from);
  const int last = point_near(to);
  const double largest = *std::max_element(curvature_.begin() + first / block_points,
                                           curvature_.begin() + last / block_points + 1);
  const double intervals = last - first + 2;
  return largest * intervals * intervals / 8;
}

}  // namespace slackwater
