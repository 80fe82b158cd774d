#pragma once

#include "radialis/geometry/point_set.hpp"

namespace radialis::detail {

/// Whether a plane is found that parts `x` from the `points`, a column each, by Gilbert's (1966)
/// iteration. A point just outside their convex hull may pass for one inside, but never the
/// reverse.
inline bool outside_hull(const Matrix<double>& points, const Point<double>& x) {
  constexpr int kSteps = 100;  // They resolve about a tenth of the hull's width at worst.
  Point<double> nearest = points.rowwise().mean() - x;
  for (int step = 0; step < kSteps; ++step) {
    Index corner = 0;
    if ((nearest.transpose() * points).minCoeff(&corner) > nearest.dot(x)) return true;
    const Point<double> edge = points.col(corner) - x - nearest;
    if (edge.squaredNorm() == 0) break;
    nearest -= std::max(-1.0, nearest.dot(edge) / edge.squaredNorm()) * edge;
  }
  return false;
}

}  // namespace radialis::detail
