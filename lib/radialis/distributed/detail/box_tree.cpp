#include "radialis/distributed/detail/box_tree.hpp"

#include <bit>

namespace radialis::distributed::detail {
namespace {

void widen_box(double* box, const double* lower, const double* upper, Index dimension) {
  for (Index axis = 0; axis < dimension; ++axis) {
    box[axis] = std::min(box[axis], lower[axis]);
    box[dimension + axis] = std::max(box[dimension + axis], upper[axis]);
  }
}

}  // namespace

BoxTree::BoxTree(const Matrix<double>& boxes)
    : leaves_(static_cast<Index>(std::bit_ceil<std::size_t>(boxes.cols()))),
      cells_(empty_boxes(boxes.rows() / 2, 2 * leaves_)) {
  const Index dimension = boxes.rows() / 2;
  cells_.middleCols(leaves_, boxes.cols()) = boxes;
  for (Index cell = 2 * leaves_ - 1; cell > 1; --cell) {
    widen_box(&cells_(0, cell / 2), &cells_(0, cell), &cells_(dimension, cell), dimension);
  }
}

Matrix<double> BoxTree::empty_boxes(Index dimension, Index count) {
  Matrix<double> boxes(2 * dimension, count);
  boxes.topRows(dimension).setConstant(std::numeric_limits<double>::infinity());
  boxes.bottomRows(dimension).setConstant(-std::numeric_limits<double>::infinity());
  return boxes;
}

Matrix<double> BoxTree::boxes_around(const PointSet<double>& points, Index length, Index count) {
  Matrix<double> boxes = empty_boxes(points.dimension(), count);
  for (Index i = 0; i < points.size(); ++i) {
    widen_box(&boxes(0, i / length), points[i].data(), points[i].data(), points.dimension());
  }
  return boxes;
}

}  // namespace radialis::distributed::detail
