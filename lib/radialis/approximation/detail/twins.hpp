#pragma once

#include "radialis/approximation/detail/fit_problem.hpp"
#include "radialis/geometry/neighbours.hpp"

namespace radialis::detail {

/// Two nodes that are much closer to each other than to the rest. Distances are in bent
/// coordinates.
struct Twins {
  int first;
  int second;
  double gap;
  double spacing;  ///< The distance to the nodes around them.
  /// The change over that distance at the slope between them, over the range of the data: the
  /// largest among the columns.
  double swing;
  std::vector<int> around;  ///< The nearest nodes, the two among them.

  /// A clause that names them.
  [[nodiscard]] std::string text(const FitProblem& problem) const;
};

/// Those among the closest pairs, by falling swing. A search among the bent nodes may be `made`
/// already.
std::vector<Twins> find_twins(const FitProblem& problem,
                              const std::optional<NeighbourSearch>& made = {});

}  // namespace radialis::detail
