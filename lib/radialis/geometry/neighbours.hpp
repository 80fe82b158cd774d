#pragma once

#include <memory>
#include <vector>

#include "radialis/geometry/point_set.hpp"

namespace radialis {

/// Indices of nodes: one column per target, nearest first.
using NeighbourTable = Eigen::MatrixXi;

/// Exact Euclidean neighbour search in a k-d tree.
///
/// Distances are compared in `double` and ties go to the lower index, so that every precision
/// works on the same stencils. Queries may run concurrently.
class NeighbourSearch {
 public:
  template <Real T>
  explicit NeighbourSearch(const PointSet<T>& nodes) {
    build(nodes.coordinates().template cast<double>());
  }

  [[nodiscard]] Index size() const;

  /// The `count` nodes nearest to each target, found on all threads.
  template <Real T>
  [[nodiscard]] NeighbourTable nearest(const PointSet<T>& targets, int count) const {
    return nearest_to_columns(targets.coordinates().template cast<double>(), count);
  }

  /// The nodes at most `radius` from `target`, in ascending order of index.
  template <Real T>
  [[nodiscard]] std::vector<int> within(const Point<T>& target, const T& radius) const {
    return within_ball(target.template cast<double>(), to_double(radius));
  }

 private:
  class Tree;

  void build(const Matrix<double>& nodes);
  [[nodiscard]] NeighbourTable nearest_to_columns(const Matrix<double>& targets, int count) const;
  [[nodiscard]] std::vector<int> within_ball(const Vector<double>& centre, double radius) const;

  std::shared_ptr<const Tree> tree_;
};

}  // namespace radialis
