#pragma once

#include "radialis/distributed/nodes.hpp"
#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/collocation.hpp"

namespace radialis::distributed {

/// The values belong to `nodes.own()`.
struct BoundaryValueSolution : Solution {
  Nodes nodes;
  /// As in the serial solution, and the same on all ranks.
  std::optional<double> estimate;
};

/// `radialis::solve` on many ranks, for `Method::kRbfFd`. The matrix is the serial one, and PETSc
/// solves it by GMRES with algebraic multigrid, as `options.iterative` and then its own options
/// say. Throws `NumericalFailure` unless that converges.
///
/// It does not stabilise convection. The problem's callables must do nothing collective.
BoundaryValueSolution solve(const BoundaryValueProblem<double>& problem, const DomainShare& share,
                            const CollocationOptions<double>& options = {});

}  // namespace radialis::distributed
