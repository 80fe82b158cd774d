#pragma once

#include <span>
#include <vector>

#include "radialis/geometry/point_set.hpp"

namespace radialis::detail {

/// Points from coarse to fine: each is the farthest from all before it. So every beginning of the
/// order is evenly spread, however the whole is clustered.
struct MaximinOrder {
  /// In up to three dimensions, and about `O(n log n)` time. The order starts with the distinct
  /// points `first`, or else with point 0.
  MaximinOrder(const PointSet<double>& points, std::span<const int> first);

  std::vector<int> order;
  /// In that order: the distance to the nearest earlier point.
  std::vector<double> gaps;
};

}  // namespace radialis::detail
