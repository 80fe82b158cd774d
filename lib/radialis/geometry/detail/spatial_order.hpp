#pragma once

#include <numeric>
#include <vector>

#include "radialis/geometry/point_set.hpp"

namespace radialis::detail {

/// The indices of the points, cell by cell of a coarse grid over their first three axes, along
/// Morton's curve. Work in this order finds its nodes in the cache. It takes linear time.
inline std::vector<int> spatial_order(const PointSet<double>& points) {
  constexpr int kBits = 12;  // So many cells fit the first-level cache while they are counted.
  const int axes = std::min(points.dimension(), 3);
  const int side = 1 << (kBits / axes);
  std::vector<int> spread(side);  // The bits of a place along one axis, with room between them.
  for (int place = 1; place < side; ++place) spread[place] = spread[place / 2] << axes | place % 2;
  const Box<double> box = points.bounding_box();
  std::vector<int> cells(points.size());
  for (int axis = 0; axis < axes; ++axis) {
    const double per_length = (side - 1) / (box.upper[axis] - box.lower[axis]);
    for (Index i = 0; i < points.size() && std::isnormal(per_length); ++i) {
      cells[i] |= spread[static_cast<int>((points[i][axis] - box.lower[axis]) * per_length)]
                  << axis;
    }
  }
  std::vector<int> starts((1 << kBits) + 1);
  for (const int cell : cells) ++starts[cell + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> order(cells.size());
  for (int i = 0; i < std::ssize(cells); ++i) order[starts[cells[i]]++] = i;
  return order;
}

}  // namespace radialis::detail
