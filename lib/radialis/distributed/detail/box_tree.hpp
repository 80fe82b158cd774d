#pragma once

#include <algorithm>
#include <concepts>

#include "radialis/geometry/point_set.hpp"

namespace radialis::distributed::detail {

/// A binary hierarchy over boxes that follow a space-filling curve. Since neighbours in the list
/// are neighbours in space, it needs no sorting. A box is a column: its lower corner, then its
/// upper one. Nothing here is collective.
class BoxTree {
 public:
  explicit BoxTree(const Matrix<double>& boxes);

  /// `count` boxes that hold nothing.
  static Matrix<double> empty_boxes(Index dimension, Index count);

  /// `count` boxes, each around the next `length` points, or as many as are left.
  static Matrix<double> boxes_around(const PointSet<double>& points, Index length, Index count);

  /// Calls `visit(index)`, in ascending order, on the boxes within `radius` of `x`.
  template <std::invocable<Index> Visit>
  void for_each_near(const double* x, double radius, const Visit& visit, Index cell = 1) const {
    const Index dimension = cells_.rows() / 2;
    const double* lower = &cells_(0, cell);
    const double* upper = lower + dimension;
    if (lower[0] > upper[0]) return;
    double gap = 0;
    for (Index axis = 0; axis < dimension; ++axis) {
      gap += square(std::clamp(x[axis], lower[axis], upper[axis]) - x[axis]);
    }
    if (gap > square(radius)) return;
    if (cell >= leaves_) return visit(cell - leaves_);
    for_each_near(x, radius, visit, 2 * cell);
    for_each_near(x, radius, visit, 2 * cell + 1);
  }

 private:
  Index leaves_;
  Matrix<double> cells_;  ///< The root is cell 1, and the children of `c` are `2c` and `2c + 1`.
};

}  // namespace radialis::distributed::detail
