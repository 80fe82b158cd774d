#pragma once

#include <span>
#include <vector>

#include "radialis/geometry/point_set.hpp"

namespace radialis::detail {

/// What one pass of adaption sees. The domain is the box from the origin to `sides`, and a node on
/// a face lies on it exactly.
struct IndicatedNodes {
  Point<double> sides;
  PointSet<double> nodes;
  /// The indicator, and its two thresholds.
  Vector<double> eta;
  double coarsen_below;
  double refine_above;
  /// The nearest other nodes of each node, nearest first.
  std::vector<std::span<const int>> neighbours;
};

/// What it decides.
struct NodeSelection {
  std::vector<int> kept;  ///< In ascending order.
  std::vector<Point<double>> inserted;
  /// How many times its spacing the largest hole is that the budget left open; 1 if there is none.
  double shortfall = 1;
};

struct SpacingLimits {
  double least;
  double most;
  double grading;
  Index max_nodes;
};

NodeSelection select_as_printed(const IndicatedNodes& state);

/// `shortfall` is that of the pass before: coarsening by that much more makes room where nodes are
/// needed least.
NodeSelection select_with_safeguards(const IndicatedNodes& state, const SpacingLimits& limits,
                                     double shortfall);

}  // namespace radialis::detail
