#pragma once

#include "radialis/approximation/stencils.hpp"
#include "radialis/distributed/detail/partition.hpp"

namespace radialis::distributed::detail {

/// Stencils to be found on one rank, which may have none.
struct StencilTask {
  PointSet<double> targets;
  /// For each target, the own node whose row it serves.
  std::vector<int> rows;
  std::vector<DifferentialOperator<double>> operators{DifferentialOperator<double>::identity()};
};

/// Takes a row, the matrix columns of its stencil, nearest node first, and the weights of each
/// operator. It must do nothing collective.
using StencilVisitor = std::function<void(int row, std::span<const PetscInt> columns,
                                          std::span<const std::span<const double>> weights)>;

/// Visits, in no particular order, the stencils that `Stencils` would find among all nodes.
///
/// A rank fetches the nodes in a ball around each target. It accepts a stencil only if it holds
/// every node that is as near to the target as the stencil's farthest. Otherwise the ball grows,
/// and that target is tried again. The halo is recorded in `statistics`.
void for_each_stencil(const Nodes& nodes, const StencilOptions<double>& options,
                      const StencilTask& task, const StencilVisitor& visit, Solution& statistics);

/// Throws `InvalidInput`, on all ranks, if stencils of this size do not suit the degree, the
/// number of nodes, or the memory for so many `copies` of their matrix.
void check_stencils(const Nodes& nodes, const StencilOptions<double>& options, int copies);

}  // namespace radialis::distributed::detail
