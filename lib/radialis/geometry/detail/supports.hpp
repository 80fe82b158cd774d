#pragma once

#include <vector>

#include "radialis/geometry/neighbours.hpp"

namespace radialis::detail {

/// Open balls about the nodes, each with its own radius.
class Supports {
 public:
  Supports(PointSet<double> centres, Vector<double> radii);

  /// The nodes whose balls hold `x`, nearest first.
  [[nodiscard]] std::vector<int> covering(const Point<double>& x) const;

 private:
  /// Nodes of like radius, so that one wide ball does not widen every search.
  struct SizeClass {
    std::vector<int> nodes;
    NeighbourSearch search;
    double radius;
  };

  PointSet<double> centres_;
  Vector<double> radii_;
  std::vector<SizeClass> classes_;
};

/// The least radii with which the `count` nodes nearest to any node all reach a little further than
/// the last of them is from it. Near a boundary they exceed a node's own such distance.
Vector<double> covering_radii(const PointSet<double>& nodes, int count);

}  // namespace radialis::detail
