#pragma once

#include "radialis/certify/ball.hpp"
#include "radialis/certify/detail/lattice.hpp"

namespace radialis::certify::detail {

/// `|x - y|^2`.
Ball squared_distance_of(const std::vector<Ball>& x, const std::vector<Ball>& y);

/// Proves which nodes are nearest to a point. Distances on a fine lattice settle most nodes, and
/// balls the few that are about as far as the last.
class NearestNodes {
 public:
  /// It refers to the nodes.
  explicit NearestNodes(const ExactNodes& nodes);

  /// The `count` nodes that are nearest to every point of `y`, ascending. `y` must lie within a
  /// side of the nodes' box. Throws `Undecided` unless each of them is shown to be nearer than all
  /// others.
  [[nodiscard]] std::vector<int> operator()(const std::vector<Ball>& y, int count) const;

 private:
  /// A squared distance on the lattice, and a node.
  using Candidate = std::pair<std::int64_t, int>;

  [[nodiscard]] std::vector<Candidate> within(const Lattice::Coordinates& place,
                                              std::int64_t reach) const;
  /// The `count` nearest of `nodes`.
  [[nodiscard]] std::vector<int> nearest_of(const std::vector<int>& nodes,
                                            const std::vector<Ball>& y, int count) const;

  const ExactNodes& nodes_;
  Lattice lattice_;
  std::vector<int> by_first_coordinate_;
};

}  // namespace radialis::certify::detail
