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

  /// `count` nodes that surround the `target`, nearest first. Nodes are taken by rising distance
  /// `r`, except those within `shadow r` of one already taken. If too few are left, the shadows
  /// shrink. So a dense line gives a few nodes, at doubling distances for a `shadow` of 1/2, and
  /// leaves room for the lines beyond it. It never takes the node `omitted`, or one closer than the
  /// `clearance`, and then may find fewer.
  template <Real T>
  [[nodiscard]] std::vector<int> surrounding(const Point<T>& target, int count, double shadow,
                                             int omitted = -1, double clearance = 0) const {
    return surrounding_nodes(centring_.rounded<T>(target), count, shadow, omitted, clearance);
  }

  /// The `count` closest pairs of nodes that are `within` that distance, or all if there are fewer:
  /// the closest first, and in each the lower index first. Of pairs that tie with the last, any may
  /// be taken.
  [[nodiscard]] std::vector<std::pair<int, int>> closest_pairs(
      int count, double within = infinity<double>()) const;

 private:
  class Tree;

  void build(const Matrix<double>& nodes);
  [[nodiscard]] NeighbourTable nearest_to_columns(const Matrix<double>& targets, int count) const;
  [[nodiscard]] std::vector<int> within_ball(const Vector<double>& centre, double radius) const;
  [[nodiscard]] std::vector<int> surrounding_nodes(const Vector<double>& target, int count,
                                                   double shadow, int omitted,
                                                   double clearance) const;

  detail::Centring centring_;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace radialis
