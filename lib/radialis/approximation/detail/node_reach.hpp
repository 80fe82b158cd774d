#pragma once

#include "radialis/geometry/neighbours.hpp"

namespace radialis::detail {

/// Nodes are twins if the spacing around them is this many times their distance.
inline constexpr double kTwinRatio = 15;

/// The nodes nearest to some of them, past a site that was measured several times over.
struct Surroundings {
  /// `search` is among the `nodes`.
  Surroundings(const NeighbourSearch& search, const PointSet<double>& nodes,
               const std::vector<int>& rows);

  NeighbourTable nearest;
  Vector<double> spacings;  ///< Half the distance to the last of those.
};

/// Whether each of the `rows` has a twin of a lower index, or with `either_way` of any, with just
/// the same values. Two catalogues of one survey give such copies.
std::vector<bool> find_copies(const Surroundings& around, const PointSet<double>& nodes,
                              const Matrix<double>& values, const std::vector<int>& rows,
                              bool either_way);

/// Typical lengths of a survey, from a sample of its nodes.
struct NodeReach {
  NodeReach(const PointSet<double>& nodes, const Matrix<double>& values);

  double spacing;
  double extent;
  bool has_copies;  ///< Among a tenth of the nodes or more.
};

}  // namespace radialis::detail
