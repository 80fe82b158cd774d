#pragma once

#include <memory>
#include <vector>

#include "radialis/geometry/detail/centring.hpp"
#include "radialis/geometry/point_set.hpp"

namespace radialis {

/// Indices of nodes: one column per target, nearest first.
using NeighbourTable = Eigen::MatrixXi;

/// Exact Euclidean neighbour search in a k-d tree.
///
/// Distances are compared in `double` and ties go to the lower index, so that every precision
/// works on the same stencils. Nodes of a wider type that lie far from the origin are centred
/// first. Queries may run concurrently.
class NeighbourSearch {
 public:
  template <Real T>
  explicit NeighbourSearch(const PointSet<T>& nodes) : centring_(nodes.coordinates()) {
    build(centring_.rounded(nodes.coordinates()));
  }

  [[nodiscard]] Index size() const;

  /// The `count` nodes nearest to each target, found on all threads.
  template <Real T>
  [[nodiscard]] NeighbourTable nearest(const PointSet<T>& targets, int count) const {
    if constexpr (std::same_as<T, double>) {
      if (!centring_.shifts()) return nearest_to_columns(targets.coordinates(), count);
    }
    return nearest_to_columns(centring_.rounded(targets.coordinates()), count);
  }

  /// The nodes at most `radius` from `target`, in ascending order of index.
  template <Real T>
  [[nodiscard]] std::vector<int> within(const Point<T>& target, const T& radius) const {
    return within_ball(centring_.rounded<T>(target), to_double(radius));
  }

 private:
  class Tree;

  void build(const Matrix<double>& nodes);
  [[nodiscard]] NeighbourTable nearest_to_columns(const Matrix<double>& targets, int count) const;
  [[nodiscard]] std::vector<int> within_ball(const Vector<double>& centre, double radius) const;

  detail::Centring centring_;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace radialis
