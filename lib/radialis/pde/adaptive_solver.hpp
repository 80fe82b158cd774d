#pragma once

#include "radialis/pde/boundary_value_solver.hpp"

namespace radialis {

template <Real T>
struct AdaptiveSolveOptions {
  /// Its method must be local.
  CollocationOptions<T> collocation;
  /// How many nodes to start from. By default 30 per polynomial.
  std::optional<Index> first_nodes;
  Index most_nodes = 200'000;
  std::uint64_t seed = 1;
};

template <Real T>
struct AdaptedSolution {
  DomainNodes<T> nodes;
  BoundaryValueSolution<T> solution;
  /// How many sets of nodes it took.
  int rounds;
};

/// Solves on one set of nodes after another, each finer where the last solution missed its
/// equations, until the estimate is at most `tolerance`. If that would take too many nodes, or
/// rounding stands in the way, it warns and returns the best solution.
template <Real T>
AdaptedSolution<T> solve_to_tolerance(const BoundaryValueProblem<T>& problem,
                                      const Domain<T>& domain,
                                      const std::type_identity_t<T>& tolerance,
                                      const AdaptiveSolveOptions<T>& options = {});

}  // namespace radialis
